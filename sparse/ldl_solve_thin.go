package sparse

import (
	"sort"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// Most thin columns have a few entries, where an inner loop costs more than its
// arithmetic. The solves take a run of columns of one count at a time, and spell
// out the least counts.

// forwardColumns solves with the thin columns of L.
func (w *ldlWorker) forwardColumns() {
	f, s := w.factor, w.factor.pattern
	for r, run := range s.Runs {
		from, to := int(run.First), s.Thin
		if r+1 < len(s.Runs) {
			to = int(s.Runs[r+1].First)
		}
		own, count := f.x[from:to], int(run.Count)
		index, value := s.Rows[s.RowStart[from]:s.RowStart[to]], f.value[s.RowStart[from]:]
		if !run.Dense {
			forwardRun(f.x, own, count, index, value)
			continue
		}
		below := w.below[:count]
		f.engine.Gemv(blas.Trans, 1, rowMajor(len(own), count, value), own, 0, below)
		subtractSparse(f.x, 1, index[:count], below)
	}
}

func forwardRun(y, own []float64, count int, index []int32, value []float64) {
	value = value[:len(index)]
	switch count {
	case 0:
	case 1:
		own = own[:len(index)]
		for k, i := range index {
			y[i] -= value[k] * own[k]
		}
	case 2:
		for j, k := 0, 1; k < len(index); j, k = j+1, k+2 {
			yj := own[j]
			y[index[k-1]] -= value[k-1] * yj
			y[index[k]] -= value[k] * yj
		}
	default:
		k := 0
		for _, yj := range own {
			end := k + count
			for ; k+2 < end; k += 3 {
				i, v := index[k:k+3:k+3], value[k:k+3:k+3]
				y[i[0]] -= v[0] * yj
				y[i[1]] -= v[1] * yj
				y[i[2]] -= v[2] * yj
			}
			for ; k < end; k++ {
				y[index[k]] -= value[k] * yj
			}
		}
	}
}

// backwardColumns solves with a span of the thin rows of DLᵀ.
func (w *ldlWorker) backwardColumns(span symbolic.Span) {
	f, s := w.factor, w.factor.pattern
	r := sort.Search(len(s.Runs), func(r int) bool { return int(s.Runs[r].First) >= span.To })
	for from, to := 0, span.To; to > span.From; to = from {
		r--
		from = max(int(s.Runs[r].First), span.From)
		own, inverse, count := f.x[from:to], f.value[s.RowStart[s.Thin]+from:], int(s.Runs[r].Count)
		index, value := s.Rows[s.RowStart[from]:s.RowStart[to]], f.value[s.RowStart[from]:]
		if !s.Runs[r].Dense {
			backwardRun(f.x, own, inverse, count, index, value)
			continue
		}
		below := w.below[:count]
		gatherSparse(below, f.x, index)
		for j := range own {
			own[j] *= inverse[j]
		}
		blas.Engine{Threads: 1}.Gemv(blas.NoTrans, -1, rowMajor(len(own), count, value), below, 1, own)
	}
}

// gatherSparse fills dst with the entries of y at the first len(dst) indices.
func gatherSparse(dst, y []float64, index []int32) {
	for k, i := range index[:len(dst)] {
		dst[k] = y[i]
	}
}

// backwardRun sums each row from its far end, since the nearest unknown may have
// been solved only just before.
func backwardRun(y, own, inverse []float64, count int, index []int32, value []float64) {
	value, inverse = value[:len(index)], inverse[:len(own)]
	switch count {
	case 1:
		index, value = index[:len(own)], value[:len(own)]
		for j := len(own) - 1; j >= 0; j-- {
			own[j] = own[j]*inverse[j] - value[j]*y[index[j]]
		}
	case 2:
		for j := len(own) - 1; j >= 0; j-- {
			own[j] = own[j]*inverse[j] - value[2*j+1]*y[index[2*j+1]] - value[2*j]*y[index[2*j]]
		}
	default:
		k := len(index)
		for j := len(own) - 1; j >= 0; j-- {
			sum, first := own[j]*inverse[j], k-count
			for ; k-2 > first; k -= 3 {
				i, v := index[k-3:k:k], value[k-3:k:k]
				sum = sum - (v[2]*y[i[2]] + v[1]*y[i[1]]) - v[0]*y[i[0]]
			}
			for ; k > first; k-- {
				sum -= value[k-1] * y[index[k-1]]
			}
			own[j] = sum
		}
	}
}

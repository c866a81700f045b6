package sparse

import (
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// deposit adds to M the entries of one rank against the ranks up to it. Those
// of earlier constraints go along its row, and the others down its column.
func (s *Schur) deposit(rank int, entries []float64) {
	const worthAxpy = 16
	if s.part != nil {
		s.pickPart(rank, entries)
		return
	}
	m, alpha, i := &s.call.m, s.call.alpha, s.target[rank]
	row, from := m.Row(int(i)), 0
	for _, to := range s.ascents {
		to = min(to, rank+1)
		target, values := s.target[from:to], entries[from:to]
		along := len(target)
		if target[along-1] > i {
			along, _ = slices.BinarySearch(target, i)
		}
		if along >= worthAxpy && int(target[along-1]-target[0]) == along-1 {
			blas.Axpy(alpha, values[:along], row[target[0]:][:along])
		} else {
			scatterSchurValues(row, target[:along], alpha, values)
		}
		for k := along; k < len(target); k++ {
			m.Data[int(target[k])*m.Stride+int(i)] += alpha * values[k]
		}
		if from = to; from > rank {
			return
		}
	}
}

// scatterSchurValues adds alpha·values[k] to dst[index[k]]. It reads four
// indices at a time, so that the address of a store is known before the
// loads that follow it.
func scatterSchurValues(dst []float64, index []int32, alpha float64, values []float64) {
	values = values[:len(index)]
	for ; len(index) >= 4 && len(values) >= 4; index, values = index[4:], values[4:] {
		i0, i1, i2, i3 := index[0], index[1], index[2], index[3]
		dst[i0] += alpha * values[0]
		dst[i1] += alpha * values[1]
		dst[i2] += alpha * values[2]
		dst[i3] += alpha * values[3]
	}
	for k, i := range index {
		dst[i] += alpha * values[k]
	}
}

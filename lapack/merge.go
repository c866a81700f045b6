package lapack

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// support says in which halves of a node a vector can be nonzero.
type support uint8

const (
	firstHalf support = iota
	bothHalves
	secondHalf
	deflated // it is an eigenvector of the node already
)

// merge finds a node's eigenpairs from those of its halves. In their
// eigenvectors the node is D + ρ·w·wᵀ, with D diagonal and ‖w‖ = 1.
func (t *tree) merge(threads, from, middle, to int, rho float64) bool {
	w := t.scratch
	for i := from; i < middle; i++ {
		w[i], t.support[i] = t.vectors.At(i, middle-1)/math.Sqrt2, firstHalf
	}
	for i := middle; i < to; i++ {
		w[i], t.support[i] = t.vectors.At(i, middle)/math.Copysign(math.Sqrt2, rho), secondHalf
	}
	rho = 2 * math.Abs(rho)

	kept := t.deflate(from, to, rho, w)
	k := len(kept)
	if k == 0 {
		return true
	}
	for i, row := range kept {
		t.poles[from+i], t.weights[from+i] = t.values[row], w[row]
	}
	firstEnd, secondStart := t.gather(from, to, kept)
	s := secular{
		rho:      rho,
		poles:    t.poles[from:][:k],
		weights:  t.weights[from:][:k],
		vectors:  t.mixing.Slice(from, from+k, from, from+k),
		origins:  t.values[from:][:k],
		offsets:  w[from:][:k],
		position: t.position[from:][:k],
	}
	if !s.solve(threads) {
		return false
	}
	blas.Axpy(1, s.offsets, t.values[from:]) // from the origins to the eigenvalues

	// The grouping leaves out the zero blocks, which halves the work.
	e := blas.Engine{Threads: threads}
	e.Gemm(blas.NoTrans, blas.NoTrans, 1, s.vectors.Slice(0, k, 0, firstEnd),
		t.basis.Slice(from, from+firstEnd, from, middle), 0, t.vectors.Slice(from, from+k, from, middle))
	e.Gemm(blas.NoTrans, blas.NoTrans, 1, s.vectors.Slice(0, k, secondStart, k),
		t.basis.Slice(from+secondStart, from+k, middle, to), 0, t.vectors.Slice(from, from+k, middle, to))
	return true
}

// deflate marks the eigenpairs that the rank-one term does not move: those with
// a negligible weight, and one of any two close eigenvalues, after a rotation
// has given all their weight to the other. It returns the remaining rows, whose
// eigenvalues increase strictly.
func (t *tree) deflate(from, to int, rho float64, w []float64) (kept []int) {
	d, order := t.values, t.sorted(from, to)
	kept = order[:0]
	for _, j := range order {
		if rho*math.Abs(w[j]) <= t.tolerance {
			t.support[j] = deflated
			continue
		}
		if len(kept) > 0 {
			i := kept[len(kept)-1]
			length := math.Sqrt(w[i]*w[i] + w[j]*w[j])
			c, s, gap := w[j]/length, w[i]/length, d[j]-d[i]
			if math.Abs(gap*c*s) <= t.tolerance {
				rotate(t.vectors.Row(i)[from:to], t.vectors.Row(j)[from:to], c, s)
				d[i], d[j], w[j] = d[i]+gap*s*s, d[j]-gap*s*s, length
				if t.support[i] != t.support[j] {
					t.support[j] = bothHalves
				}
				t.support[i], kept = deflated, kept[:len(kept)-1]
			}
		}
		kept = append(kept, j)
	}
	return kept
}

// gather copies the kept vectors to the basis, grouped by support, and moves
// the deflated pairs behind the rows that the new ones will fill. The vectors
// before firstEnd reach into the first half, and those from secondStart into
// the second.
func (t *tree) gather(from, to int, kept []int) (firstEnd, secondStart int) {
	var count [deflated]int
	for _, row := range kept {
		count[t.support[row]]++
	}
	secondStart, firstEnd = count[firstHalf], count[firstHalf]+count[bothHalves]
	next := [deflated]int{0, secondStart, firstEnd}
	for i, row := range kept {
		place := &next[t.support[row]]
		t.position[from+i] = *place
		copy(t.basis.Row(from + *place)[from:to], t.vectors.Row(row)[from:to])
		*place++
	}

	vacant := from + len(kept)
	for row := from; row < from+len(kept); row++ {
		if t.support[row] != deflated {
			continue
		}
		for t.support[vacant] == deflated {
			vacant++
		}
		t.values[vacant] = t.values[row]
		copy(t.vectors.Row(vacant)[from:to], t.vectors.Row(row)[from:to])
		vacant++
	}
	return firstEnd, secondStart
}

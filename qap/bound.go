package qap

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/qap/internal/assign"
)

// largestIterate is the size, beside data of about 1, above which an iterate
// says nothing and could overflow.
const largestIterate = 1e50

// lowerBound returns a certified bound on the cost of every permutation, from
// any vector z at all. It is the better the nearer z is to a dual optimum.
//
// For every symmetric W, xᵀCx = xᵀ(C − W)x + xᵀWx. An eigenvalue bound serves
// the first part and linear assignments the second. The dual iterate gives a W
// that is nonnegative except at the conflicts, with C − W semidefinite on the
// face up to a constant, so that neither loses anything at the optimum. The dual
// residual may go to either part, and the bound is concave in its share.
func (m *model) lowerBound(z []float64) float64 {
	c := m.cost.matrix
	best := max(assignmentBound(m.n, c), m.splitBound(blas.NewMatrix(c.Rows, c.Cols)))
	if w, residual, ok := m.multipliers(z); ok {
		best = max(best, maximise(func(share float64) float64 { return m.splitBound(combine(w, share, residual)) }))
	}
	return m.cost.lowerBound(best)
}

// maximise returns the largest value that it sees of a concave function on
// [0, 1]: at both ends, and in a short search by golden section.
func maximise(f func(float64) float64) float64 {
	const steps, ratio = 4, math.Phi - 1
	// The inner point lies at that ratio of the way from one end to the other.
	from, to := 0.0, 1.0
	ends, inner := max(f(from), f(to)), f(ratio)
	for range steps {
		trial := to + ratio*(from-to)
		if value := f(trial); value > inner {
			to, inner = from+ratio*(to-from), value
		} else {
			from, to = to, trial
		}
	}
	return max(ends, inner)
}

// splitBound bounds xᵀCx through the given W.
func (m *model) splitBound(w blas.Matrix) float64 {
	rest := combine(m.cost.matrix, -1, w)
	first, second := m.eigenvalueBound(rest), assignmentBound(m.n, w)
	return first + second - epsilon*(float64(m.n*m.n)*blas.NormInf(rest.Data)+2*math.Abs(first)+2*math.Abs(second))
}

// multipliers returns W and the dual residual as matrices like C. Together they
// leave Tᵀ(C − W − residual)T equal to the semidefinite part of z, but for its corner.
func (m *model) multipliers(z []float64) (w, residual blas.Matrix, ok bool) {
	scale := m.objectiveUnit / m.cost.unit
	if len(z) != len(m.problem.B) || !(scale*blas.NormInf(z) < largestIterate) {
		return w, residual, false
	}
	n, c := m.n, m.cost.matrix
	w, residual = blas.NewMatrix(c.Rows, c.Cols), blas.NewMatrix(c.Rows, c.Cols)
	for row, entry := range m.entries {
		addSymmetric(w, entry[0], entry[1], scale*z[row]/2)
	}
	semidefinite := blas.NewMatrix(m.order(), m.order())
	svec.Unpack(semidefinite, z[len(m.entries):])
	excess := func() blas.Matrix {
		return combine(m.restrict(combine(c, -1, w), m.integer), -scale, semidefinite)
	}

	// The form of R has no rows, so its multipliers are what is left over. The
	// conflict of (i, a) with (i, n−1) takes that of the first column.
	left := excess()
	for p := 1; p < m.order(); p++ {
		u := m.assignmentOf(p)
		addSymmetric(w, u, u/n*n+n-1, left.At(p, 0))
	}
	left = excess()
	for p := 1; p < m.order(); p++ {
		for q := 1; q <= p; q++ {
			if u, v := m.assignmentOf(p), m.assignmentOf(q); conflict(n, u, v) {
				addSymmetric(w, u, v, left.At(p, q))
			} else {
				addSymmetric(residual, u, v, left.At(p, q))
			}
		}
	}
	return w, residual, true
}

func addSymmetric(m blas.Matrix, i, j int, value float64) {
	value += m.At(i, j)
	m.Set(i, j, value)
	m.Set(j, i, value)
}

// assignmentBound is the bound of Gilmore and Lawler on xᵀWx, rounding included.
// Given one assignment, the others add at least the value of a linear assignment
// problem; one more such problem chooses among those sums.
func assignmentBound(n int, w blas.Matrix) float64 {
	given, others := blas.NewMatrix(n, n), blas.NewMatrix(n-1, n-1)
	for u := range n * n {
		k := 0
		for v, value := range w.Row(u) {
			if v != u && !conflict(n, u, v) {
				others.Data[k] = value
				k++
			}
		}
		_, least := assign.Solve(others)
		given.Data[u] = math.Nextafter(w.At(u, u)+least, math.Inf(-1))
	}
	_, least := assign.Solve(given)
	return least
}

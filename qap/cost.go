package qap

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/dnn"
	"github.com/dikin-solver/dikin/qap/internal/assign"
)

// epsilon is twice the unit roundoff. The bounds on rounding errors are written
// to first order in it; the factor of two covers the higher orders and the
// rounding of the bounds themselves.
const epsilon = 0x1p-52

// cost is the objective as a quadratic form. With x the permutation matrix read
// by rows, a permutation costs at least constant + xᵀCx, and only rounding error
// more.
//
// C is symmetric, zero at every conflict, and centred so that xᵀCx averages to
// zero over the permutations.
type cost struct {
	n        int
	matrix   blas.Matrix
	constant float64
}

// conflict reports whether no permutation makes both of the distinct
// assignments u = i·n + a and v = j·n + b.
func conflict(n, u, v int) bool { return (u/n == v/n) != (u%n == v%n) }

// pairs yields the entries of Y below its diagonal that are conflicts, or those
// that are not.
func pairs(n int, conflicting bool) iter.Seq2[int, int] {
	return func(yield func(u, v int) bool) {
		for u := range n * n {
			for v := range u {
				if conflict(n, u, v) == conflicting && !yield(u, v) {
					return
				}
			}
		}
	}
}

func newCost(s *subproblem) *cost {
	n := s.n
	c := &cost{n: n, matrix: blas.NewMatrix(n*n, n*n)}
	var diagonal, pair, largest float64
	singles, doubles := float64(n), float64(n*(n-1))
	for u := range n * n {
		first, second := s.a.At(u/n, u/n)*s.b.At(u%n, u%n), s.linear.Data[u]
		c.matrix.Set(u, u, first+second)
		diagonal += (first + second) / (singles * singles)
		largest = max(largest, math.Abs(first)+math.Abs(second))
	}
	for u, v := range pairs(n, false) {
		i, a, j, b := u/n, u%n, v/n, v%n
		first, second := s.a.At(i, j)*s.b.At(a, b), s.a.At(j, i)*s.b.At(b, a)
		c.matrix.Set(u, v, (first+second)/2)
		pair += (first + second) / (doubles * doubles)
		largest = max(largest, math.Abs(first)+math.Abs(second))
	}
	for u := range n * n {
		c.matrix.Row(u)[u] -= diagonal
	}
	for u, v := range pairs(n, false) {
		c.matrix.Row(u)[v] -= pair
	}
	c.matrix.Mirror()
	// Any two shifts would do, so their own errors do not count. A permutation
	// meets n² entries, each a few roundings or underflows from its exact value.
	slack := float64(n*n) * (8*epsilon*largest + 8*math.SmallestNonzeroFloat64)
	c.constant = sumBelow(s.constant, singles*diagonal+doubles*pair-slack)
	return c
}

// sumBelow returns a number that is not above a + b.
func sumBelow(a, b float64) float64 { return math.Nextafter(a+b, math.Inf(-1)) }

// program returns the relaxation. On the face, its two equalities and the zeros
// imply all the other constraints of an assignment.
func (c *cost) program() *dnn.Program {
	n := c.n
	trace := dnn.Equality{Value: float64(n)}
	rest := dnn.Equality{Value: float64(n * (n - 1)), Terms: make([]dnn.Term, 0, n*n*(n-1)*(n-1)/2)}
	for u := range n * n {
		trace.Terms = append(trace.Terms, dnn.Term{I: u, J: u, Coefficient: 1})
	}
	for u, v := range pairs(n, false) {
		rest.Terms = append(rest.Terms, dnn.Term{I: u, J: v, Coefficient: 2})
	}
	p := &dnn.Program{
		C: mat.NewDense(n*n, n*n, c.matrix.Data), Constant: c.constant, Equalities: []dnn.Equality{trace, rest}, Null: nullVectors(n),
	}
	for u, v := range pairs(n, true) {
		p.Zeros = append(p.Zeros, [2]int{u, v})
	}
	return p
}

// gilmoreLawler returns the bound of Gilmore and Lawler, rounding included, which
// needs no iterate. Given one assignment, the others add at least the value of a
// linear assignment problem; one more such problem chooses among those sums.
func (c *cost) gilmoreLawler() float64 {
	n := c.n
	given, others := blas.NewMatrix(n, n), blas.NewMatrix(n-1, n-1)
	for u := range n * n {
		others.Data = others.Data[:0]
		for v, value := range c.matrix.Row(u) {
			if v != u && !conflict(n, u, v) {
				others.Data = append(others.Data, value)
			}
		}
		_, least := assign.Solve(others)
		given.Data[u] = sumBelow(c.matrix.At(u, u), least)
	}
	_, least := assign.Solve(given)
	return sumBelow(c.constant, least)
}

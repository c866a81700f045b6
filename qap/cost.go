package qap

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// epsilon is twice the unit roundoff. The bounds on rounding errors are written
// to first order in it; the factor of two covers the higher orders and the
// rounding of the bounds themselves.
const epsilon = 0x1p-52

// cost is the objective as a quadratic form. With x the permutation matrix read
// by rows, a permutation costs mean + unit·xᵀCx, give or take slack.
//
// C is symmetric, zero at every conflict, and centred so that xᵀCx averages to
// zero over the permutations. Its entries are below 1, and unit is a power of two.
type cost struct {
	n                 int
	matrix            blas.Matrix
	mean, unit, slack float64
}

// conflict reports whether no permutation makes both of the distinct
// assignments u = i·n + a and v = j·n + b.
func conflict(n, u, v int) bool { return (u/n == v/n) != (u%n == v%n) }

func newCost(d *data) *cost {
	n := d.n
	c := &cost{n: n, matrix: blas.NewMatrix(n*n, n*n)}
	var diagonal, pair, largest float64
	singles, pairs := float64(n), float64(n*(n-1))
	for u := range n * n {
		for v := range u + 1 {
			if conflict(n, u, v) {
				continue
			}
			i, a, j, b := u/n, u%n, v/n, v%n
			first, second := d.a.At(i, j)*d.b.At(a, b), d.a.At(j, i)*d.b.At(b, a)
			entry := (first + second) / 2
			if u == v {
				second = d.linear.At(i, a)
				entry = first + second
				diagonal += entry / (singles * singles)
			} else {
				pair += 2 * entry / (pairs * pairs)
			}
			c.matrix.Set(u, v, entry)
			largest = max(largest, math.Abs(first)+math.Abs(second))
		}
	}
	c.centre(diagonal, pair)
	// Any two shifts would do, so their own errors do not count. A permutation
	// meets n² entries, each a few roundings or underflows from its exact value.
	c.mean = singles*diagonal + pairs*pair
	c.slack = float64(n*n) * (8*epsilon*largest + 8*math.SmallestNonzeroFloat64)
	return c
}

// centre subtracts the shifts from the lower triangle, scales it and mirrors it.
func (c *cost) centre(diagonal, pair float64) {
	for u := range c.matrix.Rows {
		row := c.matrix.Row(u)
		row[u] -= diagonal
		for v := range u {
			if !conflict(c.n, u, v) {
				row[v] -= pair
			}
		}
	}
	_, exponent := math.Frexp(max(blas.NormInf(c.matrix.Data), 0x1p-1000))
	c.unit = math.Ldexp(1, exponent)
	blas.Scal(1/c.unit, c.matrix.Data)
	c.matrix.Mirror()
}

// lowerBound turns a lower bound on xᵀCx into one on the cost.
func (c *cost) lowerBound(form float64) float64 {
	form *= c.unit
	return c.mean + form - (c.slack + 2*epsilon*(math.Abs(c.mean)+math.Abs(form)))
}

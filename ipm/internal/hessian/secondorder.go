package hessian

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// secondOrder is a second-order cone. At s = (t, r·axis), the inverse Hessian has
// the eigenvalues (t ± r)²/2 along (1, ±axis), and (t² − r²)/2 across them.
type secondOrder struct {
	oracles
	axis      []float64
	high, low float64 // t + r and t − r
	weight    float64
}

func newSecondOrder(cone barrier.SecondOrder) *secondOrder {
	return &secondOrder{oracles: oracles{cone: cone}, axis: make([]float64, cone.Dim()-1)}
}

func (c *secondOrder) update(s []float64, weight float64) bool {
	radius := blas.Norm2(s[1:])
	c.s, c.weight, c.high, c.low = s, weight, s[0]+radius, s[0]-radius
	if copy(c.axis, s[1:]); radius > 0 {
		blas.Scal(1/radius, c.axis)
	}
	return c.low > 0 && c.cone.Contains(s)
}

// stretch multiplies the parts of v along (1, axis), along (1, −axis) and across
// both by high, by low and by their geometric mean. dst may be v.
func (c *secondOrder) stretch(dst, v []float64, high, low float64) {
	along, mean := blas.Dot(c.axis, v[1:]), math.Sqrt(high)*math.Sqrt(low)
	high, low = high*(v[0]+along)/2, low*(v[0]-along)/2
	dst[0] = high + low
	for i, a := range c.axis {
		dst[i+1] = mean*(v[i+1]-along*a) + (high-low)*a
	}
}

func (c *secondOrder) inverseProduct(dst, v []float64) {
	c.stretch(dst, v, c.high*c.high/2, c.low*c.low/2)
}

func (c *secondOrder) Apply(dst, v []float64) {
	c.inverseProduct(dst, v)
	blas.Scal(1/c.weight, dst)
}

func (c *secondOrder) Root(v blas.Matrix) {
	scale := 1 / math.Sqrt(2*c.weight)
	v.Zero()
	for r := range v.Rows {
		v.Set(r, r, scale)
		c.stretch(v.Row(r), v.Row(r), c.high, c.low)
	}
}

func (c *secondOrder) LowRank(u, v []float64) float64 {
	gap := (c.high - c.low) / 2
	u[0], v[0] = math.Sqrt(gap/c.low), math.Sqrt(gap/c.high)
	for i, a := range c.axis {
		u[i+1], v[i+1] = u[0]*a, -v[0]*a
	}
	return c.high * c.low / (2 * c.weight)
}

// reach finds the smaller eigenvalue of ds under the automorphism that takes s to
// the identity.
func (c *secondOrder) reach(ds []float64, limit float64) float64 {
	along, across := blas.Dot(c.axis, ds[1:]), 0.0
	for i, a := range c.axis {
		x := ds[i+1] - along*a
		across += x * x
	}
	high, low := (ds[0]+along)/c.high, (ds[0]-along)/c.low
	return untilZero(1, (high+low)/2-math.Hypot((high-low)/2, math.Sqrt(across/c.high/c.low)), limit)
}

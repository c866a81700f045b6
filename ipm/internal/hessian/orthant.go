package hessian

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
)

var infinity = math.Inf(1)

// oracles answers for a block from its cone's own methods.
type oracles struct {
	cone barrier.Cone
	s    []float64
}

func (o *oracles) value() float64              { return o.cone.Value(o.s) }
func (o *oracles) valueAt(s []float64) float64 { return o.cone.Value(s) }
func (o *oracles) gradient(dst []float64)      { o.cone.Gradient(dst, o.s) }
func (o *oracles) product(dst, v []float64)    { o.cone.HessianProduct(dst, o.s, v) }

// orthant is the nonnegative cone, with H = diag(s²)/weight.
type orthant struct {
	oracles
	h []float64
}

func newOrthant(cone barrier.Nonnegative) *orthant {
	return &orthant{oracles: oracles{cone: cone}, h: make([]float64, cone.Dim())}
}

func (o *orthant) update(s []float64, weight float64) bool {
	o.s = s
	for i, x := range s {
		o.h[i] = x / weight * x
	}
	return o.cone.Contains(s)
}

func (o *orthant) Diagonal() []float64 { return o.h }

func (o *orthant) Apply(dst, v []float64) {
	for i, h := range o.h {
		dst[i] = h * v[i]
	}
}

func (o *orthant) inverseProduct(dst, v []float64) {
	for i, s := range o.s {
		dst[i] = s * v[i] * s
	}
}

func (o *orthant) reach(ds []float64, limit float64) float64 {
	for i, s := range o.s {
		limit = untilZero(s, ds[i], limit)
	}
	return limit
}

// untilZero returns the step at which a positive value that changes at the given
// rate reaches 0, or limit if that is less. It returns 0 for a rate of NaN.
func untilZero(value, rate, limit float64) float64 {
	switch {
	case value+limit*rate >= 0:
		return limit
	case rate < 0:
		return -value / rate
	}
	return 0
}

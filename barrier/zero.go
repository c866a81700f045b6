package barrier

import (
	"fmt"
	"math"
	"slices"
)

// Zero is the cone {0} of the given dimension, whose rows are equalities. It
// has no interior, so its oracles are those of f = 0 on the one point, with
// ν = 0. Its dual is the whole space.
type Zero int

func (c Zero) String() string { return fmt.Sprintf("Zero(%d)", int(c)) }

// Dim returns the number of equalities.
func (c Zero) Dim() int { return int(c) }

// Parameter returns 0.
func (Zero) Parameter() float64 { return 0 }

// Interior writes 0.
func (Zero) Interior(dst []float64) { clear(dst) }

// Contains reports whether x is 0.
func (Zero) Contains(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != 0 })
}

// Value returns 0 at 0, and +Inf elsewhere.
func (c Zero) Value(x []float64) float64 {
	if !c.Contains(x) {
		return math.Inf(1)
	}
	return 0
}

// Gradient writes 0.
func (Zero) Gradient(dst, _ []float64) { clear(dst) }

// HessianProduct writes 0.
func (Zero) HessianProduct(dst, _, _ []float64) { clear(dst) }

// InverseHessianProduct writes 0.
func (Zero) InverseHessianProduct(dst, _, _ []float64) { clear(dst) }

// ThirdDerivative writes 0.
func (Zero) ThirdDerivative(dst, _, _, _ []float64) { clear(dst) }

// DualContains reports whether z is finite.
func (Zero) DualContains(z []float64) bool {
	return !slices.ContainsFunc(z, func(v float64) bool { return !finite(v) })
}

// ConjugateValue returns 0.
func (Zero) ConjugateValue([]float64) float64 { return 0 }

// ConjugateGradient writes 0.
func (Zero) ConjugateGradient(dst, _ []float64) { clear(dst) }

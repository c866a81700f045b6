package barrier

import "fmt"

// NesterovPower is the cone of [Power], x^α·y^(1−α) ≥ |z| with x, y ≥ 0, under
// the barrier −log(x^2α·y^2(1−α) − z²) − log x − log y with ν = 4, from Theorem 6
// of Nesterov's "Towards nonsymmetric conic optimization". Its conjugate takes
// the minimiser of (8.8) there, which Newton's method finds to rounding.
type NesterovPower struct{ Alpha float64 }

func (c NesterovPower) String() string { return fmt.Sprintf("NesterovPower(%v)", c.Alpha) }

func (c NesterovPower) barrier() powerBarrier {
	return powerBarrier{alpha: []float64{c.Alpha, 1 - c.Alpha}, fixed: 1}
}

// Dim returns 3.
func (NesterovPower) Dim() int { return 3 }

// Parameter returns 4.
func (NesterovPower) Parameter() float64 { return 4 }

// Interior writes the central point.
func (c NesterovPower) Interior(dst []float64) { c.barrier().interior(dst) }

// Contains reports whether x is strictly inside the cone.
func (c NesterovPower) Contains(x []float64) bool { return c.barrier().contains(x) }

// Value returns f(x).
func (c NesterovPower) Value(x []float64) float64 { return c.barrier().value(x) }

// Gradient writes ∇f(x).
func (c NesterovPower) Gradient(dst, x []float64) { c.barrier().gradient(dst, x) }

// HessianProduct writes ∇²f(x)·v.
func (c NesterovPower) HessianProduct(dst, x, v []float64) { c.barrier().hessian(dst, x, v) }

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c NesterovPower) InverseHessianProduct(dst, x, v []float64) {
	c.barrier().inverseHessian(dst, x, v)
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (c NesterovPower) ThirdDerivative(dst, x, u, v []float64) { c.barrier().third(dst, x, u, v) }

// DualContains reports whether z is strictly inside [DualPower].
func (c NesterovPower) DualContains(z []float64) bool { return c.barrier().opposite().contains(z) }

// ConjugateValue returns f*(z).
func (c NesterovPower) ConjugateValue(z []float64) float64 { return c.barrier().conjugateValue(z) }

// ConjugateGradient writes ∇f*(z).
func (c NesterovPower) ConjugateGradient(dst, z []float64) { c.barrier().conjugateGradient(dst, z) }

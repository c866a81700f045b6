package barrier

import "fmt"

// Power is the cone x^α·y^(1−α) ≥ |z| with x, y ≥ 0, for 0 < α < 1. It is the
// [GenPower] cone with the exponents α and 1 − α, so ν = 3.
type Power struct{ Alpha float64 }

func (c Power) String() string { return fmt.Sprintf("Power(%v)", c.Alpha) }

func (c Power) barrier() powerBarrier { return powerBarrier{alpha: []float64{c.Alpha, 1 - c.Alpha}} }

// Dim returns 3.
func (Power) Dim() int { return 3 }

// Parameter returns 3.
func (Power) Parameter() float64 { return 3 }

// Interior writes the central point.
func (c Power) Interior(dst []float64) { c.barrier().interior(dst) }

// Contains reports whether x is strictly inside the cone.
func (c Power) Contains(x []float64) bool { return c.barrier().contains(x) }

// Value returns f(x).
func (c Power) Value(x []float64) float64 { return c.barrier().value(x) }

// Gradient writes ∇f(x).
func (c Power) Gradient(dst, x []float64) { c.barrier().gradient(dst, x) }

// HessianProduct writes ∇²f(x)·v.
func (c Power) HessianProduct(dst, x, v []float64) { c.barrier().hessian(dst, x, v) }

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c Power) InverseHessianProduct(dst, x, v []float64) { c.barrier().inverseHessian(dst, x, v) }

// ThirdDerivative writes ∇³f(x)[u, v].
func (c Power) ThirdDerivative(dst, x, u, v []float64) { c.barrier().third(dst, x, u, v) }

// DualContains reports whether z is strictly inside [DualPower].
func (c Power) DualContains(z []float64) bool { return c.barrier().opposite().contains(z) }

// ConjugateValue returns f*(z).
func (c Power) ConjugateValue(z []float64) float64 { return c.barrier().conjugateValue(z) }

// ConjugateGradient writes ∇f*(z).
func (c Power) ConjugateGradient(dst, z []float64) { c.barrier().conjugateGradient(dst, z) }

// DualPower is the cone (x/α)^α·(y/(1−α))^(1−α) ≥ |z| with x, y ≥ 0, for
// 0 < α < 1. It is the dual of [Power], and has ν = 3.
type DualPower struct{ Alpha float64 }

func (c DualPower) String() string { return fmt.Sprintf("DualPower(%v)", c.Alpha) }

func (c DualPower) barrier() powerBarrier { return Power(c).barrier().opposite() }

// Dim returns 3.
func (DualPower) Dim() int { return 3 }

// Parameter returns 3.
func (DualPower) Parameter() float64 { return 3 }

// Interior writes the central point.
func (c DualPower) Interior(dst []float64) { c.barrier().interior(dst) }

// Contains reports whether x is strictly inside the cone.
func (c DualPower) Contains(x []float64) bool { return c.barrier().contains(x) }

// Value returns f(x).
func (c DualPower) Value(x []float64) float64 { return c.barrier().value(x) }

// Gradient writes ∇f(x).
func (c DualPower) Gradient(dst, x []float64) { c.barrier().gradient(dst, x) }

// HessianProduct writes ∇²f(x)·v.
func (c DualPower) HessianProduct(dst, x, v []float64) { c.barrier().hessian(dst, x, v) }

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c DualPower) InverseHessianProduct(dst, x, v []float64) { c.barrier().inverseHessian(dst, x, v) }

// ThirdDerivative writes ∇³f(x)[u, v].
func (c DualPower) ThirdDerivative(dst, x, u, v []float64) { c.barrier().third(dst, x, u, v) }

// DualContains reports whether z is strictly inside [Power].
func (c DualPower) DualContains(z []float64) bool { return c.barrier().opposite().contains(z) }

// ConjugateValue returns f*(z).
func (c DualPower) ConjugateValue(z []float64) float64 { return c.barrier().conjugateValue(z) }

// ConjugateGradient writes ∇f*(z).
func (c DualPower) ConjugateGradient(dst, z []float64) { c.barrier().conjugateGradient(dst, z) }

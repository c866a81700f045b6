package barrier

import "fmt"

// GenPower is the cone Π uᵢ^αᵢ ≥ ‖w‖ of the points (u, w) with u ≥ 0. Its barrier
// is −log(Π uᵢ^2αᵢ − ‖w‖²) − Σ (1 − αᵢ)·log uᵢ, with ν = len(Alpha) + 1.
type GenPower struct {
	// Alpha holds the exponents, which are positive and sum to 1.
	Alpha []float64
	// NormDim is the length of w.
	NormDim int
}

func (c GenPower) String() string { return fmt.Sprintf("GenPower(%v, %d)", c.Alpha, c.NormDim) }

func (c GenPower) barrier() powerBarrier { return powerBarrier{alpha: c.Alpha} }

// Dim returns len(Alpha) + NormDim.
func (c GenPower) Dim() int { return len(c.Alpha) + c.NormDim }

// Parameter returns len(Alpha) + 1.
func (c GenPower) Parameter() float64 { return float64(len(c.Alpha) + 1) }

// Interior writes the central point.
func (c GenPower) Interior(dst []float64) { c.barrier().interior(dst) }

// Contains reports whether x is strictly inside the cone.
func (c GenPower) Contains(x []float64) bool { return c.barrier().contains(x) }

// Value returns f(x).
func (c GenPower) Value(x []float64) float64 { return c.barrier().value(x) }

// Gradient writes ∇f(x).
func (c GenPower) Gradient(dst, x []float64) { c.barrier().gradient(dst, x) }

// HessianProduct writes ∇²f(x)·v.
func (c GenPower) HessianProduct(dst, x, v []float64) { c.barrier().hessian(dst, x, v) }

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c GenPower) InverseHessianProduct(dst, x, v []float64) { c.barrier().inverseHessian(dst, x, v) }

// ThirdDerivative writes ∇³f(x)[u, v].
func (c GenPower) ThirdDerivative(dst, x, u, v []float64) { c.barrier().third(dst, x, u, v) }

// DualContains reports whether z is strictly inside [DualGenPower].
func (c GenPower) DualContains(z []float64) bool { return c.barrier().opposite().contains(z) }

// ConjugateValue returns f*(z).
func (c GenPower) ConjugateValue(z []float64) float64 { return c.barrier().conjugateValue(z) }

// ConjugateGradient writes ∇f*(z).
func (c GenPower) ConjugateGradient(dst, z []float64) { c.barrier().conjugateGradient(dst, z) }

// DualGenPower is the cone Π (uᵢ/αᵢ)^αᵢ ≥ ‖w‖ with u ≥ 0, the dual of the
// [GenPower] cone with the same fields. Its barrier is that cone's at
// (u, w·Π αᵢ^αᵢ).
type DualGenPower struct {
	Alpha   []float64
	NormDim int
}

func (c DualGenPower) String() string { return "Dual" + GenPower(c).String() }

func (c DualGenPower) barrier() powerBarrier { return powerBarrier{alpha: c.Alpha, dual: true} }

// Dim returns len(Alpha) + NormDim.
func (c DualGenPower) Dim() int { return len(c.Alpha) + c.NormDim }

// Parameter returns len(Alpha) + 1.
func (c DualGenPower) Parameter() float64 { return float64(len(c.Alpha) + 1) }

// Interior writes the central point.
func (c DualGenPower) Interior(dst []float64) { c.barrier().interior(dst) }

// Contains reports whether x is strictly inside the cone.
func (c DualGenPower) Contains(x []float64) bool { return c.barrier().contains(x) }

// Value returns f(x).
func (c DualGenPower) Value(x []float64) float64 { return c.barrier().value(x) }

// Gradient writes ∇f(x).
func (c DualGenPower) Gradient(dst, x []float64) { c.barrier().gradient(dst, x) }

// HessianProduct writes ∇²f(x)·v.
func (c DualGenPower) HessianProduct(dst, x, v []float64) { c.barrier().hessian(dst, x, v) }

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c DualGenPower) InverseHessianProduct(dst, x, v []float64) {
	c.barrier().inverseHessian(dst, x, v)
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (c DualGenPower) ThirdDerivative(dst, x, u, v []float64) { c.barrier().third(dst, x, u, v) }

// DualContains reports whether z is strictly inside [GenPower].
func (c DualGenPower) DualContains(z []float64) bool { return c.barrier().opposite().contains(z) }

// ConjugateValue returns f*(z).
func (c DualGenPower) ConjugateValue(z []float64) float64 { return c.barrier().conjugateValue(z) }

// ConjugateGradient writes ∇f*(z).
func (c DualGenPower) ConjugateGradient(dst, z []float64) { c.barrier().conjugateGradient(dst, z) }

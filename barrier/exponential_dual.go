package barrier

// DualExponential is the closure of the points (u, v, w) with u < 0 and
// −u·exp(v/u − 1) ≤ w, the dual of [Exponential]. The symmetric map
// M(u, v, w) = (u − v, −u, w) takes it onto that cone, whose barrier it borrows:
// f(x) = f_exp(Mx), with ν = 3.
type DualExponential struct{}

func (DualExponential) String() string { return "DualExponential" }

// Dim returns 3.
func (DualExponential) Dim() int { return 3 }

// Parameter returns 3.
func (DualExponential) Parameter() float64 { return 3 }

// Interior writes the central point.
func (DualExponential) Interior(dst []float64) {
	dst[0], dst[1], dst[2] = -1.0513839437502289, 0.5564096186043385, 1.2589678864644602
}

// Contains reports whether x is strictly inside the cone.
func (DualExponential) Contains(x []float64) bool { return Exponential{}.Contains(mapped(x)[:]) }

// Value returns f(x).
func (DualExponential) Value(x []float64) float64 { return Exponential{}.Value(mapped(x)[:]) }

// Gradient writes ∇f(x).
func (DualExponential) Gradient(dst, x []float64) {
	Exponential{}.Gradient(dst, mapped(x)[:])
	copy(dst, mapped(dst)[:])
}

// HessianProduct writes ∇²f(x)·v.
func (DualExponential) HessianProduct(dst, x, v []float64) {
	Exponential{}.HessianProduct(dst, mapped(x)[:], mapped(v)[:])
	copy(dst, mapped(dst)[:])
}

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (DualExponential) InverseHessianProduct(dst, x, v []float64) {
	Exponential{}.InverseHessianProduct(dst, mapped(x)[:], unmapped(v)[:])
	copy(dst, unmapped(dst)[:])
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (DualExponential) ThirdDerivative(dst, x, u, v []float64) {
	Exponential{}.ThirdDerivative(dst, mapped(x)[:], mapped(u)[:], mapped(v)[:])
	copy(dst, mapped(dst)[:])
}

// DualContains reports whether z is strictly inside [Exponential].
func (DualExponential) DualContains(z []float64) bool {
	return Exponential{}.DualContains(unmapped(z)[:])
}

// ConjugateValue returns f*(z).
func (DualExponential) ConjugateValue(z []float64) float64 {
	return Exponential{}.ConjugateValue(unmapped(z)[:])
}

// ConjugateGradient writes ∇f*(z).
func (DualExponential) ConjugateGradient(dst, z []float64) {
	Exponential{}.ConjugateGradient(dst, unmapped(z)[:])
	copy(dst, unmapped(dst)[:])
}

// mapped returns Mx and unmapped M⁻¹x. Both inline, so nothing is allocated.
func mapped(x []float64) *[3]float64   { return &[3]float64{x[0] - x[1], -x[0], x[2]} }
func unmapped(x []float64) *[3]float64 { return &[3]float64{-x[1], -x[0] - x[1], x[2]} }

package barrier

import "math"

// Exponential is the closure of the points (x, y, z) with y > 0 and
// y·exp(x/y) ≤ z. With ψ = y·log(z/y) − x, its barrier is
// −log ψ − log y − log z and ν = 3. Its dual is [DualExponential].
type Exponential struct{}

func (Exponential) String() string { return "Exponential" }

// Dim returns 3.
func (Exponential) Dim() int { return 3 }

// Parameter returns 3.
func (Exponential) Parameter() float64 { return 3 }

// Interior writes the central point.
func (Exponential) Interior(dst []float64) {
	dst[0], dst[1], dst[2] = -0.8278383990656786, 0.8051020015847954, 1.290927709856958
}

// Contains reports whether y, z and ψ are positive.
func (Exponential) Contains(x []float64) bool { return exponentialAt(x).inside() }

// Value returns f(x).
func (Exponential) Value(x []float64) float64 {
	e := exponentialAt(x)
	if !e.inside() {
		return math.Inf(1)
	}
	return e.log - logarithm(e.psi) - 2*logarithm(e.z)
}

// Gradient writes ∇f(x).
func (Exponential) Gradient(dst, x []float64) { exponentialAt(x).combine(dst, -1, -1, -1) }

// HessianProduct writes ∇²f(x)·v.
func (Exponential) HessianProduct(dst, x, v []float64) {
	e := exponentialAt(x)
	p, a, b := e.local(v)
	bend := e.y / e.psi * (a - b)
	e.combine(dst, p, a+bend, b-bend)
}

// InverseHessianProduct writes ∇²f(x)⁻¹·v. The Hessian is diagonal in p, a + b
// and a − b, so its inverse is a sum of three terms of rank one.
func (Exponential) InverseHessianProduct(dst, x, v []float64) {
	e := exponentialAt(x)
	along, across := e.y*e.log, e.y*(e.log-2)
	sum := (along*v[0] + e.y*v[1] + e.z*v[2]) / 2
	difference := (across*v[0] + e.y*v[1] - e.z*v[2]) * (e.psi / (2*e.psi + 4*e.y))
	dst[0] = e.psi*v[0]*e.psi + along*sum + across*difference
	dst[1] = e.y * (sum + difference)
	dst[2] = e.z * (sum - difference)
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (Exponential) ThirdDerivative(dst, x, u, v []float64) {
	e := exponentialAt(x)
	pu, au, bu := e.local(u)
	pv, av, bv := e.local(v)
	k, du, dv := e.y/e.psi, au-bu, av-bv
	bend, mixed := k*du*dv, k*((pu+bu)*dv+(pv+bv)*du)
	e.combine(dst, -2*pu*pv-bend, -2*au*av-mixed-bend, -2*bu*bv+mixed)
}

// DualContains reports whether z is strictly inside [DualExponential].
func (Exponential) DualContains(z []float64) bool {
	return positive(-z[0]) && positive(z[2]) && positive(dualMargin(z))
}

// ConjugateValue returns f*(z).
func (c Exponential) ConjugateValue(z []float64) float64 {
	if !c.DualContains(z) {
		return math.Inf(1)
	}
	t := shiftedOmega(dualMargin(z))
	return logOnePlus(1/t) - 2*logarithm(-z[0]) - logarithm(t) - logarithm(z[2]) - 3
}

// ConjugateGradient writes ∇f*(z). At the point where −∇f = z, the ratio
// t = ψ/y solves t + log(1 + t) = dualMargin(z), ψ = −1/z₀, and the
// logarithm in ψ is 1 − t − z₁/z₀.
func (Exponential) ConjugateGradient(dst, z []float64) {
	t, psi := shiftedOmega(dualMargin(z)), -1/z[0]
	second, third := psi/t, (1+1/t)/z[2]
	dst[0], dst[1], dst[2] = psi-second*(1-t-z[1]/z[0]), -second, -third
}

// dualMargin is positive inside the dual cone, given z₀ < 0 < z₂.
func dualMargin(z []float64) float64 { return 1 - z[1]/z[0] + logarithm(-z[2]/z[0]) }

// shiftedOmega solves t + log(1 + t) = d for d > 0. The root is ω(1 + d) − 1,
// with ω the Wright function, but that difference would cancel near the
// boundary, where d is small.
func shiftedOmega(d float64) float64 {
	t := d * (8 + d) / (16 + d) // a Padé approximant at 0 with the right slope at infinity
	if d > 8 {
		t = d - logarithm(d)
	}
	for range newtonLimit {
		// Halley's step leaves an error of the order of its cube.
		residual, w := d-t-logOnePlus(t), 1+t
		step := residual / ((1+w)/w - residual/(2*w*(1+w)))
		t += step
		if !(math.Abs(step) > 1e-5*t) {
			break
		}
	}
	return t
}

// exponentialPoint holds what every oracle needs of a point. In the local
// coordinates p = ∇ψᵀh/ψ, a = h₁/y and b = h₂/z of a direction h, the Hessian
// is the sum of squares p² + (y/ψ)(a − b)² + a² + b².
type exponentialPoint struct {
	y, z, log, psi float64 // log is log(z/y)
}

func exponentialAt(x []float64) exponentialPoint {
	log := logarithm(x[2] / x[1])
	return exponentialPoint{y: x[1], z: x[2], log: log, psi: x[1]*log - x[0]}
}

func (e exponentialPoint) inside() bool { return e.y > 0 && e.z > 0 && positive(e.psi) }

func (e exponentialPoint) local(h []float64) (p, a, b float64) {
	a, b = h[1]/e.y, h[2]/e.z
	return ((e.log-1)*h[1] + e.y*b - h[0]) / e.psi, a, b
}

// combine is the transpose of local.
func (e exponentialPoint) combine(dst []float64, p, a, b float64) {
	p /= e.psi
	dst[0], dst[1], dst[2] = -p, p*(e.log-1)+a/e.y, (p*e.y+b)/e.z
}

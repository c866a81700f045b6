package barrier

import "math"

// ExpEpigraph is the [Domain] of the points (t, x) with t ≥ eˣ. With
// ψ = log t − x, its barrier is −log ψ − log t and ν = 2: the slice of
// [Exponential] at (x, 1, t).
type ExpEpigraph struct{}

func (ExpEpigraph) String() string { return "ExpEpigraph" }

func (ExpEpigraph) margin(x []float64) float64 { return math.Log(x[0]) - x[1] }

// Dim returns 2.
func (ExpEpigraph) Dim() int { return 2 }

// Parameter returns 2.
func (ExpEpigraph) Parameter() float64 { return 2 }

// Interior writes (1, −1).
func (ExpEpigraph) Interior(dst []float64) { dst[0], dst[1] = 1, -1 }

// Contains reports whether ψ is positive.
func (c ExpEpigraph) Contains(x []float64) bool { return positive(c.margin(x)) }

// Value returns f(x).
func (c ExpEpigraph) Value(x []float64) float64 {
	psi := c.margin(x)
	if !positive(psi) {
		return math.Inf(1)
	}
	return -math.Log(psi) - math.Log(x[0])
}

// Gradient writes ∇f(x).
func (c ExpEpigraph) Gradient(dst, x []float64) {
	k := 1 / c.margin(x)
	dst[0], dst[1] = -(k+1)/x[0], k
}

// HessianProduct writes ∇²f(x)·v. With a = v₀/t and p = (a − v₁)/ψ, the Hessian
// is the sum of squares p² + (1 + 1/ψ)a².
func (c ExpEpigraph) HessianProduct(dst, x, v []float64) {
	k, a := 1/c.margin(x), v[0]/x[0]
	p := k * (a - v[1])
	dst[0], dst[1] = (k*p+(1+k)*a)/x[0], -k*p
}

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c ExpEpigraph) InverseHessianProduct(dst, x, v []float64) {
	psi := c.margin(x)
	a := (x[0]*v[0] + v[1]) * (psi / (psi + 1))
	dst[0], dst[1] = x[0]*a, a+psi*v[1]*psi
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (c ExpEpigraph) ThirdDerivative(dst, x, u, v []float64) {
	k, au, av := 1/c.margin(x), u[0]/x[0], v[0]/x[0]
	pu, pv := k*(au-u[1]), k*(av-v[1])
	normal := k * (2*pu*pv + k*au*av)
	dst[0], dst[1] = -(normal+k*(pu*av+pv*au)+2*(1+k)*au*av)/x[0], normal
}

// DualContains reports whether z₀ > 0 > z₁.
func (ExpEpigraph) DualContains(z []float64) bool { return positive(z[0]) && positive(-z[1]) }

// ConjugateValue returns f*(z).
func (c ExpEpigraph) ConjugateValue(z []float64) float64 {
	if !c.DualContains(z) {
		return math.Inf(1)
	}
	b := -z[1]
	return (1+b)*(math.Log((1+b)/z[0])-1) - math.Log(b) - 1
}

// ConjugateGradient writes ∇f*(z).
func (ExpEpigraph) ConjugateGradient(dst, z []float64) {
	t := (1 - z[1]) / z[0]
	dst[0], dst[1] = -t, -math.Log(t)-1/z[1]
}

// Support returns b·log(b/z₀) − b for b = −z₁, on z₀, b ≥ 0.
func (c ExpEpigraph) Support(z []float64) float64 {
	switch b := -z[1]; {
	case b == 0 && z[0] >= 0:
		return 0
	case c.DualContains(z):
		return b * (math.Log(b) - math.Log(z[0]) - 1)
	}
	return math.Inf(1)
}

// Recession writes the nearest direction with t ≥ 0 ≥ x.
func (ExpEpigraph) Recession(dst, d []float64) { dst[0], dst[1] = max(d[0], 0), min(d[1], 0) }

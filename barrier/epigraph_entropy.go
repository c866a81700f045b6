package barrier

import "math"

// EntropyEpigraph is the [Domain] of the points (t, x) with t ≥ x·log x and
// x ≥ 0. With ψ = t − x·log x, its barrier is −log ψ − log x and ν = 2.
type EntropyEpigraph struct{}

func (EntropyEpigraph) String() string { return "EntropyEpigraph" }

// at returns ψ and the slope 1 + log x of the boundary.
func (EntropyEpigraph) at(x []float64) (psi, slope float64) {
	log := math.Log(x[1])
	return x[0] - x[1]*log, 1 + log
}

// Dim returns 2.
func (EntropyEpigraph) Dim() int { return 2 }

// Parameter returns 2.
func (EntropyEpigraph) Parameter() float64 { return 2 }

// Interior writes (1, 1).
func (EntropyEpigraph) Interior(dst []float64) { fill(dst, 1) }

// Contains reports whether x and ψ are positive.
func (c EntropyEpigraph) Contains(x []float64) bool {
	psi, _ := c.at(x)
	return positive(psi)
}

// Value returns f(x).
func (c EntropyEpigraph) Value(x []float64) float64 {
	psi, slope := c.at(x)
	if !positive(psi) {
		return math.Inf(1)
	}
	return 1 - slope - math.Log(psi)
}

// Gradient writes ∇f(x).
func (c EntropyEpigraph) Gradient(dst, x []float64) {
	psi, slope := c.at(x)
	dst[0], dst[1] = -1/psi, slope/psi-1/x[1]
}

// HessianProduct writes ∇²f(x)·v. With a = v₁/x and p = ∇ψᵀv/ψ, the Hessian is
// the sum of squares p² + (1 + x/ψ)a².
func (c EntropyEpigraph) HessianProduct(dst, x, v []float64) {
	psi, slope := c.at(x)
	normal := (v[0] - slope*v[1]) / psi / psi
	dst[0], dst[1] = normal, (1/psi+1/x[1])*(v[1]/x[1])-slope*normal
}

// InverseHessianProduct writes ∇²f(x)⁻¹·v.
func (c EntropyEpigraph) InverseHessianProduct(dst, x, v []float64) {
	psi, slope := c.at(x)
	dst[1] = (v[1] + slope*v[0]) * x[1] / (1/psi + 1/x[1])
	dst[0] = psi*v[0]*psi + slope*dst[1]
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (c EntropyEpigraph) ThirdDerivative(dst, x, u, v []float64) {
	psi, slope := c.at(x)
	pu, pv := (u[0]-slope*u[1])/psi, (v[0]-slope*v[1])/psi
	k, au, av := x[1]/psi, u[1]/x[1], v[1]/x[1]
	normal := (2*pu*pv + k*au*av) / psi
	dst[0], dst[1] = -normal, slope*normal-(k*(pu*av+pv*au)+(2+k)*au*av)/x[1]
}

// DualContains reports whether z₀ > 0.
func (EntropyEpigraph) DualContains(z []float64) bool { return positive(z[0]) && finite(z[1]) }

// ConjugateValue returns f*(z).
func (c EntropyEpigraph) ConjugateValue(z []float64) float64 {
	if !c.DualContains(z) {
		return math.Inf(1)
	}
	return entropyConjugate(z[0], z[1]) - math.Log(z[0]) - 1
}

// ConjugateGradient writes ∇f*(z).
func (EntropyEpigraph) ConjugateGradient(dst, z []float64) {
	x := entropyMaximiser(z[0], z[1])
	dst[0], dst[1] = -1/z[0]-x*math.Log(x), -x
}

// Support returns z₀·exp(−z₁/z₀ − 1) for z₀ > 0, and 0 for z₀ = 0 ≤ z₁.
func (c EntropyEpigraph) Support(z []float64) float64 {
	switch {
	case z[0] == 0 && z[1] >= 0:
		return 0
	case c.DualContains(z):
		return z[0] * math.Exp(-z[1]/z[0]-1)
	}
	return math.Inf(1)
}

// Recession writes the nearest direction with t ≥ 0 = x.
func (EntropyEpigraph) Recession(dst, d []float64) { upwards(dst, d) }

// upwards projects d on the ray of the first coordinate, the recession cone of
// the epigraph of a function that grows faster than linearly.
func upwards(dst, d []float64) {
	clear(dst)
	dst[0] = max(d[0], 0)
}

// entropyMaximiser returns the x that maximises log x − a·x·log x − b·x, for
// a > 0. There w = 1/(ax) solves w + log w = b/a + 1 − log a.
func entropyMaximiser(a, b float64) float64 { return 1 / (a * omega(b/a+1-math.Log(a))) }

// entropyConjugate returns the maximum of entropyMaximiser.
func entropyConjugate(a, b float64) float64 {
	x := entropyMaximiser(a, b)
	return math.Log(x) + a*x - 1
}

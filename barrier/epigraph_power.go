package barrier

import (
	"fmt"
	"math"
)

// PowerEpigraph is the [Domain] of the points (t, x) with t ≥ |x|ᵖ, for a finite
// p ≥ 1. Its barrier is −log(t^(2/p) − x²) − 2·log t, with ν = 4.
type PowerEpigraph struct{ P float64 }

func (c PowerEpigraph) String() string { return fmt.Sprintf("PowerEpigraph(%v)", c.P) }

// barrier returns the power-cone barrier of which f is the slice at (t, 1, x).
func (c PowerEpigraph) barrier() powerBarrier {
	return powerBarrier{alpha: []float64{1 / c.P, 1 - 1/c.P}, fixed: 2}
}

// spread returns (x₀, middle, x₁).
func spread(x []float64, middle float64) []float64 { return []float64{x[0], middle, x[1]} }

// Dim returns 2.
func (PowerEpigraph) Dim() int { return 2 }

// Parameter returns 4.
func (PowerEpigraph) Parameter() float64 { return 4 }

// Interior writes the central point.
func (c PowerEpigraph) Interior(dst []float64) { dst[0], dst[1] = math.Sqrt(2+2/c.P), 0 }

// Contains reports whether t > |x|ᵖ.
func (c PowerEpigraph) Contains(x []float64) bool { return c.barrier().contains(spread(x, 1)) }

// Value returns f(x).
func (c PowerEpigraph) Value(x []float64) float64 { return c.barrier().value(spread(x, 1)) }

// Gradient writes ∇f(x).
func (c PowerEpigraph) Gradient(dst, x []float64) {
	var full [3]float64
	c.barrier().gradient(full[:], spread(x, 1))
	dst[0], dst[1] = full[0], full[2]
}

// HessianProduct writes ∇²f(x)·v.
func (c PowerEpigraph) HessianProduct(dst, x, v []float64) {
	var full [3]float64
	c.barrier().hessian(full[:], spread(x, 1), spread(v, 0))
	dst[0], dst[1] = full[0], full[2]
}

// InverseHessianProduct writes ∇²f(x)⁻¹·v, by the elimination of the power cones.
func (c PowerEpigraph) InverseHessianProduct(dst, x, v []float64) {
	g, q := c.barrier().at(spread(x, 1))
	alpha, k, kappa := 1/c.P, 2/q, 2/(2-q)
	radial := kappa * x[1] * v[1]
	a := (x[0]*v[0] + alpha*radial) / (k*alpha*(1-alpha) + kappa*alpha*alpha + 2)
	dst[0], dst[1] = x[0]*a, (kappa*alpha*a-radial/k)*x[1]+g*g/k*v[1]
}

// ThirdDerivative writes ∇³f(x)[u, v].
func (c PowerEpigraph) ThirdDerivative(dst, x, u, v []float64) {
	var full [3]float64
	c.barrier().third(full[:], spread(x, 1), spread(u, 0), spread(v, 0))
	dst[0], dst[1] = full[0], full[2]
}

// DualContains reports whether z₀ > 0, or z₀ > |z₁| if p = 1.
func (c PowerEpigraph) DualContains(z []float64) bool {
	return positive(z[0]) && finite(z[1]) && (c.P > 1 || z[0] > math.Abs(z[1]))
}

// ConjugateValue returns f*(z).
func (c PowerEpigraph) ConjugateValue(z []float64) float64 {
	if !c.DualContains(z) {
		return math.Inf(1)
	}
	alpha, tau := 1/c.P, c.conjugateRoot(z)
	weight := 2 + 2*alpha
	return weight*(math.Log((weight+alpha*tau)/z[0])-1) + (1-alpha)*tau - math.Log1p(tau/2)
}

// ConjugateGradient writes ∇f*(z).
func (c PowerEpigraph) ConjugateGradient(dst, z []float64) {
	alpha, tau := 1/c.P, c.conjugateRoot(z)
	t := (2 + alpha*(2+tau)) / z[0]
	g := math.Pow(t, alpha)
	dst[0], dst[1] = -t, z[1]*g*g/2
	if tau > 0 {
		dst[1] = math.Copysign(g/math.Sqrt(1+2/tau), z[1])
	}
}

// conjugateRoot returns τ = −z₁x at the point where −∇f = z. With α = 1/p, that
// point has t = (2 + 2α + ατ)/z₀ and τ(τ + 2) = (z₁·t^α)².
func (c PowerEpigraph) conjugateRoot(z []float64) float64 {
	alpha := 1 / c.P
	target := math.Log(math.Abs(z[1]) * math.Pow(alpha/z[0], alpha))
	if target < math.Log(epsilon) {
		return 0
	}
	offset := 2 + 2*c.P
	return math.Exp(increasingRoot(min(2*target, target), func(u float64) (value, slope float64) {
		s := math.Exp(-u)
		return (1-alpha)*u + math.Log1p(2*s)/2 - alpha*math.Log1p(offset*s) - target,
			(1 - alpha) - s/(1+2*s) + alpha*offset*s/(1+offset*s)
	}))
}

// Support returns (p − 1)·z₀·|z₁/(p·z₀)|^(p/(p−1)) for z₀ > 0. For p = 1 it is 0
// on z₀ ≥ |z₁|.
func (c PowerEpigraph) Support(z []float64) float64 {
	switch b := math.Abs(z[1]); {
	case z[0] >= b && (b == 0 || c.P == 1):
		return 0
	case c.DualContains(z):
		return (c.P - 1) * z[0] * math.Pow(b/(c.P*z[0]), c.P/(c.P-1))
	}
	return math.Inf(1)
}

// Recession writes the nearest direction with t ≥ 0 = x. For p = 1, where the
// domain is a cone, it raises t to |x|.
func (c PowerEpigraph) Recession(dst, d []float64) {
	if upwards(dst, d); c.P == 1 {
		dst[0], dst[1] = max(d[0], math.Abs(d[1])), d[1]
	}
}

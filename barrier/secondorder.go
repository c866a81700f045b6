package barrier

import (
	"fmt"
	"math"
)

// SecondOrder is the cone t ≥ ‖w‖ of the points x = (t, w) of the given
// dimension. With J = diag(1, −1, …, −1) and q = xᵀJx = t² − ‖w‖², its barrier
// is −log q and ν = 2. It is its own dual.
type SecondOrder int

func (c SecondOrder) String() string { return fmt.Sprintf("SecondOrder(%d)", int(c)) }

// Dim returns the dimension, t included.
func (c SecondOrder) Dim() int { return int(c) }

// Parameter returns 2, or 0 for the cone of dimension 0.
func (c SecondOrder) Parameter() float64 { return float64(c.Rank()) }

// Interior writes (√2, 0).
func (c SecondOrder) Interior(dst []float64) {
	if c.Identity(dst); c > 0 {
		dst[0] = math.Sqrt2
	}
}

// Contains reports whether t > ‖w‖.
func (c SecondOrder) Contains(x []float64) bool { return c == 0 || positive(x[0]-norm(x[1:])) }

// Value returns −log q.
func (c SecondOrder) Value(x []float64) float64 {
	if c == 0 {
		return 0
	}
	r := norm(x[1:])
	if !positive(x[0] - r) {
		return math.Inf(1)
	}
	return -math.Log(x[0]-r) - math.Log(x[0]+r)
}

// Gradient writes −2Jx/q.
func (c SecondOrder) Gradient(dst, x []float64) {
	if c == 0 {
		return
	}
	k := 2 / determinant(x)
	for i, xi := range x {
		dst[i] = k * xi
	}
	dst[0] = -dst[0]
}

// HessianProduct writes (2/q)·J(2px − v), where p = xᵀJv/q.
func (c SecondOrder) HessianProduct(dst, x, v []float64) {
	if c == 0 {
		return
	}
	k := 2 / determinant(x)
	twiceP := k * lorentz(x, v)
	for i, xi := range x {
		dst[i] = k * (v[i] - twiceP*xi)
	}
	dst[0] = -dst[0]
}

// InverseHessianProduct writes P(x)·v/2.
func (c SecondOrder) InverseHessianProduct(dst, x, v []float64) {
	c.Quadratic(dst, x, v)
	for i := range dst {
		dst[i] /= 2
	}
}

// ThirdDerivative writes (4/q)·J(bu + av + (uᵀJv/q − 4ab)x), where a = xᵀJu/q
// and b = xᵀJv/q.
func (c SecondOrder) ThirdDerivative(dst, x, u, v []float64) {
	if c == 0 {
		return
	}
	k := 1 / determinant(x)
	a, b := k*lorentz(x, u), k*lorentz(x, v)
	s := k*lorentz(u, v) - 4*a*b
	for i, xi := range x {
		dst[i] = -4 * k * (b*u[i] + a*v[i] + s*xi)
	}
	dst[0] = -dst[0]
}

// DualContains is Contains.
func (c SecondOrder) DualContains(z []float64) bool { return c.Contains(z) }

// ConjugateValue returns f(z) − 2 + log 4.
func (c SecondOrder) ConjugateValue(z []float64) float64 {
	return c.Value(z) + c.Parameter()*(math.Ln2-1)
}

// ConjugateGradient is Gradient.
func (c SecondOrder) ConjugateGradient(dst, z []float64) { c.Gradient(dst, z) }

// Rank returns 2, or 0 for the cone of dimension 0.
func (c SecondOrder) Rank() int { return 2 * min(int(c), 1) }

// Identity writes (1, 0).
func (c SecondOrder) Identity(dst []float64) {
	if clear(dst); c > 0 {
		dst[0] = 1
	}
}

// Product writes (xᵀy, x₀y₁ + y₀x₁, x₀y₂ + y₀x₂, …).
func (c SecondOrder) Product(dst, x, y []float64) {
	if c == 0 {
		return
	}
	for i, xi := range x {
		dst[i] = x[0]*y[i] + y[0]*xi
	}
	dst[0] = dot(x, y)
}

// Eigenvalues writes t − ‖w‖ and t + ‖w‖.
func (c SecondOrder) Eigenvalues(dst, x []float64) {
	if c > 0 {
		r := norm(x[1:])
		dst[0], dst[1] = x[0]-r, x[0]+r
	}
}

// Spectral writes Σ g(t ± ‖w‖)·(1, ±w/‖w‖)/2.
func (c SecondOrder) Spectral(dst, x []float64, g func(float64) float64) {
	if c == 0 {
		return
	}
	r := norm(x[1:])
	low, high := g(x[0]-r), g(x[0]+r)
	slope := 0.0
	if r > 0 {
		slope = (high - low) / (2 * r)
	}
	for i, xi := range x {
		dst[i] = slope * xi
	}
	dst[0] = (low + high) / 2
}

// Quadratic writes 2(xᵀv)x − qJv.
func (c SecondOrder) Quadratic(dst, x, v []float64) {
	if c == 0 {
		return
	}
	q, k := determinant(x), 2*dot(x, v)
	for i, xi := range x {
		dst[i] = k*xi + q*v[i]
	}
	dst[0] = k*x[0] - q*v[0]
}

// determinant returns xᵀJx, factored so that its sign agrees with Contains.
func determinant(x []float64) float64 {
	r := norm(x[1:])
	return (x[0] - r) * (x[0] + r)
}

// lorentz returns xᵀJy.
func lorentz(x, y []float64) float64 { return x[0]*y[0] - dot(x[1:], y[1:]) }

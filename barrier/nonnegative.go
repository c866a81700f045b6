package barrier

import (
	"fmt"
	"math"
)

// Nonnegative is the orthant x ≥ 0 of the given dimension n, with the barrier
// −Σ log xᵢ and ν = n. It is its own dual.
type Nonnegative int

func (c Nonnegative) String() string { return fmt.Sprintf("Nonnegative(%d)", int(c)) }

// Dim returns n.
func (c Nonnegative) Dim() int { return int(c) }

// Parameter returns n.
func (c Nonnegative) Parameter() float64 { return float64(c) }

// Interior writes ones.
func (c Nonnegative) Interior(dst []float64) { c.Identity(dst) }

// Contains reports whether x > 0.
func (Nonnegative) Contains(x []float64) bool { return allPositive(x) }

// Value returns −Σ log xᵢ.
func (Nonnegative) Value(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		if !positive(v) {
			return math.Inf(1)
		}
		sum -= math.Log(v)
	}
	return sum
}

// Gradient writes −1/x.
func (Nonnegative) Gradient(dst, x []float64) {
	for i, xi := range x {
		dst[i] = -1 / xi
	}
}

// HessianProduct writes v/x².
func (Nonnegative) HessianProduct(dst, x, v []float64) {
	for i, xi := range x {
		dst[i] = v[i] / xi / xi
	}
}

// InverseHessianProduct writes x²v.
func (c Nonnegative) InverseHessianProduct(dst, x, v []float64) { c.Quadratic(dst, x, v) }

// ThirdDerivative writes −2uv/x³.
func (Nonnegative) ThirdDerivative(dst, x, u, v []float64) {
	for i, xi := range x {
		r := 1 / xi
		dst[i] = -2 * (u[i] * r) * (v[i] * r) * r
	}
}

// DualContains reports whether z > 0.
func (c Nonnegative) DualContains(z []float64) bool { return c.Contains(z) }

// ConjugateValue returns f(z) − n.
func (c Nonnegative) ConjugateValue(z []float64) float64 { return c.Value(z) - c.Parameter() }

// ConjugateGradient writes −1/z.
func (c Nonnegative) ConjugateGradient(dst, z []float64) { c.Gradient(dst, z) }

// Rank returns n.
func (c Nonnegative) Rank() int { return int(c) }

// Identity writes ones.
func (Nonnegative) Identity(dst []float64) { fill(dst, 1) }

// Product writes the entrywise product.
func (Nonnegative) Product(dst, x, y []float64) {
	for i, xi := range x {
		dst[i] = xi * y[i]
	}
}

// Eigenvalues writes x.
func (Nonnegative) Eigenvalues(dst, x []float64) { copy(dst, x) }

// Spectral writes g of each entry.
func (Nonnegative) Spectral(dst, x []float64, g func(float64) float64) {
	for i, xi := range x {
		dst[i] = g(xi)
	}
}

// Quadratic writes x²v.
func (Nonnegative) Quadratic(dst, x, v []float64) {
	for i, xi := range x {
		dst[i] = xi * v[i] * xi
	}
}

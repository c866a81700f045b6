package barrier_test

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/barrier"
)

// maxNorm is the cone t ≥ |wᵢ| of the points (t, w₁, …, wₙ), with the barrier
// (n − 1)·log t − Σ log(t − wᵢ) − Σ log(t + wᵢ). It has only the small interface.
type maxNorm struct{ n int }

func (c maxNorm) Dim() int           { return c.n + 1 }
func (c maxNorm) Parameter() float64 { return float64(c.n + 1) }

func (maxNorm) Interior(dst []float64) {
	clear(dst)
	dst[0] = 1
}

func (c maxNorm) Contains(x []float64) bool { return c.Value(x) < math.Inf(1) }

func (c maxNorm) Value(x []float64) float64 {
	sum := float64(c.n-1) * math.Log(x[0])
	for _, w := range x[1:] {
		if !(x[0] > math.Abs(w)) {
			return math.Inf(1)
		}
		sum -= math.Log(x[0]-w) + math.Log(x[0]+w)
	}
	return sum
}

func (c maxNorm) Gradient(dst, x []float64) {
	dst[0] = float64(c.n-1) / x[0]
	for i := 1; i <= c.n; i++ {
		below, above := 1/(x[0]-x[i]), 1/(x[0]+x[i])
		dst[0] -= below + above
		dst[i] = below - above
	}
}

func (c maxNorm) HessianProduct(dst, x, v []float64) {
	dst[0] = -float64(c.n-1) * v[0] / (x[0] * x[0])
	for i := 1; i <= c.n; i++ {
		below := (v[0] - v[i]) / ((x[0] - x[i]) * (x[0] - x[i]))
		above := (v[0] + v[i]) / ((x[0] + x[i]) * (x[0] + x[i]))
		dst[0] += below + above
		dst[i] = above - below
	}
}

// Complete finds the dual of a cone that knows only its own barrier. The dual of
// the maximum norm is the sum of magnitudes.
func ExampleComplete() {
	cone := barrier.Complete(maxNorm{2})
	fmt.Println(barrier.Validate(cone))
	fmt.Println(cone.DualContains([]float64{3.001, 1, -2}))
	fmt.Println(cone.DualContains([]float64{2.999, 1, -2}))
	// Output:
	// <nil>
	// true
	// false
}

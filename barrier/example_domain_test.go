package barrier_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
)

// ball is the set ‖x‖ ≤ 1 of the given dimension, with the barrier −log(1 − ‖x‖²).
type ball int

func (b ball) Dim() int                  { return int(b) }
func (ball) Parameter() float64          { return 1 }
func (ball) Interior(dst []float64)      { clear(dst) }
func (ball) room(x []float64) float64    { return 1 - floats.Dot(x, x) }
func (b ball) Contains(x []float64) bool { return b.room(x) > 0 }
func (b ball) Value(x []float64) float64 { return -math.Log(max(b.room(x), 0)) }
func (b ball) Gradient(dst, x []float64) { floats.ScaleTo(dst, 2/b.room(x), x) }

func (b ball) HessianProduct(dst, x, v []float64) {
	k := 2 / b.room(x)
	floats.AddScaled(floats.ScaleTo(dst, k, v), k*k*floats.Dot(x, v), x)
}

func (ball) Support(z []float64) float64 { return floats.Norm(z, 2) }
func (ball) Recession(dst, _ []float64)  { clear(dst) }
func (ball) DualContains([]float64) bool { return true }

func (b ball) ConjugateValue(z []float64) float64 {
	root := math.Hypot(1, b.Support(z))
	return root - 1 + math.Log(2/(1+root))
}

func (b ball) ConjugateGradient(dst, z []float64) {
	floats.ScaleTo(dst, 1/(1+math.Hypot(1, b.Support(z))), z)
}

// The minimiser of t·cᵀx + f(x) is −∇f*(tc). It is within ν/t of the least cᵀx
// over the domain, which is −Support(c).
func ExampleDomain() {
	var d barrier.Domain = ball(2)
	fmt.Println(barrier.Validate(d))
	c, x := []float64{3, 4}, make([]float64, 2)
	d.ConjugateGradient(x, []float64{1000 * c[0], 1000 * c[1]})
	fmt.Printf("%.3f %.3f\n", -floats.Dot(c, x), -d.Support(c))
	// Output:
	// <nil>
	// -4.999 -5.000
}

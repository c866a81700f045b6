package dikin_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
)

// sorted is the cone x₁ ≥ x₂ ≥ … ≥ xₙ ≥ 0, with the barrier −Σ log(xᵢ − xᵢ₊₁).
// It has only the methods of barrier.Cone.
type sorted int

func (c sorted) Dim() int           { return int(c) }
func (c sorted) Parameter() float64 { return float64(c) }

// drop returns xᵢ − xᵢ₊₁, with 0 after the last element.
func drop(x []float64, i int) float64 {
	if i+1 == len(x) {
		return x[i]
	}
	return x[i] - x[i+1]
}

// sumOverDrops writes the sum of the gradients of the drops, each with a weight.
func sumOverDrops(dst []float64, weight func(i int) float64) {
	before := 0.0
	for i := range dst {
		w := weight(i)
		dst[i], before = w-before, w
	}
}

func (c sorted) Interior(dst []float64) {
	for i := range dst {
		dst[i] = float64(len(dst) - i)
	}
}

func (c sorted) Contains(x []float64) bool {
	for i := range x {
		if !(drop(x, i) > 0) {
			return false
		}
	}
	return true
}

func (c sorted) Value(x []float64) (sum float64) {
	for i := range x {
		sum -= math.Log(drop(x, i))
	}
	return sum
}

func (c sorted) Gradient(dst, x []float64) {
	sumOverDrops(dst, func(i int) float64 { return -1 / drop(x, i) })
}

func (c sorted) HessianProduct(dst, x, v []float64) {
	sumOverDrops(dst, func(i int) float64 { return drop(v, i) / (drop(x, i) * drop(x, i)) })
}

// A cone of one's own needs only the small barrier interface. This finds the
// decreasing sequence nearest to (5, 2, 4, 1).
func ExampleSolve_ownCone() {
	problem := &dikin.Problem{
		P:     mat.NewDiagDense(4, []float64{1, 1, 1, 1}),
		C:     []float64{-5, -2, -4, -1},
		A:     mat.NewDiagDense(4, []float64{-1, -1, -1, -1}),
		B:     make([]float64, 4),
		Cones: []barrier.Cone{sorted(4)},
	}
	solution, err := dikin.Solve(context.Background(), problem, dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f\n", solution.Status, solution.X)
	// Output: optimal: [5.0000 3.0000 3.0000 1.0000]
}

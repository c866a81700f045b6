package kernel_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/kernel"
)

// lens maximises x + y subject to x ≥ 0, ‖(x, y)‖ ≤ 1 and [[1, y], [y, 0.36]] ⪰ 0.
func lens() *conic.Problem {
	return &conic.Problem{
		Maximise: true,
		C:        []float64{1, 1},
		A: mat.NewDense(7, 2, []float64{
			-1, 0,
			0, 0, -1, 0, 0, -1,
			0, 0, 0, -math.Sqrt2, 0, 0,
		}),
		B:     []float64{0, 1, 0, 0, 1, 0, 0.36},
		Cones: []barrier.Cone{barrier.Nonnegative(1), barrier.SecondOrder(3), barrier.PSD(2)},
	}
}

func Example() {
	solution, err := kernel.Method{}.Solve(context.Background(), lens(), ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f at %.4f\n", solution.Status, solution.Objective, solution.X)
	// Output: optimal: 1.4000 at [0.8000 0.6000]
}

// The theory mode takes the step of the complexity analysis.
func ExampleMethod_theory() {
	method := kernel.Method{Function: kernel.Exponential{P: 1, Q: 1}, Update: 0.9, Threshold: 1, Theory: true}
	solution, err := method.Solve(context.Background(), lens(), ipm.Settings{Tolerance: 1e-5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f\n", solution.Status, solution.Objective)
	// Output: optimal: 1.400
}

// hyperbolic is the kernel ψ(t) = (t² − 1)/2 + (sinh(1/t) − sinh 1)/cosh 1.
type hyperbolic struct{}

func (hyperbolic) Value(t float64) float64 {
	return (t*t-1)/2 + (math.Sinh(1/t)-math.Sinh(1))/math.Cosh(1)
}

func (hyperbolic) Derivative(t float64) float64 {
	return t - math.Cosh(1/t)/(t*t*math.Cosh(1))
}

// A kernel of the caller's own needs its value and its derivative.
func ExampleFunction() {
	solution, err := kernel.Method{Function: hyperbolic{}}.Solve(context.Background(), lens(), ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f\n", solution.Status, solution.Objective)
	// Output: optimal: 1.4000
}

package lifting_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/lifting"
)

// This finds the point of the plane w₁ + 4w₂ + 9w₃ = 36 that is shortest in the
// 3-norm. By Hölder's inequality it is (1, 2, 3), of length ∛36.
func Example_pNorm() {
	problem := &conic.Problem{
		C: []float64{1, 0, 0, 0}, // the variables are t and w
		A: mat.NewDense(5, 4, []float64{
			0, 1, 4, 9,
			-1, 0, 0, 0,
			0, -1, 0, 0,
			0, 0, -1, 0,
			0, 0, 0, -1,
		}),
		B:     []float64{36, 0, 0, 0, 0},
		Cones: []barrier.Cone{barrier.Zero(1), barrier.PNorm{P: 3, NormDim: 3}},
	}
	solution, err := lifting.Method{}.Solve(context.Background(), problem, ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: length %.5f at %.2f\n", solution.Status, solution.Objective, solution.X[1:])
	// Output: optimal: length 3.30193 at [1.00 2.00 3.00]
}

// production maximises the output z ≤ x^¼·y^¾ for the budget 16x + 3y = 64, over the
// power cone with the paper's barrier. Each input gets its exponent's share of the budget.
func production() *conic.Problem {
	return &conic.Problem{
		Maximise: true,
		C:        []float64{0, 0, 1},
		A: mat.NewDense(4, 3, []float64{
			16, 3, 0,
			-1, 0, 0,
			0, -1, 0,
			0, 0, -1,
		}),
		B:     []float64{64, 0, 0, 0},
		Cones: []barrier.Cone{barrier.Zero(1), barrier.NesterovPower{Alpha: 0.25}},
	}
}

func Example_powerCone() {
	solution, err := lifting.Method{}.Solve(context.Background(), production(), ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.5f from %.1f\n", solution.Status, solution.Objective, solution.X[:2])
	// Output: optimal: 8.00000 from [1.0 16.0]
}

// The theory mode takes the steps of the complexity analysis.
func ExampleMethod_theory() {
	solution, err := lifting.Method{Theory: true}.Solve(context.Background(), production(), ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.5f\n", solution.Status, solution.Objective)
	// Output: optimal: 8.00000
}

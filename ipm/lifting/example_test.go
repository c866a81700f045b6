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

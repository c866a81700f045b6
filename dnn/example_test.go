package dnn_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/dnn"
)

// The least of ⟨C, Y⟩ with trace 1 would be the least eigenvalue of C, which is −1.
// The signs rule its eigenvector out.
func ExampleSolve() {
	program := &dnn.Program{
		C: mat.NewDense(3, 3, []float64{
			2, 3, 0,
			3, 2, 0,
			0, 0, 4,
		}),
		Equalities: []dnn.Equality{{Terms: []dnn.Term{
			{I: 0, J: 0, Coefficient: 1}, {I: 1, J: 1, Coefficient: 1}, {I: 2, J: 2, Coefficient: 1},
		}, Value: 1}},
		Zeros: [][2]int{{0, 2}},
	}
	result, err := dnn.Solve(context.Background(), program, dnn.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: no feasible Y is below %.5f\n", result.Status, result.LowerBound)
	// Output:
	// optimal: no feasible Y is below 2.00000
}

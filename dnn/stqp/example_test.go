package stqp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/dnn"
	"github.com/dikin-solver/dikin/dnn/stqp"
)

// This form has a local minimum of 2 at the last vertex. The bound shows that the
// other one is global.
func ExampleSolve() {
	q := mat.NewDense(3, 3, []float64{
		4, -1, 5,
		-1, 2, 5,
		5, 5, 2,
	})
	result, err := stqp.Solve(context.Background(), q, dnn.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.3f\n", result.Point)
	fmt.Printf("%.5f ≤ minimum ≤ %.5f\n", result.LowerBound, result.UpperBound)
	// Output:
	// x = [0.375 0.625 0.000]
	// 0.87500 ≤ minimum ≤ 0.87500
}

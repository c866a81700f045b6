package dikin_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
)

// Trace the efficient frontier of two assets: minimise ½xᵀΣx − appetite·μᵀx over the
// weights x ≥ 0 that sum to 1.
func ExampleSolver() {
	problem := &dikin.Problem{
		P:     mat.NewSymDense(2, []float64{1, 0.5, 0.5, 4}),
		A:     mat.NewDense(3, 2, []float64{1, 1, -1, 0, 0, -1}),
		B:     []float64{1, 0, 0},
		Cones: []barrier.Cone{barrier.Zero(1), barrier.Nonnegative(2)},
	}
	var solver dikin.Solver
	for _, appetite := range []float64{0.5, 1, 1.5} {
		problem.C = []float64{-appetite * 1, -appetite * 2}
		solution, err := solver.Solve(context.Background(), problem, dikin.Settings{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.3f\n", solution.X)
	}
	fmt.Println("analyses:", solver.Analyses())
	// Output:
	// [0.750 0.250]
	// [0.625 0.375]
	// [0.500 0.500]
	// analyses: 1
}

// An observer sees every iterate, and can end the solve through the context.
func ExampleSettings_observer() {
	problem := &dikin.Problem{
		C:     []float64{1, 1},
		A:     mat.NewDense(3, 2, []float64{0, 0, -1, 0, 0, -1}),
		B:     []float64{1, 0, 0},
		Cones: []barrier.Cone{barrier.SecondOrder(3)},
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	solution, err := dikin.Solve(ctx, problem, dikin.Settings{Observer: func(it dikin.Iterate) {
		if it.Iteration == 2 {
			cancel()
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, "after", solution.Iterations, "iterations")
	// Output: interrupted after 2 iterations
}

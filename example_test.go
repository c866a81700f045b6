package dikin_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
)

// Minimise x² + y² − 3x − y subject to x + y = 1 and x ≤ 0.75.
func ExampleSolve() {
	a := sparse.NewDOK(2, 2)
	a.Set(0, 0, 1)
	a.Set(0, 1, 1)
	a.Set(1, 0, 1)
	problem := &dikin.Problem{
		P:     mat.NewDiagDense(2, []float64{2, 2}),
		C:     []float64{-3, -1},
		A:     a,
		B:     []float64{1, 0.75},
		Cones: []barrier.Cone{barrier.Zero(1), barrier.Nonnegative(1)},
	}
	solution, err := dikin.Solve(context.Background(), problem, dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f at %.4f\n", solution.Status, solution.Objective, solution.X)
	// Output: optimal: -1.8750 at [0.7500 0.2500]
}

// The largest eigenvalue of M = [2 1; 1 3] is the least t with t·I − M ⪰ 0. The
// rows hold the entries 11, 12 and 22, the one off the diagonal times √2.
func ExampleSolve_semidefinite() {
	problem := &dikin.Problem{
		C:     []float64{1},
		A:     mat.NewDense(3, 1, []float64{-1, 0, -1}),
		B:     []float64{-2, -math.Sqrt2, -3},
		Cones: []barrier.Cone{barrier.PSD(2)},
	}
	solution, err := dikin.Solve(context.Background(), problem, dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.6f\n", solution.Status, solution.Objective)
	// Output: optimal: 3.618034
}

// No x has both x ≤ 1 and x ≥ 2. The certificate Z holds the multipliers that
// add the two up to 0 ≤ −1.
func ExampleSolve_infeasible() {
	problem := &dikin.Problem{
		C:     []float64{0},
		A:     mat.NewDense(2, 1, []float64{1, -1}),
		B:     []float64{1, -2},
		Cones: []barrier.Cone{barrier.Nonnegative(2)},
	}
	solution, err := dikin.Solve(context.Background(), problem, dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f\n", solution.Status, solution.Z)
	// Output: primal_infeasible: [1.0000 1.0000]
}

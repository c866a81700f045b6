package augmented_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/augmented"
)

// Maximise x + y on the disc ‖(x, y)‖ ≤ 1 with y ≤ 0.6.
func ExampleMethod() {
	problem := &conic.Problem{
		Maximise: true,
		C:        []float64{1, 1},
		A:        mat.NewDense(4, 2, []float64{0, 1, 0, 0, -1, 0, 0, -1}),
		B:        []float64{0.6, 1, 0, 0},
		Cones:    []barrier.Cone{barrier.Nonnegative(1), barrier.SecondOrder(3)},
	}
	solution, err := augmented.Method{}.Solve(context.Background(), problem, ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f at %.4f\n", solution.Status, solution.Objective, solution.X)
	// Output: optimal: 1.4000 at [0.8000 0.6000]
}

// Minimise ½(4x² + y²) − log x − log y by damped Newton steps.
func ExampleCentre() {
	q, cones := mat.NewDiagDense(2, []float64{4, 1}), []barrier.Cone{barrier.Nonnegative(2)}
	x, _, err := augmented.Centre(context.Background(), q, cones, augmented.Settings{DampedNewton: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [0.5000 1.0000]
}

// Minimise ½(2x² + y²) − log x − log y subject to y = 4x.
func ExampleConstrainedCentre() {
	q, a := mat.NewDiagDense(2, []float64{2, 1}), mat.NewDense(1, 2, []float64{4, -1})
	x, _, err := augmented.ConstrainedCentre(context.Background(), q, a, []barrier.Cone{barrier.Nonnegative(2)}, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [0.3333 1.3333]
}

// The plane x = slope·t meets the inside of the cone ‖(x, y)‖ ≤ t if slope < 1.
func ExampleConicFeasible() {
	for _, slope := range []float64{0.75, 2} {
		a := mat.NewDense(1, 3, []float64{slope, -1, 0})
		x, _, err := augmented.ConicFeasible(context.Background(), a, []barrier.Cone{barrier.SecondOrder(3)}, augmented.Settings{})
		switch {
		case errors.Is(err, augmented.ErrNoCentre):
			fmt.Println("no interior point")
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Printf("x/t = %.2f, inside: %t\n", x[1]/x[0], math.Hypot(x[1], x[2]) < x[0])
		}
	}
	// Output:
	// x/t = 0.75, inside: true
	// no interior point
}

// Find a positive definite matrix with X₁₁ = 1 and X₁₂ = 3.
func ExampleAffineFeasible() {
	a := mat.NewDense(2, 3, []float64{1, 0, 0, 0, 1 / math.Sqrt2, 0})
	x, _, err := augmented.AffineFeasible(context.Background(), a, []float64{1, 3}, []barrier.Cone{barrier.PSD(2)}, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("X₁₁ = %.4f, X₁₂ = %.4f, X₂₂ > 9: %t\n", x[0], x[1]/math.Sqrt2, x[2] > 9)
	// Output: X₁₁ = 1.0000, X₁₂ = 3.0000, X₂₂ > 9: true
}

// Make a matrix doubly stochastic.
func ExampleScaleMatrix() {
	q := mat.NewDense(2, 2, []float64{3, 100, 100, 30000})
	x, _, err := augmented.ScaleMatrix(context.Background(), q, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	q.Apply(func(i, j int, entry float64) float64 { return x[i] * entry * x[j] }, q)
	fmt.Printf("%.4f\n", mat.Formatted(q))
	// Output:
	// ⎡0.7500  0.2500⎤
	// ⎣0.2500  0.7500⎦
}

// This Q has no scaling, as Q·(1, 1) = 0.
func ExampleScaleRegularised() {
	q := mat.NewSymDense(2, []float64{1, -1, -1, 1})
	x, _, err := augmented.ScaleRegularised(context.Background(), q, 0.005, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [10.0000 10.0000]
}

func ExampleScaleByDuality() {
	q := mat.NewSymDense(2, []float64{1, -0.9999, -0.9999, 1})
	x, _, err := augmented.ScaleByDuality(context.Background(), q, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [100.0000 100.0000]
}

// Find the direction in the unit disc that lies deepest inside x > 0 and x + y > 0.
func ExampleCentreOfCuts() {
	b, g := mat.NewDiagDense(2, []float64{1, 1}), mat.NewDense(2, 2, []float64{1, 1, 0, 1})
	x, _, err := augmented.CentreOfCuts(context.Background(), b, g, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f°\n", math.Atan2(x[1], x[0])*180/math.Pi)
	// Output: 22.50°
}

// For one matrix A the solution is A⁻¹/√2.
func ExampleScaleByCongruences() {
	a := []mat.Matrix{mat.NewSymDense(2, []float64{2, 1, 1, 1})}
	x, _, err := augmented.ScaleByCongruences(context.Background(), a, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", mat.Formatted(x))
	// Output:
	// ⎡ 0.7071  -0.7071⎤
	// ⎣-0.7071   1.4142⎦
}

// For one matrix A of order n the solution is A⁻¹/√(2n).
func ExampleScaleByTraces() {
	a := []mat.Matrix{mat.NewSymDense(2, []float64{2, 1, 1, 1})}
	x, _, err := augmented.ScaleByTraces(context.Background(), a, augmented.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", mat.Formatted(x))
	// Output:
	// ⎡ 0.5000  -0.5000⎤
	// ⎣-0.5000   1.0000⎦
}

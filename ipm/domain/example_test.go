package domain_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/domain"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func solve(p *conic.Problem) *conic.Solution {
	return must(domain.Method{}.Solve(context.Background(), p, ipm.Settings{}))
}

// This maximises x subject to eˣ ≤ t ≤ 2. The dual objective includes the support
// function of the epigraph, so the two objectives bracket the optimum log 2.
func Example() {
	solution := solve(&conic.Problem{
		Maximise: true,
		C:        []float64{0, 1}, // t and x
		A: mat.NewDense(3, 2, []float64{
			-1, 0,
			0, -1,
			1, 0,
		}),
		B:     []float64{0, 0, 2},
		Cones: []barrier.Cone{barrier.ExpEpigraph{}, barrier.Nonnegative(1)},
	})
	fmt.Printf("%v: %.6f and %.6f\n", solution.Status, solution.Objective, solution.DualObjective)
	// Output: optimal: 0.693147 and 0.693147
}

// No x has eˣ ≤ x. The proof is a z with Aᵀz = 0 and bᵀz + Support(z) = −1.
func Example_infeasible() {
	solution := solve(&conic.Problem{
		C: []float64{0}, A: mat.NewDense(2, 1, []float64{-1, -1}), B: []float64{0, 0},
		Cones: []barrier.Cone{barrier.ExpEpigraph{}},
	})
	fmt.Printf("%v: z = %.4f with the support %.4f\n", solution.Status, solution.Z, barrier.ExpEpigraph{}.Support(solution.Z))
	// Output: primal_infeasible: z = [1.0000 -1.0000] with the support -1.0000
}

// This finds the least tr Z with Z ⪰ UUᵀ, for U = [1 2; 3 u].
func Example_matrixEpigraph() {
	solution := solve(&conic.Problem{
		C: []float64{1, 0, 1, 0}, // Z₁₁, √2·Z₁₂, Z₂₂ and u
		A: mat.NewDense(7, 4, []float64{
			-1, 0, 0, 0,
			0, -1, 0, 0,
			0, 0, -1, 0,
			0, 0, 0, 0,
			0, 0, 0, 0,
			0, 0, 0, 0,
			0, 0, 0, -1,
		}),
		B:     []float64{0, 0, 0, 1, 2, 3, 0},
		Cones: []barrier.Cone{barrier.MatrixEpigraph{Rows: 2, Cols: 2}},
	})
	fmt.Printf("%v: %.4f\n", solution.Status, solution.Objective)
	// Output: optimal: 14.0000
}

// This finds the state X = [p iy; −iy 1 − p] of a qubit that has the greatest
// entropy for y = 0.3.
func Example_quantumEntropy() {
	solution := solve(&conic.Problem{
		C: []float64{1, 0}, // t and p
		A: mat.NewDense(5, 2, []float64{
			-1, 0,
			0, -1,
			0, 0,
			0, 1,
			0, 0,
		}),
		B:     []float64{0, 0, 0, 1, 0.3 * math.Sqrt2},
		Cones: []barrier.Cone{barrier.QuantumEntropy{Order: 2, Hermitian: true}},
	})
	fmt.Printf("%v: the entropy is %.4f at p = %.3f\n", solution.Status, -solution.Objective, solution.X[1])
	// Output: optimal: the entropy is 0.5004 at p = 0.500
}

// This maximises x + y subject to 2|x|³ + e^(y − 1) ≤ 7.
func ExampleProgram() {
	x := domain.Affine{Coefficients: map[int]float64{0: 1}}
	yLessOne := domain.Affine{Coefficients: map[int]float64{1: 1}, Constant: -1}
	program := domain.Program{
		Variables: 2,
		Objective: domain.Sum{Affine: domain.Affine{Coefficients: map[int]float64{0: -1, 1: -1}}},
		Inequalities: []domain.Sum{{
			Terms: []domain.Term{
				{Weight: 2, Epigraph: barrier.PowerEpigraph{P: 3}, Argument: x},
				{Weight: 1, Epigraph: barrier.ExpEpigraph{}, Argument: yLessOne},
			},
			Affine: domain.Affine{Constant: -7},
		}},
	}
	solution := solve(must(program.Problem()))
	fmt.Printf("%v: %.3f\n", solution.Status, solution.X[:2])
	// Output: optimal: [0.942 2.673]
}

// This finds the open box of volume 4 that has the least surface.
func ExampleGeometric() {
	const width, depth, height = 0, 1, 2
	program := domain.Geometric{
		Variables: 3,
		Objective: domain.Posynomial{
			{Coefficient: 1, Exponents: map[int]float64{width: 1, depth: 1}},
			{Coefficient: 2, Exponents: map[int]float64{width: 1, height: 1}},
			{Coefficient: 2, Exponents: map[int]float64{depth: 1, height: 1}},
		},
		Equalities: []domain.Monomial{{Coefficient: 1.0 / 4, Exponents: map[int]float64{width: 1, depth: 1, height: 1}}},
	}
	sides, surface, err := program.Point(solve(must(program.Problem())))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f has the surface %.3f\n", sides, surface)
	// Output: [2.000 2.000 1.000] has the surface 12.000
}

// This finds the die of greatest entropy whose mean is 4.5.
func ExampleEntropy() {
	total := domain.Affine{Coefficients: map[int]float64{}, Constant: -1}
	mean := domain.Affine{Coefficients: map[int]float64{}, Constant: -4.5}
	for face := range 6 {
		total.Coefficients[face], mean.Coefficients[face] = 1, float64(face+1)
	}
	program := domain.Entropy{Prior: []float64{1, 1, 1, 1, 1, 1}, Equalities: []domain.Affine{total, mean}}
	fmt.Printf("%.3f\n", solve(must(program.Problem())).X[:6])
	// Output: [0.054 0.079 0.114 0.165 0.240 0.347]
}

// This completes [4 2 6; 6 3 9; 2 ? 3] to the matrix of rank 1.
func ExampleNuclearNorm() {
	seen := mat.NewDense(8, 9, nil)
	for k, entry := range []int{0, 1, 2, 3, 4, 5, 6, 8} {
		seen.Set(k, entry, 1)
	}
	completion := domain.NuclearNorm{Rows: 3, Cols: 3, A: seen, B: []float64{4, 2, 6, 6, 3, 9, 2, 3}}
	solution := solve(must(completion.Problem()))
	fmt.Printf("%.3f with the norm %.3f\n", must(completion.Matrix(solution)).At(2, 1), solution.Objective)
	// Output: 1.000 with the norm 14.000
}

// The theory mode takes the steps of the complexity analysis.
func ExampleMethod_theory() {
	program := domain.Entropy{Prior: []float64{1}}
	solution := must(domain.Method{Theory: true}.Solve(context.Background(), must(program.Problem()), ipm.Settings{}))
	fmt.Printf("%v: x·log x is least at %.3f\n", solution.Status, solution.X[0])
	// Output: optimal: x·log x is least at 0.368
}

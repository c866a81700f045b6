package primal_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/primal"
)

// stableSet is the doubly nonnegative bound on the largest stable set of a cycle
// of n vertices: maximise the sum of the entries of X subject to tr X = 1 and
// Xᵢⱼ = 0 on the edges. The variables are the other entries of X.
func stableSet(n int) *conic.Problem {
	length := n * (n + 1) / 2
	p := &conic.Problem{
		Maximise: true, B: make([]float64, 1+length),
		Cones: []barrier.Cone{barrier.Zero(1), barrier.DoublyNonnegative(n)},
	}
	a, row := mat.NewDense(1+length, length-n, nil), 1
	for j := range n {
		for i := range j + 1 { // the upper triangle by columns, with √2 off the diagonal
			switch variable := len(p.C); j - i {
			case 1, n - 1: // an edge
			case 0:
				a.Set(0, variable, 1)
				a.Set(row, variable, -1)
				p.C = append(p.C, 1)
			default:
				a.Set(row, variable, -math.Sqrt2)
				p.C = append(p.C, 2)
			}
			row++
		}
	}
	p.A, p.B[0] = a, 1
	return p
}

// The bound for the pentagon is √5.
func Example() {
	solution, err := primal.Method{}.Solve(context.Background(), stableSet(5), ipm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.6f\n", solution.Status, solution.Objective)
	// Output: optimal: 2.236068
}

// The theory mode takes the steps of the complexity analysis.
func ExampleMethod_theory() {
	solution, err := primal.Method{Theory: true}.Solve(context.Background(), stableSet(5), ipm.Settings{Tolerance: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f\n", solution.Status, solution.Objective)
	// Output: optimal: 2.2361
}

// Is there a t for which [[1, t], [t, 1]] is doubly nonnegative and t ≤ bound?
func ExampleMethod_InteriorPoint() {
	for _, bound := range []float64{0.5, 0, -0.5} {
		p := &conic.Problem{
			C:     []float64{0},
			A:     mat.NewDense(4, 1, []float64{0, -math.Sqrt2, 0, 1}),
			B:     []float64{1, 0, 1, bound},
			Cones: []barrier.Cone{barrier.DoublyNonnegative(2), barrier.Nonnegative(1)},
		}
		solution, interior, err := primal.Method{}.InteriorPoint(context.Background(), p, ipm.Settings{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("t ≤ %g: %v, interior: %v\n", bound, solution.Status, interior)
	}
	// Output:
	// t ≤ 0.5: optimal, interior: true
	// t ≤ 0: optimal, interior: false
	// t ≤ -0.5: primal_infeasible, interior: false
}

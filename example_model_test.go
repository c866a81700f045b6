package dikin_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
)

// A Markowitz portfolio: the expected return less twice the variance, with no short
// sales. The multiplier of the budget is what a unit more of it would gain.
func ExampleModel_portfolio() {
	returns := []float64{0.12, 0.10, 0.07}
	covariance := mat.NewSymDense(3, []float64{
		0.04, 0.01, 0.00,
		0.01, 0.02, 0.00,
		0.00, 0.00, 0.01,
	})

	var m dikin.Model
	x := m.Vector(3)
	budget := m.Equal(x.Sum(), dikin.Const(1))
	m.AtLeast(x, dikin.Const(0))
	m.Maximise(x.Dot(returns), x.Quad(covariance).Scale(-2))

	r, err := m.Solve(context.Background(), dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: weights %.3f, budget %.4f\n", r.Status, r.Value(x), r.Dual(budget))
	// Output: optimal: weights [0.295 0.386 0.318], budget [0.0573]
}

// The semidefinite relaxation of the largest cut of a pentagon: the maximum of
// ¼⟨L, X⟩ over X ⪰ 0 with a unit diagonal, for the Laplacian L.
func ExampleModel_maxCut() {
	const n = 5
	laplacian := mat.NewSymDense(n, nil)
	for i := range n {
		laplacian.SetSym(i, i, 2)
		laplacian.SetSym(i, (i+1)%n, -1)
	}

	var m dikin.Model
	x := m.Symmetric(n)
	m.In(barrier.PSD(n), x)
	m.Equal(x.Diag(), dikin.Const(1))
	m.Maximise(x.Dot(laplacian).Scale(0.25))

	r, err := m.Solve(context.Background(), dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	angle := math.Acos(r.SymValue(x).At(0, 1)) * 180 / math.Pi
	fmt.Printf("%v: no cut exceeds %.4f; neighbours are %.0f° apart\n", r.Status, r.Objective, angle)
	// Output: optimal: no cut exceeds 4.5225; neighbours are 144° apart
}

// Logistic regression of passing an examination on the hours of study. The loss
// t ≥ log(1 + exp(−margin)) is exp(−t) + exp(−t − margin) ≤ 1.
func ExampleModel_logistic() {
	features := mat.NewDense(6, 2, []float64{1, 1, 1, 2, 1, 3, 1, 4, 1, 5, 1, 6}) // 1, hours
	labels := mat.NewDiagDense(6, []float64{-1, -1, 1, -1, 1, 1})

	var m dikin.Model
	w, loss, u, v := m.Vector(2), m.Vector(6), m.Vector(6), m.Vector(6)
	margin, one := dikin.Mul(labels, dikin.Mul(features, w)), dikin.Const(1)
	m.InEach(barrier.Exponential{}, loss.Scale(-1), one, u)
	m.InEach(barrier.Exponential{}, loss.Plus(margin).Scale(-1), one, v)
	m.AtMost(u.Plus(v), one)
	m.Minimise(loss.Sum())

	r, err := m.Solve(context.Background(), dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: loss %.4f at %.2f\n", r.Status, r.Objective, r.Value(w))
	// Output: optimal: loss 2.4780 at [-4.25 1.21]
}

// A Solver as the method keeps its analysis and its last solution, here along a path
// of ridge regressions.
func ExampleModel_again() {
	a := mat.NewDense(3, 2, []float64{1, 0, 0, 1, 1, 1})
	var m dikin.Model
	x := m.Vector(2)
	misfit := dikin.Mul(a, x).Minus(dikin.Const(1, 1, 2)).SumSquares()

	settings := dikin.Settings{Method: new(dikin.Solver)}
	for _, penalty := range []float64{1, 3} {
		m.Minimise(misfit, x.SumSquares().Scale(penalty))
		r, err := m.Solve(context.Background(), settings)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.2f\n", r.Value(x))
	}
	// Output:
	// [0.75 0.75]
	// [0.50 0.50]
}

// The least P with AᵀP + PA + I ⪯ 0 proves that ẋ = Ax is stable.
func ExampleSymFunc() {
	a := mat.NewDense(2, 2, []float64{0, 1, -2, -3})
	identity := mat.NewDiagDense(2, []float64{1, 1})

	var m dikin.Model
	p := m.Symmetric(2)
	lyapunov := dikin.SymFunc(2, func(i, j int) dikin.Expr {
		return p.Column(j).Dot(mat.Col(nil, i, a)).Plus(p.Column(i).Dot(mat.Col(nil, j, a)))
	})
	m.In(barrier.PSD(2), lyapunov.Plus(dikin.SymConst(identity)).Scale(-1))
	m.Minimise(p.Diag().Sum())

	r, err := m.Solve(context.Background(), dikin.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", mat.Formatted(r.SymValue(p)))
	// Output:
	// ⎡1.25  0.25⎤
	// ⎣0.25  0.25⎦
}

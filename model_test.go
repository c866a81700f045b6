package dikin_test

import (
	"math"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/domain"
)

func solveModel(t *testing.T, m *dikin.Model, want conic.Status) *dikin.Result {
	t.Helper()
	r, err := m.Solve(t.Context(), dikin.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want {
		t.Fatalf("the status is %v, want %v", r.Status, want)
	}
	return r
}

// near allows the square root of the tolerance, which is what a gap leaves of a point
// on a curved boundary.
func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func entries(m *mat.SymDense) []float64 { return mat.DenseCopyOf(m).RawMatrix().Data }

// At the optimum (1, 2, 3) of x₀ − 2x₁ + 3x₂, each multiplier is the one that makes
// its Lagrangian stationary, in either sense.
func TestSignsOfLinearDuals(t *testing.T) {
	var m dikin.Model
	x := m.Vector(4)
	lower := m.AtLeast(x.At(0), dikin.Const(1))
	upper := m.AtMost(x.Slice(0, 2), dikin.Const(math.Inf(1), 2))
	equal := m.Equal(x.At(2), dikin.Const(3))
	turned := m.Equal(dikin.Const(4), x.At(3))
	cost := x.Dot([]float64{1, -2, 3, 5}).Plus(dikin.Const(10))
	for sense, optimise := range map[float64]func(...dikin.Term){1: m.Minimise, -1: m.Maximise} {
		optimise(cost.Scale(sense))
		r := solveModel(t, &m, conic.Optimal)
		near(t, "the objective", []float64{r.Objective}, 36*sense)
		near(t, "x", r.Value(dikin.Stack(x, cost)), 1, 2, 3, 4, 36)
		near(t, "the dual of ≥", r.Dual(lower), 1)
		near(t, "the dual of ≤", r.Dual(upper), 0, 2)
		near(t, "the dual of x = 3", r.Dual(equal), -3)
		near(t, "the dual of 4 = x", r.Dual(turned), 5)
	}
}

// The least ⟨C, X⟩ of unit trace is the least eigenvalue, 1, at the projector on its
// eigenvector (2, −1)/√5. The multiplier of the cone is C − I.
func TestMatrixVariable(t *testing.T) {
	var m dikin.Model
	m.Equal(m.Vector(2), dikin.Const(7))
	x := m.Symmetric(2)
	trace := m.Equal(x.Diag().Sum(), dikin.Const(1))
	cone := m.In(barrier.PSD(2), x)
	m.Minimise(x.Dot(mat.NewDense(2, 2, []float64{2, 2, 2, 5})))
	r := solveModel(t, &m, conic.Optimal)
	near(t, "X", entries(r.SymValue(x)), 0.8, -0.4, -0.4, 0.2)
	near(t, "its entries", r.Value(dikin.Stack(x.At(1, 0), x.Column(1), x.Diag())), -0.4, -0.4, 0.2, 0.8, 0.2)
	near(t, "Z", entries(r.SymDual(cone)), 1, 2, 2, 4)
	near(t, "the dual of the trace", r.Dual(trace), -1)
	if !r.SymDual(trace).IsEmpty() {
		t.Error("a vector constraint has a matrix for a dual")
	}
}

// The dual of that problem is the greatest t with C − t·I ⪰ 0.
func TestMatrixInequality(t *testing.T) {
	var m dikin.Model
	y := m.Vector(1)
	c := sparse.NewCOO(2, 2, []int{0, 0, 1, 1, 1}, []int{0, 1, 0, 1, 1}, []float64{2, 2, 2, 1, 4})
	cone := m.In(barrier.PSD(2), dikin.SymConst(c).Minus(dikin.SymMul([]mat.Matrix{mat.NewDiagDense(2, []float64{1, 1})}, y)))
	m.Maximise(y)
	r := solveModel(t, &m, conic.Optimal)
	near(t, "t", r.Value(y), 1)
	near(t, "Z", entries(r.SymDual(cone)), 0.8, -0.4, -0.4, 0.2)
}

func TestMatricesCompareEntryByEntry(t *testing.T) {
	var m dikin.Model
	x, y := m.Symmetric(2), m.Symmetric(2)
	c := mat.NewSymDense(2, []float64{1, 2, 2, 3})
	bound, equal := m.AtLeast(x, dikin.Const(5)), m.Equal(y, dikin.SymConst(c).Scale(2))
	m.Minimise(x.Plus(y).Dot(c))
	r := solveModel(t, &m, conic.Optimal)
	near(t, "X + Y", entries(r.SymValue(x.Plus(y))), 7, 9, 9, 11)
	near(t, "the dual of ≥", entries(r.SymDual(bound)), 1, 2, 2, 3)
	near(t, "the dual of =", entries(r.SymDual(equal)), -1, -2, -2, -3)
}

// The optimum of (Ax − b)ᵀQ(Ax − b) + 3‖x − g‖² + cᵀx solves the normal equations. The
// rows of A have two variables, one, the same one again, and none.
func TestQuadraticObjective(t *testing.T) {
	a := mat.NewDense(4, 2, []float64{1, 2, 0, 3, 0, -1, 0, 0})
	q := mat.NewSymDense(4, []float64{4, 1, 1, 1, 1, 3, 1, -1, 1, 1, 2, 0, 1, -1, 0, 5})
	b, g, c := []float64{1, -2, 3, 4}, []float64{2, -1}, []float64{1, 5}

	var aq, normal mat.Dense
	var want, residual mat.VecDense
	aq.Mul(a.T(), q)
	normal.Mul(&aq, a)
	normal.Add(&normal, mat.NewDiagDense(2, []float64{3, 3}))
	want.MulVec(&aq, mat.NewVecDense(4, b))
	want.AddVec(&want, mat.NewVecDense(2, []float64{3*g[0] - c[0]/2, 3*g[1] - c[1]/2}))
	if err := want.SolveVec(&normal, mat.VecDenseCopyOf(&want)); err != nil {
		t.Fatal(err)
	}
	residual.MulVec(a, &want)
	residual.SubVec(&residual, mat.NewVecDense(4, b))
	best := want.RawVector().Data
	least := mat.Inner(&residual, q, &residual) + 3*math.Pow(floats.Distance(best, g, 2), 2) + floats.Dot(c, best)

	var m dikin.Model
	x := m.Vector(2)
	for sense, optimise := range map[float64]func(...dikin.Term){1: m.Minimise, -1: m.Maximise} {
		optimise(dikin.Mul(a, x).Minus(dikin.Const(b...)).Quad(q).Scale(sense),
			x.Minus(dikin.Const(g...)).SumSquares().Scale(3*sense), x.Dot(c).Scale(sense))
		r := solveModel(t, &m, conic.Optimal)
		near(t, "x and the objective", append(r.Value(x), r.Objective), best[0], best[1], sense*least)
	}
}

// Each case is the least t that puts the parts in a set.
func TestEverySet(t *testing.T) {
	k, half := dikin.Const, []float64{0.5, 0.5}
	matrix := func(a, b, c float64) dikin.SymExpr { return dikin.SymConst(mat.NewSymDense(2, []float64{a, b, b, c})) }
	vector := func(rest ...float64) func(dikin.Expr) []dikin.Affine {
		return func(t dikin.Expr) []dikin.Affine { return []dikin.Affine{t, k(rest...)} }
	}
	last := func(a, b float64) func(dikin.Expr) []dikin.Affine {
		return func(t dikin.Expr) []dikin.Affine { return []dikin.Affine{k(a, b), t} }
	}
	shifted := func(rest ...dikin.Affine) func(dikin.Expr) []dikin.Affine {
		return func(t dikin.Expr) []dikin.Affine {
			x := dikin.SymFunc(2, func(i, j int) dikin.Expr { return []dikin.Expr{t, t.Minus(k(3)), t}[i+j] })
			return append([]dikin.Affine{x}, rest...)
		}
	}
	before := func(rest ...dikin.Affine) func(dikin.Expr) []dikin.Affine {
		return func(t dikin.Expr) []dikin.Affine { return append([]dikin.Affine{t}, rest...) }
	}
	for _, c := range []struct {
		set   barrier.Cone
		parts func(t dikin.Expr) []dikin.Affine
		want  float64
	}{
		{barrier.SecondOrder(3), vector(3, 4), 5},
		{barrier.SecondOrder(4), before(matrix(1, 2, 4)), 5},
		{barrier.PSD(2), shifted(), 1.5},
		{barrier.DoublyNonnegative(2), shifted(), 3},
		{barrier.Exponential{}, last(2, 1), math.Exp(2)},
		{barrier.DualExponential{}, last(-1, -2), math.E},
		{barrier.Power{Alpha: 0.25}, vector(1, 2), 16},
		{barrier.NesterovPower{Alpha: 0.25}, vector(1, 2), 16},
		{barrier.DualPower{Alpha: 0.5}, vector(1, 4), 4},
		{barrier.GenPower{Alpha: half, NormDim: 2}, vector(1, 3, 4), 25},
		{barrier.DualGenPower{Alpha: half, NormDim: 2}, vector(1, 3, 4), 6.25},
		{barrier.PNorm{P: 3, NormDim: 3}, vector(3, 4, -5), 6},
		{sorted(3), vector(2, 1), 2},
		{barrier.ExpEpigraph{}, vector(1), math.E},
		{barrier.EntropyEpigraph{}, vector(2), 2 * math.Ln2},
		{barrier.PowerEpigraph{P: 3}, vector(-2), 8},
		{barrier.MatrixEpigraph{Rows: 2, Cols: 1}, shifted(k(1, 1)), 2.5},
		{barrier.QuantumEntropy{Order: 2}, before(matrix(2, 1, 2)), 3 * math.Log(3)},
		{barrier.QuantumEntropy{Order: 2, Hermitian: true}, before(matrix(2, 0, 2), k(1).Scale(math.Sqrt2)), 3 * math.Log(3)},
	} {
		var m dikin.Model
		bound := m.Vector(1)
		m.In(c.set, c.parts(bound)...)
		m.Minimise(bound)
		settings := dikin.Settings{Threads: 1}
		if _, ok := c.set.(barrier.Domain); ok {
			settings.Method = domain.Method{}
		}
		if r, err := m.Solve(t.Context(), settings); err != nil {
			t.Errorf("%v: %v", c.set, err)
		} else if got := r.Value(bound)[0]; r.Status != conic.Optimal || !(math.Abs(got-c.want) <= 1e-6*c.want) {
			t.Errorf("%v: %v at %v, want %v", c.set, r.Status, got, c.want)
		}
	}
}

// The multiplier of t ≥ ‖w‖ in the least t is (1, −w/‖w‖).
func TestDualsOfStackedParts(t *testing.T) {
	var m dikin.Model
	bounds, norm := m.Vector(2), m.Vector(1)
	each := m.InEach(barrier.SecondOrder(3), bounds, dikin.Const(3, -7.5), dikin.Const(4))
	frobenius := m.In(barrier.SecondOrder(4), norm, dikin.SymConst(mat.NewSymDense(2, []float64{1, 2, 2, 4})))
	m.Minimise(bounds.Sum(), norm)
	r := solveModel(t, &m, conic.Optimal)
	near(t, "the bounds", r.Value(bounds), 5, 8.5)
	near(t, "the duals", r.Dual(each), 1, -0.6, -0.8, 1, 7.5/8.5, -4/8.5)
	near(t, "the dual of the matrix", entries(r.SymDual(frobenius)), -0.2, -0.4, -0.4, -0.8)
}

func TestCertificatesByHandle(t *testing.T) {
	var m dikin.Model
	x := m.Vector(1)
	lower := m.AtLeast(x, dikin.Const(3))
	m.Maximise(x.Scale(2))
	r := solveModel(t, &m, conic.DualInfeasible)
	near(t, "the ray", r.Value(x.Plus(dikin.Const(9))), 0.5)
	allNaN(t, "the dual of an unbounded model", 1, r.Dual(lower))

	upper := m.AtMost(x, dikin.Const(1))
	r = solveModel(t, &m, conic.PrimalInfeasible)
	near(t, "the certificate", append(r.Dual(lower), r.Dual(upper)...), 0.5, 0.5)
	allNaN(t, "the value of an infeasible model", 1, r.Value(x))
}

func TestEmptyParts(t *testing.T) {
	var m dikin.Model
	solveModel(t, &m, conic.Optimal)
	x, none, empty := m.Vector(1), m.Vector(0), m.Symmetric(0)
	cone, each := m.In(barrier.PSD(0), empty), m.InEach(barrier.SecondOrder(2), x, none)
	m.AtLeast(none, x)
	m.Minimise(none.Sum(), dikin.Quadratic{}, dikin.Stack(dikin.Expr{}, x).Minus(dikin.Const(2)).SumSquares())
	r := solveModel(t, &m, conic.Optimal)
	near(t, "x", r.Value(dikin.Stack(none, x)), 2)
	if !r.SymValue(empty).IsEmpty() || !r.SymDual(cone).IsEmpty() || len(r.Dual(each)) != 0 {
		t.Error("an empty part has entries")
	}
}

package dikin_test

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

func TestMistakesSayWhere(t *testing.T) {
	var m, other dikin.Model
	var x dikin.Expr
	var s dikin.SymExpr
	foreign, k, inf := other.Vector(3), dikin.Const, math.Inf(1)
	square := func(v ...float64) mat.Matrix { return mat.NewDense(2, 2, v) }
	unit := square(1, 0, 0, 1)
	use := func(e dikin.Expr) { m.Equal(dikin.Stack(e.Scale(2).Plus(k(1)).Sum().At(0), x), k(0)) }
	useMatrix := func(y dikin.SymExpr) { m.In(barrier.PSD(2), y.Scale(2).Plus(s)) }
	for want, build := range map[string]func(){
		"Vector: the size -1 is negative":       func() { m.Vector(-1) },
		"Vector: the size 9":                    func() { m.Vector(math.MaxInt) },
		"Symmetric: the size 1073741824 needs":  func() { m.Symmetric(1 << 30) },
		"Const: entry 1 is NaN":                 func() { use(k(0, math.NaN())) },
		"At: the index 3 is outside":            func() { use(x.At(3)) },
		"Slice: the range 2:1":                  func() { use(x.Slice(2, 1)) },
		"Minus: the lengths 3 and 2 differ":     func() { use(x.Minus(k(1, 2))) },
		"Plus: the operands have variables of":  func() { use(x.Plus(foreign)) },
		"Stack: the operands have variables of": func() { use(dikin.Stack(x, foreign)) },
		"Scale: the factor is +Inf":             func() { use(x.Scale(inf)) },
		"Dot: there are 0 coefficients":         func() { use(x.Dot(nil)) },
		"Dot: coefficient 2 is not finite":      func() { use(x.Dot([]float64{0, 0, inf})) },
		"Mul: the matrix has 2 columns":         func() { use(dikin.Mul(unit, x)) },
		"Mul: the matrix is nil":                func() { use(dikin.Mul((*mat.Dense)(nil), x)) },
		"Mul: the entry (1, 0) of the matrix":   func() { use(dikin.Mul(square(0, 0, inf, 0), x)) },
		"Mul: the size 9":                       func() { use(dikin.Mul(sparse.NewDOK(math.MaxInt, 3), x)) },
		"Mul: the entry (5, 0) is outside":      func() { use(dikin.Mul(sparse.NewCOO(1, 3, []int{5}, []int{0}, []float64{1}), x)) },
		"At: the entry (0, 2) is outside":       func() { use(s.At(0, 2)) },
		"Column: the column -1":                 func() { use(s.Column(-1)) },
		"Dot: the matrix is not symmetric":      func() { use(s.Dot(square(1, 2, 0, 1))) },
		"Dot: the matrix is nil":                func() { use(s.Dot(nil)) },
		"SymConst: the matrix is 1 × 2":         func() { useMatrix(dikin.SymConst(mat.NewDense(1, 2, nil))) },
		"SymMul: there are 1 matrices":          func() { useMatrix(dikin.SymMul([]mat.Matrix{unit}, x)) },
		"SymMul: there are no matrices":         func() { useMatrix(dikin.SymMul(nil, k())) },
		"SymMul: the matrix is nil (matrix 1)":  func() { useMatrix(dikin.SymMul([]mat.Matrix{unit, nil, unit}, x)) },
		"SymFunc: the function is nil":          func() { useMatrix(dikin.SymFunc(2, nil)) },
		"SymFunc: the entry (0, 0) has the":     func() { useMatrix(dikin.SymFunc(2, func(int, int) dikin.Expr { return x })) },
		"Plus: the orders 2 and 3 differ":       func() { useMatrix(s.Plus(m.Symmetric(3))) },
		"Equal: the variables are those of":     func() { m.Equal(foreign, k(0)) },
		"Equal: entry 0 has the constant +Inf":  func() { m.Equal(x, k(inf)) },
		"AtLeast: entry 0 has the constant -":   func() { m.AtLeast(x, k(inf)) },
		"AtMost: a matrix is compared with a":   func() { m.AtMost(s, x) },
		"AtMost: an operand is nil":             func() { m.AtMost(s, (*dikin.Expr)(nil)) },
		"AtMost: entry 0 has the coefficient":   func() { m.AtMost(x.Scale(1e200).Scale(1e200), k(0)) },
		"In: the cone is nil":                   func() { m.In(nil, x) },
		"In: the set has the dimension 6":       func() { m.In(barrier.PSD(3), s) },
		"InEach: the set has the dimension 3":   func() { m.InEach(barrier.Exponential{}, x, x) },
		"InEach: the lengths 3 and 2 differ":    func() { m.InEach(barrier.Exponential{}, x, k(1), k(1, 2)) },
		"Minimise: a term has the length 3":     func() { m.Minimise(x) },
		"Minimise: term 0 is nil":               func() { m.Minimise(nil) },
		"Maximise: the variables are those of":  func() { m.Maximise(foreign.SumSquares()) },
		"Quad: the matrix has the order 2, but": func() { m.Minimise(x.Quad(unit).Scale(2)) },
		"Scale: the factor is NaN":              func() { m.Minimise(x.SumSquares().Scale(math.NaN())) },
	} {
		m = dikin.Model{}
		x, s = m.Vector(3), m.Symmetric(2)
		build()
		m.Vector(-2) // Only the first mistake counts.
		entry := reflect.ValueOf(build).Pointer()
		_, line := runtime.FuncForPC(entry).FileLine(entry)
		want = fmt.Sprintf("model_mistake_test.go:%d: %s", line, want)
		if r, err := m.Solve(t.Context(), dikin.Settings{}); r != nil || err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFillBeyondTheMemoryIsAMistake(t *testing.T) {
	var m dikin.Model
	x := m.Vector(1 << 19)
	m.AtMost(x, x.Sum())
	if _, err := m.Problem(); err == nil || !strings.Contains(err.Error(), "AtMost: the result has 2.75e+11 coefficients") {
		t.Errorf("got %v", err)
	}
}

func TestConcaveMinimumIsRefused(t *testing.T) {
	var m dikin.Model
	m.Minimise(m.Vector(2).Sum().SumSquares().Scale(-1))
	if _, err := m.Solve(t.Context(), dikin.Settings{}); err == nil || !strings.Contains(err.Error(), "not convex") {
		t.Errorf("got %v", err)
	}
}

func allNaN(t *testing.T, what string, n int, got []float64) {
	t.Helper()
	if len(got) != n || slices.ContainsFunc(got, func(v float64) bool { return !math.IsNaN(v) }) {
		t.Errorf("%s is %v, want %d NaNs", what, got, n)
	}
}

func TestStrangeHandlesReadAsNaN(t *testing.T) {
	var m, other dikin.Model
	x := m.Vector(2)
	m.AtLeast(x, dikin.Const(1))
	// The younger handles below have the numbers of this term's own variable and row.
	m.Minimise(x.Sum().SumSquares())
	r := solveModel(t, &m, conic.Optimal)
	allNaN(t, "a younger variable", 1, r.Value(m.Vector(1)))
	allNaN(t, "a younger constraint", 1, r.Dual(m.Equal(x.At(0), x.At(1))))
	allNaN(t, "another model's variable", 2, r.Value(other.Vector(2)))
	allNaN(t, "another model's constraint", 4, entries(r.SymDual(other.Equal(other.Symmetric(2), dikin.Const(0)))))
	allNaN(t, "a mistaken vector", 1, r.Value(x.At(2)))
	allNaN(t, "a mistaken matrix", 1, entries(r.SymValue(dikin.SymConst(nil))))
	allNaN(t, "no constraint", 1, entries(r.SymDual(dikin.Constraint{})))
}

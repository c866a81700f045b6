package conic_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	bowman "github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

type (
	vector = []float64
	cones  = []barrier.Cone
)

func dense(rows ...vector) *mat.Dense {
	m := mat.NewDense(len(rows), len(rows[0]), nil)
	for i, row := range rows {
		m.SetRow(i, row)
	}
	return m
}

func canonical(t testing.TB, p *conic.Problem) *conic.Canonical {
	t.Helper()
	c, err := p.Canonical()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// expect checks that err mentions want, or is nil if want is empty.
func expect(t *testing.T, name string, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got the error %v, want %q", name, err, want)
	}
}

func TestCanonicalTakesAnyFormOfP(t *testing.T) {
	want := dense(vector{2, 1, 0}, vector{0, 3, -1}, vector{0, 0, 4})
	for name, p := range map[string]mat.Matrix{
		"upper":   want,
		"lower":   want.T(),
		"full":    mat.NewSymDense(3, want.RawMatrix().Data),
		"rounded": dense(vector{2, 1 + 0x1p-50, 0}, vector{1 - 0x1p-50, 3, -1}, vector{1e-17, -1, 4}),
	} {
		got := canonical(t, &conic.Problem{P: p, C: make(vector, 3)}).P.CSC()
		if !mat.EqualApprox(got, want, 1e-16) {
			t.Errorf("%s: got\n%v", name, mat.Formatted(got))
		}
	}
}

func TestCanonicalNegatesACopy(t *testing.T) {
	build := func() *conic.Problem {
		p := bowman.NewCSC(1, 1, []int{0, 1}, []int{0}, vector{-2})
		return &conic.Problem{P: p, C: vector{3}, Constant: 5, Maximise: true}
	}
	p := build()
	c := canonical(t, p)
	if c.P.Value[0] != 2 || c.C[0] != -3 || c.Constant != -5 || c.Sense != -1 {
		t.Errorf("got %+v", c)
	}
	if !reflect.DeepEqual(p, build()) {
		t.Error("the problem was modified")
	}
}

func TestCanonicalValidates(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for i, test := range []struct {
		change func(p *conic.Problem)
		want   string
	}{
		{func(p *conic.Problem) { *p = conic.Problem{} }, ""},
		{func(p *conic.Problem) { p.P = (*mat.Dense)(nil) }, ""},
		{func(p *conic.Problem) { p.A, p.B, p.Cones = new(mat.Dense), nil, nil }, ""},
		{func(p *conic.Problem) { p.A, p.C = nil, nil }, ""},
		{func(p *conic.Problem) { p.B[1] = inf }, ""},
		{func(p *conic.Problem) { p.B[0] = inf }, "b[0] is +Inf"},
		{func(p *conic.Problem) { p.B[1] = -inf }, "b[1] is -Inf"},
		{func(p *conic.Problem) { p.B[1] = nan }, "b[1] is NaN"},
		{func(p *conic.Problem) { p.C[1] = inf }, "c[1] is +Inf"},
		{func(p *conic.Problem) { p.Constant = nan }, "constant is NaN"},
		{func(p *conic.Problem) { p.A = nil }, "A is nil"},
		{func(p *conic.Problem) { p.A = dense(vector{1, 2}) }, "A is 1 × 2, but must be 2 × 2"},
		{func(p *conic.Problem) { p.A = dense(vector{1, 2}, vector{nan, 0}) }, "A[1, 0] is NaN"},
		{func(p *conic.Problem) { p.A = bowman.NewCSC(2, 2, []int{0, 1, 1}, []int{5}, vector{1}) }, "A: "},
		{func(p *conic.Problem) { p.P = dense(vector{1}) }, "P is 1 × 1"},
		{func(p *conic.Problem) { p.P = dense(vector{1, inf}, vector{0, 1}) }, "P[0, 1] is +Inf"},
		{func(p *conic.Problem) { p.P = dense(vector{9, 2}, vector{1, 9}) }, "P[1, 0] is 1, but P[0, 1] is 2"},
		{func(p *conic.Problem) { p.P = dense(vector{9e-20, 2e-20}, vector{1e-20, 9e-20}) }, "neither symmetric"},
		{func(p *conic.Problem) { p.Cones[1] = nil }, "cone 1: the cone is nil"},
		{func(p *conic.Problem) { p.Cones[1] = barrier.PSD(2) }, "the cones have 4 rows, but b has 2"},
		{func(p *conic.Problem) { p.Cones[1] = barrier.Zero(math.MaxInt) }, "too many rows"},
	} {
		p := &conic.Problem{
			C: vector{1, 2}, A: dense(vector{1, 2}, vector{3, 4}), B: vector{1, 2},
			Cones: cones{barrier.Zero(1), barrier.Nonnegative(1), barrier.SecondOrder(0)},
		}
		test.change(p)
		_, err := p.Canonical()
		expect(t, fmt.Sprint("case ", i), err, test.want)
	}
	_, err := (*conic.Problem)(nil).Canonical()
	expect(t, "nil", err, "the problem is nil")
}

func TestStatusText(t *testing.T) {
	for s := conic.Unknown; s <= conic.NumericalError; s++ {
		var back conic.Status
		text, err := json.Marshal(s)
		if err != nil || json.Unmarshal(text, &back) != nil || back != s {
			t.Errorf("%v came back as %v", s, back)
		}
		if want := s == conic.Optimal || s == conic.PrimalInfeasible || s == conic.DualInfeasible; s.Conclusive() != want {
			t.Errorf("%v: Conclusive is %v", s, !want)
		}
	}
	if got := fmt.Sprint(conic.AlmostDualInfeasible, conic.NumericalError, conic.Status(99)); got != "almost_dual_infeasible numerical_error Status(99)" {
		t.Error(got)
	}
	expect(t, "unknown name", new(conic.Status).UnmarshalText([]byte("solved")), "not a status")
}

package conic_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

const tolerance = 1e-8

// solved returns a quadratic programme and its solution, with the given factors
// on one row, one column and the objective. The last row is no constraint.
func solved(row, column, objective float64) (*conic.Problem, *conic.Solution) {
	a := dense(vector{1, column}, vector{row, -row * column}, vector{-1, 0}, vector{5, 5})
	p := dense(vector{2 * objective, objective * column}, vector{0, 2 * objective * column * column})
	return &conic.Problem{
			P: p, C: vector{-8 * objective, -4 * objective * column}, Constant: 3 * objective,
			A: a, B: vector{3, row, 0, math.Inf(1)}, Cones: cones{barrier.Zero(1), barrier.Nonnegative(3)},
		}, &conic.Solution{
			Status: conic.Optimal, X: vector{2, 1 / column}, S: vector{0, 0, 2, math.Inf(1)},
			Z: vector{1.5 * objective, 1.5 * objective / row, 0, 0},
		}
}

func TestMeasureFollowsItsFormulas(t *testing.T) {
	p, _ := solved(1, 1, 1)
	got := conic.NewChecker(canonical(t, p), 1).Measure(vector{2, 2}, vector{0, 0, 2, 0}, vector{1, 2, 0, 0})
	// r = (1, −1, 0), q = (1, 1), xᵀPx = 24, cᵀx = −24 and bᵀz = 5.
	want := conic.Accuracy{Objective: -9, DualObjective: -14, PrimalResidual: 1.0 / 6, DualResidual: 1.0 / 14, Gap: 5.0 / 10}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestObjectivesAreInTheUsersSense(t *testing.T) {
	p := &conic.Problem{P: dense(vector{-2}), C: vector{4}, Constant: 1, Maximise: true}
	got, err := conic.Verify(p, &conic.Solution{Status: conic.Optimal, X: vector{2}}, tolerance)
	if err != nil || got.Objective != 5 || got.DualObjective != 5 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestScalingNeitherHidesNorInventsAnError(t *testing.T) {
	factors := vector{1e-10 / 3, 1, 1e10 / 3}
	for _, row := range factors {
		for _, column := range factors {
			for _, objective := range factors {
				name := fmt.Sprint(row, column, objective)
				p, s := solved(row, column, objective)
				_, err := conic.Verify(p, s, 1e-14)
				expect(t, name, err, "")
				for _, entry := range []*float64{&s.X[0], &s.X[1], &s.S[2], &s.Z[0], &s.Z[1]} {
					right := *entry
					*entry *= 1 + 1e-6
					_, err := conic.Verify(p, s, tolerance)
					expect(t, name, err, "above the tolerance")
					*entry = right
				}
			}
		}
	}
}

func TestEachCheckOfOptimalityCanFail(t *testing.T) {
	for want, change := range map[string]func(p *conic.Problem, s *conic.Solution){
		"primal residual of row 2":  func(_ *conic.Problem, s *conic.Solution) { s.S[2] = 3 },
		"dual residual of column 1": func(p *conic.Problem, _ *conic.Solution) { p.C[0], p.C[1] = -7, -6 },
		"the gap":                   func(p *conic.Problem, s *conic.Solution) { p.B[1], s.S[1] = 2, 1 },
		"s is outside its cone in row 2": func(p *conic.Problem, s *conic.Solution) {
			p.B[2], s.S[2] = -3, -1
		},
		"s is outside its cone in row 0": func(p *conic.Problem, s *conic.Solution) {
			p.B[0], s.S[0], s.Z[0], p.C[0], p.C[1] = 4, 1, 0, -6.5, -2.5
		},
		"z is outside its dual cone in row 1": func(p *conic.Problem, s *conic.Solution) {
			s.Z[1], p.C[0], p.C[1] = -1.5, -5, -7
		},
		"z[3] is 1e-300, but must be 0": func(_ *conic.Problem, s *conic.Solution) { s.Z[3] = 1e-300 },
		"x[1] is NaN":                   func(_ *conic.Problem, s *conic.Solution) { s.X[1] = math.NaN() },
		"s[3] is NaN":                   func(_ *conic.Problem, s *conic.Solution) { s.S[3] = math.NaN() },
		"s[2] is +Inf":                  func(_ *conic.Problem, s *conic.Solution) { s.S[2] = math.Inf(1) },
		"z has 3 entries":               func(_ *conic.Problem, s *conic.Solution) { s.Z = s.Z[:3] },
		"the gap is +Inf":               func(_ *conic.Problem, s *conic.Solution) { s.X[0] = 1e300 },
		"claims nothing":                func(_ *conic.Problem, s *conic.Solution) { s.Status = conic.TimeLimit },
		"c[0] is NaN":                   func(p *conic.Problem, _ *conic.Solution) { p.C[0] = math.NaN() },
	} {
		p, s := solved(1, 1, 1)
		change(p, s)
		_, err := conic.Verify(p, s, tolerance)
		expect(t, want, err, want)
	}
}

// In both problems the objectives agree, but only because errors cancel or a
// constant dwarfs them.
func TestGapIsNotHidden(t *testing.T) {
	p, s := solved(1, 1, 1)
	p.B[1], s.S[1], p.Constant = 2, 1, 1e12
	_, err := conic.Verify(p, s, tolerance)
	expect(t, "constant", err, "the gap")

	// The minimum of x − y subject to x − y ≥ 0 is 0, not −1.
	p = &conic.Problem{
		C: vector{1, -1}, A: dense(vector{-1, 1}, vector{0, 0}), B: vector{0, 1}, Cones: cones{barrier.Nonnegative(2)},
	}
	s = &conic.Solution{Status: conic.Optimal, X: vector{1e10, 1e10 + 1}, S: vector{0, 1}, Z: vector{1, 1}}
	_, err = conic.Verify(p, s, tolerance)
	expect(t, "cancellation", err, "the gap")
}

func TestJudgeGrades(t *testing.T) {
	for _, test := range []struct {
		err, tolerance float64
		want           conic.Status
	}{
		{1e-9, 1e-8, conic.Optimal}, {1e-5, 1e-8, conic.AlmostOptimal}, {1e-2, 1e-8, conic.Unknown},
		{2e-3, 1e-4, conic.AlmostOptimal}, {2e-2, 1e-4, conic.Unknown}, {2e-2, 1e-2, conic.Optimal},
		{0, 0, conic.Unknown}, {0, math.NaN(), conic.Unknown},
	} {
		p, s := solved(1, 1, 1)
		s.S[2] += test.err
		got, _, err := conic.NewChecker(canonical(t, p), 1).Judge(conic.Optimal, s.X, s.S, s.Z, test.tolerance)
		if got != test.want || (err != nil) != (got == conic.Unknown) {
			t.Errorf("%+v: got %v, %v", test, got, err)
		}
		for _, s.Status = range []conic.Status{conic.Optimal, conic.AlmostOptimal} {
			if _, err := conic.Verify(p, s, test.tolerance); (err == nil) != (got == conic.Optimal || got == s.Status) {
				t.Errorf("%+v: verifying %v gave %v", test, s.Status, err)
			}
		}
	}
}

func TestMeasureReportsBadVectors(t *testing.T) {
	p, s := solved(1, 1, 1)
	c, nan := conic.NewChecker(canonical(t, p), 1), math.NaN()
	if !math.IsNaN(c.Measure(nil, s.S, s.Z).Gap) ||
		!math.IsNaN(c.Measure(s.X, vector{nan, 0, 2, 0}, s.Z).PrimalResidual) ||
		!math.IsNaN(c.Measure(s.X, s.S, vector{1, 1, nan, 0}).DualResidual) ||
		c.Measure(s.X, s.S, vector{1.5, 1.5, 0, 1e-300}).DualResidual < 1 {
		t.Error("a bad vector was measured as good")
	}
}

// The empty rows of a block must not lend it a scale of 1.
func TestTinyBlockKeepsItsScale(t *testing.T) {
	p := &conic.Problem{
		C: vector{0}, A: dense(vector{-1e-10}, vector{0}), B: vector{0, 1e-10}, Cones: cones{barrier.SecondOrder(2)},
	}
	s := &conic.Solution{Status: conic.Optimal, X: vector{0.5}, S: vector{1e-10, 1e-10}, Z: vector{0, 0}}
	_, err := conic.Verify(p, s, tolerance)
	expect(t, "x = 0.5 for x ≥ 1", err, "primal residual of row 0")
}

// diagonal returns min Σx subject to diag(x) − I ⪰ 0, and its solution.
func diagonal(order int) (*conic.Problem, *conic.Solution) {
	cone := barrier.PSD(order)
	var a sparse.Builder
	for j := range order {
		a.Add(j*(j+3)/2, j, -1)
	}
	ones, z := make(vector, order), make(vector, cone.Dim())
	floats.AddConst(1, ones)
	cone.Identity(z)
	matrix := a.Matrix(len(z), order).CSC()
	return &conic.Problem{C: ones, A: matrix, B: floats.ScaleTo(make(vector, len(z)), -1, z), Cones: cones{cone}},
		&conic.Solution{Status: conic.Optimal, X: ones, S: make(vector, len(z)), Z: z}
}

func TestEmptyRowsAreCheckedButNotStored(t *testing.T) {
	p, s := diagonal(300)
	problem := canonical(t, p)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	c := conic.NewChecker(problem, 1)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > uint64(2*len(p.B)) {
		t.Errorf("the checker takes %d bytes for %d rows", bytes, len(p.B))
	}
	if n := testing.AllocsPerRun(3, func() { c.Measure(s.X, s.S, s.Z) }); n > 0 {
		t.Errorf("Measure allocates %v times", n)
	}
	_, err := conic.Verify(p, s, tolerance)
	expect(t, "solution", err, "")
	s.S[1000] = 1e-3
	_, err = conic.Verify(p, s, tolerance)
	expect(t, "an empty row", err, "primal residual of row 1000")
}

func BenchmarkMeasure(b *testing.B) {
	p, s := diagonal(2000)
	c := conic.NewChecker(canonical(b, p), 1)
	for b.Loop() {
		c.Measure(s.X, s.S, s.Z)
	}
}

package qap

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/conic"
)

func mustSolve(ctx context.Context, t *testing.T, in Instance, s Settings) *Result {
	t.Helper()
	r, err := Solve(ctx, in, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSolveAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7} {
		for kind, in := range []Instance{randomIntegers(random, n), drawn(n, random.NormFloat64), gridLayout(random, n)} {
			if n == 7 && kind > 0 {
				continue
			}
			t.Run(fmt.Sprint(n, "/", kind), func(t *testing.T) {
				r, optimum := mustSolve(t.Context(), t, in, Settings{}), bruteForce(in)
				checkResult(t, in, r, optimum)
				if r.Status != conic.Optimal || r.Method != "hsd" || r.UpperBound != nearest(optimum) {
					t.Errorf("got %+v for the optimum %v", r, nearest(optimum))
				}
				if math.IsNaN(r.IntegerBound) != (kind == 1) {
					t.Errorf("the integer bound is %v", r.IntegerBound)
				}
				// Up to n = 3 the relaxation is the convex hull of the permutations.
				if n <= 3 && (r.UpperBound-r.LowerBound > 1e-6*(1+math.Abs(r.UpperBound)) || kind != 1 && !r.ProvedOptimal) {
					t.Errorf("the bounds do not meet: %+v", r)
				}
			})
		}
	}
}

func TestToleranceRefersToTheObjective(t *testing.T) {
	const n, tolerance = 4, 1e-6
	base := randomIntegers(rand.New(rand.NewPCG(3, 4)), n)
	for name, change := range map[string]func(v float64) float64{
		"plain":  func(v float64) float64 { return v },
		"tiny":   func(v float64) float64 { return 1e-100 * v },
		"huge":   func(v float64) float64 { return 1e100 * v },
		"offset": func(v float64) float64 { return 1e6 + v },
		"skewed": func(v float64) float64 { return math.Pow(2, v+9) },
	} {
		in := Instance{
			A: filled(n, func(i, j int) float64 { return change(base.A.At(i, j)) }),
			B: filled(n, func(i, j int) float64 { return change(base.B.At(i, j)) }),
		}
		r := mustSolve(t.Context(), t, in, Settings{Method: "hsd", Tolerance: tolerance})
		checkResult(t, in, r, bruteForce(in))
		// The relaxation of these instances is tight.
		if gap := (r.UpperBound - r.LowerBound) / math.Abs(r.UpperBound); r.Status != conic.Optimal || gap > 2*tolerance {
			t.Errorf("%s: %v with the relative gap %g", name, r.Status, gap)
		}
	}
}

func TestBoundsHoldAtEveryExit(t *testing.T) {
	in := randomIntegers(rand.New(rand.NewPCG(5, 6)), 5)
	optimum := bruteForce(in)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	check := func(ctx context.Context, s Settings, want conic.Status) *Result {
		r := mustSolve(ctx, t, in, s)
		checkResult(t, in, r, optimum)
		if r.Status != want {
			t.Errorf("the status is %v, want %v", r.Status, want)
		}
		return r
	}
	first := check(cancelled, Settings{}, conic.Interrupted)
	check(t.Context(), Settings{TimeLimit: time.Nanosecond}, conic.TimeLimit)
	var last *Result
	for limit := 1; limit <= 4; limit++ {
		if last = check(t.Context(), Settings{MaxIterations: limit}, conic.IterationLimit); last.Iterations != limit {
			t.Errorf("%d iterations under a limit of %d", last.Iterations, limit)
		}
	}
	if last.LowerBound <= first.LowerBound {
		t.Errorf("four iterations take the bound from %v to %v", first.LowerBound, last.LowerBound)
	}
}

func TestDegenerateInstances(t *testing.T) {
	some := randomIntegers(rand.New(rand.NewPCG(7, 8)), 4)
	constant := func(v float64) mat.Matrix { return filled(4, func(int, int) float64 { return v }) }
	for name, c := range map[string]struct {
		in     Instance
		proved bool
	}{
		"empty":       {Instance{A: &mat.Dense{}, B: &mat.Dense{}}, true},
		"zero":        {Instance{A: some.A, B: constant(0)}, true},
		"linear":      {Instance{A: constant(0), B: some.B, Linear: some.Linear}, true},
		"constant":    {Instance{A: constant(3), B: constant(-2)}, true},
		"equal costs": {Instance{A: constant(1), B: some.B}, true},
		"underflow":   {Instance{A: constant(1e-200), B: constant(-1e-200)}, false},
	} {
		t.Run(name, func(t *testing.T) {
			r := mustSolve(t.Context(), t, c.in, Settings{})
			checkResult(t, c.in, r, bruteForce(c.in))
			if r.Status != conic.Optimal || r.ProvedOptimal != c.proved {
				t.Errorf("got %+v", r)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	ones := func(n int) *mat.Dense { return filled(n, func(int, int) float64 { return 1 }) }
	with := func(v float64) *mat.Dense {
		m := ones(3)
		m.Set(1, 2, v)
		return m
	}
	good := Instance{A: ones(2), B: ones(2)}
	for want, c := range map[string]struct {
		in Instance
		s  Settings
	}{
		"A: the matrix is nil":            {in: Instance{B: ones(3)}},
		"B: the matrix is nil":            {in: Instance{A: ones(3), B: (*mat.Dense)(nil)}},
		"A is 2 × 3, not square":          {in: Instance{A: mat.NewDense(2, 3, nil), B: ones(3)}},
		"B is 4 × 4, but A is 3 × 3":      {in: Instance{A: ones(3), B: ones(4)}},
		"Linear is 2 × 2, but A is 3 × 3": {in: Instance{A: ones(3), B: ones(3), Linear: ones(2)}},
		"B[1][2] is NaN":                  {in: Instance{A: ones(3), B: with(math.NaN())}},
		"Linear[1][2] is -Inf":            {in: Instance{A: ones(3), B: ones(3), Linear: with(math.Inf(-1))}},
		"overflow":                        {in: Instance{A: with(1e200), B: with(1e200)}},
		"size 20 needs":                   {Instance{A: ones(20), B: ones(20)}, Settings{MaxMemory: 1e9}},
		"more memory than can be":         {in: Instance{A: ones(300), B: ones(300)}},
		`unknown method "simplex"`:        {good, Settings{Method: "simplex"}},
		"the tolerance NaN":               {good, Settings{Tolerance: math.NaN()}},
		"a limit is negative":             {good, Settings{TimeLimit: -1}},
	} {
		if _, err := Solve(t.Context(), c.in, c.s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestMemoryEstimateFollowsTheSolver(t *testing.T) {
	const n = 10
	analysis, err := dikin.Analyse(mustModel(t, gridLayout(rand.New(rand.NewPCG(9, 10)), n)).problem, dikin.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if ratio := float64(modelBytes(n)) / float64(analysis.Bytes); ratio < 0.8 || ratio > 1.25 {
		t.Errorf("the estimate is %d bytes and the solver's %d", modelBytes(n), analysis.Bytes)
	}
}

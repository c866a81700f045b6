package qap

import (
	"context"
	"fmt"
	"math"
	"math/bits"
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
	s.Threads = 1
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
			if n == 7 && kind > 0 || n > 5 && testing.Short() {
				continue
			}
			t.Run(fmt.Sprint(n, "/", kind), func(t *testing.T) {
				r, optimum := mustSolve(t.Context(), t, in, Settings{}), bruteForce(in)
				checkResult(t, in, r, optimum)
				if r.Status != conic.Optimal || r.UpperBound != nearest(optimum) {
					t.Errorf("got %+v for the optimum %v", r, nearest(optimum))
				}
				if math.IsNaN(r.IntegerBound) != (kind == 1) {
					t.Errorf("the integer bound is %v", r.IntegerBound)
				}
				// Up to n = 3 the relaxation is the convex hull of the permutations.
				if n <= 3 && (kind == 1 && r.UpperBound-r.LowerBound > 1e-6*(1+math.Abs(r.UpperBound)) || kind != 1 && !r.ProvedOptimal) {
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
	for method, enough := range map[string]int{"hsd": 4, "split": 16} {
		first := check(cancelled, Settings{Method: method}, conic.Interrupted)
		check(t.Context(), Settings{Method: method, TimeLimit: time.Nanosecond}, conic.TimeLimit)
		var last *Result
		for limit := 1; limit <= enough; limit *= 2 {
			if last = check(t.Context(), Settings{Method: method, MaxIterations: limit}, conic.IterationLimit); last.Iterations != limit {
				t.Errorf("%s: %d iterations under a limit of %d", method, last.Iterations, limit)
			}
		}
		if last.LowerBound <= first.LowerBound {
			t.Errorf("%s takes the bound from %v to %v", method, first.LowerBound, last.LowerBound)
		}
	}
}

// Every method, and the export, must reach the same value where the relaxation has a gap.
func TestAllPathsAgree(t *testing.T) {
	in := gridLayout(rand.New(rand.NewPCG(21, 1)), 6)
	optimum := bruteForce(in)
	p, err := Export(in, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	exported, err := dikin.Solve(t.Context(), p, dikin.Settings{Tolerance: 1e-7, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if exported.Status != conic.Optimal || -exported.Objective > nearest(optimum)-0.01 {
		t.Fatalf("the export gives %v with %v, for the optimum %v", exported.Status, exported.Objective, nearest(optimum))
	}
	for _, method := range []string{"split", "hsd"} {
		r := mustSolve(t.Context(), t, in, Settings{Method: method, Tolerance: 1e-7})
		checkResult(t, in, r, optimum)
		if r.Status != conic.Optimal || r.Method != method || math.Abs(r.LowerBound+exported.Objective) > 1e-5*r.UpperBound {
			t.Errorf("%s: %v with the bound %v, want %v", method, r.Status, r.LowerBound, -exported.Objective)
		}
	}
}

func TestAutoHandsOverAStalledRun(t *testing.T) {
	in := gridLayout(rand.New(rand.NewPCG(3, 1)), 6)
	var log strings.Builder
	r := mustSolve(t.Context(), t, in, Settings{Tolerance: 1e-6, Log: &log})
	checkResult(t, in, r, bruteForce(in))
	if r.Status != conic.Optimal || r.Method != "hsd" || !strings.Contains(log.String(), "the Schur path takes over") {
		t.Errorf("%v by %s:\n%s", r.Status, r.Method, &log)
	}
}

// Few distinct costs make the primal iterate lag, so that its objective is far too low.
func TestAutoStopsAtTheIntegerBoundOfTheRelaxation(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	for range 3 {
		flows := filled(8, func(int, int) float64 { return float64(random.IntN(4) / 3) })
		in := Instance{A: filled(8, func(i, j int) float64 { return float64(bits.OnesCount(uint(i ^ j))) }), B: flows}
		early, solved := mustSolve(t.Context(), t, in, Settings{}), mustSolve(t.Context(), t, in, Settings{Method: "split", Tolerance: 1e-4})
		if early.IntegerBound < solved.IntegerBound || early.Iterations >= solved.Iterations {
			t.Errorf("auto stops at %v after %d iterations, and split at %v after %d",
				early.IntegerBound, early.Iterations, solved.IntegerBound, solved.Iterations)
		}
		if testing.Short() {
			break
		}
	}
}

func TestExportHasNoDependentEquality(t *testing.T) {
	for n := 3; n <= 4; n++ {
		p, err := Export(randomIntegers(rand.New(rand.NewPCG(1, 2)), n), Settings{})
		if err != nil {
			t.Fatal(err)
		}
		k := n - 1
		var svd mat.SVD
		if want := n*n*k*k/2 + k*k*k + k*(k-1); len(p.C) != want || !svd.Factorize(mat.DenseCopyOf(p.A), mat.SVDNone) || svd.Rank(1e-10) != want {
			t.Errorf("n = %d: %d equalities of rank %d, want %d", n, len(p.C), svd.Rank(1e-10), want)
		}
	}
}

// Costs of nine digits need more than the default tolerance for a proof.
func TestAutoGoesOnToAProof(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for _, memory := range []int64{0, 1e6} {
		in := drawn(5, func() float64 { return float64(random.IntN(9000)) })
		r := mustSolve(t.Context(), t, in, Settings{MaxMemory: memory})
		if checkResult(t, in, r, bruteForce(in)); !r.ProvedOptimal || r.UpperBound < 1e8 {
			t.Errorf("got %+v", r)
		}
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
		"the method split would fit":      {Instance{A: ones(20), B: ones(20)}, Settings{Method: "hsd", MaxMemory: 1e9}},
		"for n = 900, the method split":   {in: Instance{A: ones(900), B: ones(900)}},
		"of 1 to 3 is outside":            {in: Instance{A: ones(3), B: ones(3), Fixed: map[int]int{1: 3}}},
		"both 0 and 2 are fixed to 1":     {in: Instance{A: ones(3), B: ones(3), Fixed: map[int]int{0: 1, 2: 1}}},
		"no permutation of size 2":        {good, Settings{Start: &Result{Permutation: []int{0, 1, 2}}}},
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
	m, p := mustModel(t, gridLayout(rand.New(rand.NewPCG(9, 10)), n))
	analysis, err := dikin.Analyse(p, dikin.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if _, bytes := m.Size(); bytes < 0.8*float64(analysis.Bytes) || bytes > 1.25*float64(analysis.Bytes) {
		t.Errorf("the estimate is %g bytes and the solver's %d", bytes, analysis.Bytes)
	}
}

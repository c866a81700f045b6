package dnn

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
)

var paths = []string{"split", "hsd", "auto"}

func TestPlantedPrograms(t *testing.T) {
	for seed, s := range []shape{{6, 0, 0, 0}, {8, 0, 2, 0}, {8, 0, 0, 3}, {8, 3, 0, 0}, {10, 3, 2, 2}, {13, 4, 2, 3}} {
		p, value := planted(uint64(seed), s)
		for _, method := range paths {
			t.Run(fmt.Sprint(method, s), func(t *testing.T) {
				r := mustSolve(t.Context(), t, p, Settings{Method: method})
				accuracy := 1e-5 * (10 + math.Abs(value))
				if r.Status != conic.Optimal || r.LowerBound > value || r.LowerBound < value-accuracy || math.Abs(r.Objective-value) > accuracy {
					t.Fatalf("%v with the bound %v and the objective %v, want %v", r.Status, r.LowerBound, r.Objective, value)
				}
				if missed := violation(p, r.Y); missed > 1e-4 {
					t.Errorf("Y misses the constraints by %g", missed)
				}
			})
		}
	}
}

func TestBoundHoldsAtEveryExit(t *testing.T) {
	p, value := planted(1, shape{10, 3, 2, 2})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range paths {
		check := func(ctx context.Context, s Settings, want conic.Status) *Result {
			s.Method = method
			r := mustSolve(ctx, t, p, s)
			if r.Status != want || !(r.LowerBound <= value) {
				t.Errorf("%s: %v with the bound %v, want %v and at most %v", method, r.Status, r.LowerBound, want, value)
			}
			return r
		}
		check(cancelled, Settings{}, conic.Interrupted)
		check(t.Context(), Settings{TimeLimit: time.Nanosecond}, conic.TimeLimit)
		for limit := 1; limit <= 3; limit++ {
			if r := check(t.Context(), Settings{MaxIterations: limit}, conic.IterationLimit); r.Iterations != limit || !isFinite(r.LowerBound) {
				t.Errorf("%s: the bound %v after %d iterations, under a limit of %d", method, r.LowerBound, r.Iterations, limit)
			}
		}
	}
}

func TestStartFromAnEarlierSolve(t *testing.T) {
	p, _ := planted(2, shape{10, 0, 2, 2})
	cold := mustSolve(t.Context(), t, p, Settings{Method: "split"})
	warm := mustSolve(t.Context(), t, p, Settings{Method: "split", Start: &cold.Iterate})
	if warm.Status != conic.Optimal || 3*warm.Iterations > cold.Iterations {
		t.Errorf("%v after %d iterations, against %d from cold", warm.Status, warm.Iterations, cold.Iterations)
	}
}

func TestVerdicts(t *testing.T) {
	c, trace := mat.NewDense(2, 2, []float64{1, 0, 0, 2}), Equality{[]Term{{0, 0, 1}, {1, 1, 1}}, 1}
	for name, test := range map[string]struct {
		p    Program
		want conic.Status
	}{
		"negative sum":  {Program{C: c, Equalities: []Equality{{[]Term{{0, 1, 1}}, -1}}}, conic.PrimalInfeasible},
		"not definite":  {Program{C: c, Equalities: []Equality{trace, {[]Term{{0, 1, 1}}, 1}}}, conic.PrimalInfeasible},
		"empty face":    {Program{C: c, Equalities: []Equality{trace}, Null: c}, conic.PrimalInfeasible},
		"only zero":     {Program{C: c, Zeros: [][2]int{{0, 0}, {1, 1}}}, conic.Optimal},
		"zero diagonal": {Program{C: c, Equalities: []Equality{trace}, Zeros: [][2]int{{0, 0}}}, conic.Optimal},
		"no trace":      {Program{C: c, Equalities: []Equality{{[]Term{{0, 1, 1}}, 1}}}, conic.Optimal},
		"no equality":   {Program{C: c}, conic.Optimal},
		"no objective":  {Program{C: mat.NewDense(2, 2, nil), Equalities: []Equality{trace}}, conic.Optimal},
		"empty":         {Program{C: &mat.Dense{}}, conic.Optimal},
	} {
		for _, method := range paths {
			if r := mustSolve(t.Context(), t, &test.p, Settings{Method: method}); r.Status != test.want {
				t.Errorf("%s, %s: %v, want %v", name, method, r.Status, test.want)
			}
		}
	}
	unbounded := &Program{C: mat.NewDense(2, 2, []float64{1, -2, -2, 1})}
	for method, want := range map[string]conic.Status{"auto": conic.DualInfeasible, "split": conic.IterationLimit} {
		if r := mustSolve(t.Context(), t, unbounded, Settings{Method: method, MaxIterations: 200}); r.Status != want || !math.IsInf(r.LowerBound, -1) {
			t.Errorf("unbounded, %s: %v with the bound %v", method, r.Status, r.LowerBound)
		}
	}
}

func TestAutoKeepsToTheMemory(t *testing.T) {
	p, _ := planted(3, shape{8, 0, 0, 0})
	for limit, want := range map[int64]string{0: "hsd", 30_000: "split"} {
		if r := mustSolve(t.Context(), t, p, Settings{MaxMemory: limit}); r.Status != conic.Optimal || r.Method != want {
			t.Errorf("within %d bytes: %v by %s, want %s", limit, r.Status, r.Method, want)
		}
	}
}

func TestHandOverTellsAStallFromProgress(t *testing.T) {
	for name, c := range map[string]struct {
		distance func(iteration float64) float64
		due      bool
	}{
		"stalled":    {func(k float64) float64 { return 1e3 + 1e6/k }, true},
		"converging": {func(k float64) float64 { return 1e7 * math.Exp(-k/300) }, false},
	} {
		h, due := newHandOver(144, 6280), false
		for k := checkPeriod; float64(k) < h.budget/4 && c.distance(float64(k)) > 1; k += checkPeriod {
			due = due || h.isDue(k, c.distance(float64(k)))
		}
		if due != c.due {
			t.Errorf("%s: due is %v", name, due)
		}
	}
}

func TestRefusals(t *testing.T) {
	c := mat.NewDense(2, 2, nil)
	large, _ := planted(4, shape{40, 0, 0, 0})
	for want, test := range map[string]struct {
		p *Program
		s Settings
	}{
		"the program is nil":         {},
		"C: the matrix is nil":       {p: &Program{}},
		"C is 1 × 2":                 {p: &Program{C: mat.NewDense(1, 2, nil)}},
		"C has an entry":             {p: &Program{C: mat.NewDense(1, 1, []float64{math.Inf(1)})}},
		"the constant is NaN":        {p: &Program{C: c, Constant: math.NaN()}},
		"the trace is -1":            {p: &Program{C: c, MaxTrace: -1}},
		"zero 0: the entry (0, 2)":   {p: &Program{C: c, Zeros: [][2]int{{0, 2}}}},
		"equality 0: the entry (-1":  {p: &Program{C: c, Equalities: []Equality{{Terms: []Term{{-1, 0, 1}}}}}},
		"equality 0: the value is":   {p: &Program{C: c, Equalities: []Equality{{Value: math.NaN()}}}},
		"null vectors have 3":        {p: &Program{C: c, Null: mat.NewDense(1, 3, nil)}},
		"the start: its matrices":    {&Program{C: c}, Settings{Start: &Iterate{Y: mat.NewSymDense(3, nil)}}},
		`unknown method "simplex"`:   {&Program{C: c}, Settings{Method: "simplex"}},
		"the method split would fit": {large, Settings{Method: "hsd", MaxMemory: 1e6}},
		"takes the least memory":     {large, Settings{MaxMemory: 1e3}},
	} {
		if _, err := Solve(t.Context(), test.p, test.s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

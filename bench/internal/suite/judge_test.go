package suite

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

func TestJudge(t *testing.T) {
	reference := &Reference{Statuses: []string{"optimal"}, Objective: 9, Tolerance: 1e-6}
	for _, c := range []struct {
		status    conic.Status
		objective float64
		want      Outcome
	}{
		{conic.Optimal, 9.000009, Checked}, {conic.AlmostOptimal, 9, Checked}, {conic.IterationLimit, 9, Unsolved},
		{conic.Optimal, 9.00002, Unsolved}, {conic.Optimal, 9.1, Wrong}, {conic.Optimal, math.NaN(), Wrong},
		{conic.AlmostOptimal, 9.1, Unsolved}, {conic.DualInfeasible, 9, Wrong}, {conic.AlmostDualInfeasible, 9, Unsolved},
	} {
		var result Result
		result.Judge(&conic.Solution{Status: c.status, Accuracy: conic.Accuracy{Objective: c.objective}}, "words", reference)
		if result.Outcome != c.want || (result.Detail == "") != (c.want == Checked) || result.NearMiss != (c.objective == 9.00002) {
			t.Errorf("%v at %g is %+v, want %s", c.status, c.objective, result, c.want)
		}
	}
}

func TestCheckGradesTheVectorsAndNotTheClaim(t *testing.T) {
	// Minimise x subject to x ≥ 1.
	p := &conic.Problem{C: []float64{1}, A: mat.NewDense(1, 1, []float64{-1}), B: []float64{-1}, Cones: []barrier.Cone{barrier.Nonnegative(1)}}
	for slack, want := range map[float64]Grade{0: Full, 1e-6: Reduced, 1: Rejected} {
		s := &conic.Solution{Status: conic.AlmostOptimal, X: []float64{1 + slack}, S: []float64{slack}, Z: []float64{1}}
		if got := Check(p, s, 1e-8); got != want {
			t.Errorf("with the slack %g the grade is %q, want %q", slack, got, want)
		}
	}
	if got := Check(p, &conic.Solution{Status: conic.PrimalInfeasible}, 1e-8); got != "" {
		t.Errorf("with no vectors the grade is %q", got)
	}
}

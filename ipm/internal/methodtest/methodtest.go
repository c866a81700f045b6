// Package methodtest holds what the tests of the methods demand of a solve.
package methodtest

import (
	"math"
	"testing"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
)

// Expect solves p, and demands the status, vectors that prove it and, for an optimum, its value.
func Expect(t *testing.T, m ipm.Method, s ipm.Settings, p *conic.Problem, status conic.Status, optimum float64) *conic.Solution {
	t.Helper()
	got, err := m.Solve(t.Context(), p, s)
	if err != nil || got.Status != status {
		t.Fatalf("%+v gives %+v and the error %v, want %v", m, got, err, status)
	}
	if _, err := conic.Verify(p, got, ipm.DefaultTolerance); err != nil {
		t.Errorf("%+v: %v", m, err)
	}
	if status == conic.Optimal && !(math.Abs(got.Objective-optimum) <= 1e-6*(1+math.Abs(optimum))) {
		t.Errorf("%+v finds %.10g, want %.10g", m, got.Objective, optimum)
	}
	return got
}

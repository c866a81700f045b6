package anderson

import (
	"math"
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

// The plain iteration would gain only 2% on its slowest mode in these steps.
func TestLinearMapConvergesInAboutItsDimension(t *testing.T) {
	rates := []float64{1e-3, 1e-2, 0.1, 0.5, 1}
	m, u, f := New(blas.Engine{Threads: 1}, len(rates), len(rates)), make([]float64, len(rates)), make([]float64, len(rates))
	for range 4 * len(rates) {
		for i, rate := range rates {
			f[i] = rate * (1 - u[i])
		}
		m.Step(u, f)
	}
	if math.Abs(u[0]-1) > 1e-3 {
		t.Errorf("the point is %v, want ones", u)
	}
}

func TestBadExtrapolationIsTakenBack(t *testing.T) {
	m, u := New(blas.Engine{Threads: 1}, 1, 3), []float64{0}
	m.Step(u, []float64{1})
	if m.Step(u, []float64{0.5}); math.Abs(u[0]-2) > 1e-6 {
		t.Fatalf("the secant step leads to %v, want 2", u)
	}
	if m.Step(u, []float64{100}); u[0] != 1.5 {
		t.Errorf("the point is %v, want the plain successor 1.5", u)
	}
}

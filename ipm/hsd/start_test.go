package hsd_test

import (
	"context"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/hsd"
)

func iterationsFrom(t *testing.T, p *conic.Problem, start *conic.Solution) int {
	t.Helper()
	s, err := hsd.Method{}.Solve(context.Background(), p, ipm.Settings{Start: start})
	if err != nil || s.Status != conic.Optimal {
		t.Fatalf("no optimum; error: %v", err)
	}
	return s.Iterations
}

func TestObservedIterateResumes(t *testing.T) {
	p, _ := recipes["mixed"].Optimal(1)
	var iterates []*conic.Solution
	cold, err := hsd.Method{}.Solve(context.Background(), p, ipm.Settings{Observer: func(it ipm.Iterate) {
		x, s, z := it.Vectors()
		iterates = append(iterates, &conic.Solution{X: slices.Clone(x), S: slices.Clone(s), Z: slices.Clone(z)})
	}})
	if err != nil || len(iterates) != cold.Iterations+1 {
		t.Fatalf("observed %d iterates; error: %v", len(iterates), err)
	}
	if n := iterationsFrom(t, p, iterates[cold.Iterations-2]); n > 4 {
		t.Errorf("resumed two iterations before the end, the solve took %d more", n)
	}
}

func TestStarts(t *testing.T) {
	p, optimum := recipes["linear"].Optimal(1)
	cold := solveTo(t, p, optimum)
	for i := range p.B {
		p.B[i] += 1e-4
	}
	if n := iterationsFrom(t, p, cold); n >= iterationsFrom(t, p, nil) {
		t.Errorf("a nearby solution saved nothing: %d iterations", n)
	}
	outside := slices.Repeat([]float64{-1e6}, len(p.B))
	iterationsFrom(t, p, &conic.Solution{X: cold.X, S: outside, Z: outside})
	if _, err := (hsd.Method{}).Solve(context.Background(), p, ipm.Settings{Start: &conic.Solution{X: cold.X}}); err == nil {
		t.Error("a start with no S and Z was accepted")
	}
}

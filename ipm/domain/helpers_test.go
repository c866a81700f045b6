package domain

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
)

// solve returns a solution that has earned the wanted status.
func solve(t testing.TB, method ipm.Method, p *conic.Problem, want conic.Status) *conic.Solution {
	t.Helper()
	s, err := method.Solve(context.Background(), p, ipm.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if s.Status != want {
		t.Fatalf("%s on %v: %v after %d iterations with %+v, want %v", method.Name(), p.Cones, s.Status, s.Iterations, s.Accuracy, want)
	}
	if _, err := conic.Verify(p, s, ipm.DefaultTolerance); err != nil {
		t.Fatal(err)
	}
	return s
}

type builder interface {
	Problem() (*conic.Problem, error)
}

func built(t testing.TB, b builder) *conic.Problem {
	t.Helper()
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func expectNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*(1+math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

func normal(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func times(a mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(a, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

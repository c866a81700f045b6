package polyhedron

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

// A feasible x is the projection of v if it is the positive part of v + Aᵀy.
func TestProjectMeetsTheOptimalityConditions(t *testing.T) {
	const length = 30
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		equalities, overlap := make([]Equality, 3), 2*(trial%2)
		for k := range equalities {
			e := &equalities[k]
			for i := 1 + 9*k; i < 10+9*k+overlap; i++ {
				weight := random.NormFloat64()
				e.Index, e.Weight, e.Value = append(e.Index, int32(i)), append(e.Weight, weight), e.Value+weight*float64(i%3)
			}
		}
		s, x, v, y := New(length, equalities, []int32{0}), make([]float64, length), make([]float64, length), []float64{1, -50, 0}
		for i := range v {
			v[i] = random.NormFloat64() - float64(trial%3)
		}
		want := slices.Clone(v)
		distance := s.Project(x, v, y, 1e-11)
		s.AddRows(want, 1, y)
		for i := 1; i < length; i++ {
			want[i] = max(want[i], 0) - x[i]
		}
		worst := max(distance, math.Abs(x[0]), blas.NormInf(want[1:]))
		for _, e := range equalities {
			excess, _ := e.excess(x, 0)
			worst = max(worst, math.Abs(excess))
		}
		if !(worst < 1e-8) {
			t.Errorf("trial %d misses by %g", trial, worst)
		}
	}
}

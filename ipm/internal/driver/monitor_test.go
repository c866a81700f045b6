package driver

import (
	"context"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// The iterates have objectives of opposite signs, so their relative gap stays near 2.
func TestPatienceLastsWhileTheObjectivesApproach(t *testing.T) {
	const limit, patience = 100, 40
	p := &conic.Problem{C: []float64{1}, A: mat.NewDense(2, 1, []float64{-1, 1}), B: []float64{1, 1}, Cones: []barrier.Cone{barrier.Nonnegative(2)}}
	for factor, want := range map[float64]int{0.95: limit, 1: patience} {
		var lasted []int
		shrink := func(ctx context.Context, job *Job) {
			point, residuals := job.Model.NewPoint(), job.Model.NewResiduals()
			for k, size := 0, 1e6; ; k, size = k+1, factor*size {
				point.Tau, point.X[0], point.S[0], point.Z[0], point.Z[1] = 1, size, size, size/2, size/2
				if job.Model.Evaluate(residuals, point); job.Monitor.Done(ctx, point, residuals, 1-factor) {
					lasted = append(lasted, k)
					return
				}
			}
		}
		_, err := Solve(t.Context(), p, ipm.Settings{}, Method{
			Takes: PrimalScope, MaxIterations: limit, Unreduced: true, Attempts: []Attempt{{Run: shrink}},
			Bytes: func(*model.Model) int64 { return 0 },
		})
		if err != nil || lasted[0] != want {
			t.Errorf("at the factor %g the attempts last %v iterations with the error %v; want %d for the first", factor, lasted, err, want)
		}
	}
}

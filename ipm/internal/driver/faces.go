package driver

import (
	"context"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

// attemptFaces makes the method's attempts on the facial reduction, if there is one, and
// reports whether they finish the solve. It starts cold.
func (r *run) attemptFaces(ctx context.Context, reduced *reduction) (finished bool) {
	job := r.faceJob(ctx, reduced)
	if job == nil {
		return false
	}
	last, err := r.execute(ctx, job, r.method.OnFaces[0])
	if err != nil {
		return false
	}
	r.fallBackInTurn(ctx, job.reduction, r.method.OnFaces[1:], last, last)
	if r.finished(ctx) || r.futile(last) {
		return true
	}
	r.log.fallback("without facial reduction")
	return false
}

// faceJob returns the first job on the facial reduction, or nil for none.
func (r *run) faceJob(ctx context.Context, reduced *reduction) *Job {
	if len(r.method.OnFaces) == 0 {
		return nil
	}
	faces := presolve.ReduceFaces(reduced.Problem)
	if faces == nil {
		return nil
	}
	between := newVectors(reduced.Problem)
	job, err := r.newJob(ctx, &reduction{
		Problem: faces.Problem, screen: conic.NewChecker(faces.Problem, r.engine.Threads),
		Restore: func(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
			faces.Restore(r.engine, r.settings.Tolerance, claim, x, s, z, between.X, between.S, between.Z)
			reduced.Restore(claim, between.X, between.S, between.Z, fullX, fullS, fullZ)
		},
	}, r.method.OnFaces[0], nil)
	if err != nil {
		return nil
	}
	return job
}

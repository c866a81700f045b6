package driver

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/chordal"
)

// attemptCliques makes the method's attempts on the chordal decomposition, if there
// is one that pays. Whatever goes wrong, the whole blocks remain to be tried.
func (r *run) attemptCliques(ctx context.Context, reduced *reduction) (attempted bool) {
	job := r.cliqueJob(ctx, reduced)
	if job == nil {
		return false
	}
	cliques, first := job.reduction, r.method.OnCliques[0]
	start := cliques.project(r.settings.Start)
	if start != nil {
		job.Start = job.Model.Adopt(start.X, start.S, start.Z)
	}
	last, err := r.execute(ctx, job, first)
	if err != nil {
		return false
	}
	if start != nil && !r.finished(ctx) {
		first.Name = withoutStart
		last = r.fallBack(ctx, cliques, first, nil)
	}
	r.fallBackInTurn(ctx, cliques, r.method.OnCliques[1:], last, last)
	return true
}

// fallBackToWhole goes on from the best result on the cliques if the method can, and
// otherwise starts again.
func (r *run) fallBackToWhole(ctx context.Context, reduced *reduction) {
	const name = "without the chordal decomposition"
	k := slices.IndexFunc(r.method.Attempts, func(a Attempt) bool { return a.Continues })
	if k >= 0 && r.solution.Status == conic.AlmostOptimal {
		if start := reduced.project(r.solution); start != nil {
			attempt := r.method.Attempts[k]
			attempt.Name += ", " + name
			r.fallBack(ctx, reduced, attempt, start)
		}
	}
	if !r.finished(ctx) {
		r.log.fallback(name)
		r.log.passedOver(r.attemptCold(ctx, reduced))
	}
}

// cliqueJob returns the first job on the chordal decomposition, or nil for none.
func (r *run) cliqueJob(ctx context.Context, reduced *reduction) *Job {
	if len(r.method.OnCliques) == 0 {
		return nil
	}
	d := chordal.Decompose(reduced.Problem, r.engine)
	if d == nil {
		return nil
	}
	job, err := r.newJob(ctx, reduced.decomposed(d, r.engine.Threads), r.method.OnCliques[0], nil)
	if err != nil {
		return nil
	}
	// The decomposition saw each block alone, and not the fill that other constraints cause.
	// The margin allows for the work on a large block that is not arithmetic.
	const margin = 2
	if work := job.operations() / margin; work > scalingOperations(reduced.Problem) {
		if whole, err := r.newJob(ctx, reduced, r.method.Attempts[0], nil); err == nil && whole.operations() < work {
			return nil
		}
	}
	return job
}

// decomposed returns r followed by d.
func (r *reduction) decomposed(d *chordal.Decomposition, threads int) *reduction {
	var between *conic.Solution
	return &reduction{
		Problem: d.Problem, cliques: d, screen: conic.NewChecker(d.Problem, threads),
		Restore: func(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
			if between == nil {
				between = newVectors(r.Problem)
			}
			d.Restore(claim, x, s, z, between.X, between.S, between.Z)
			r.Restore(claim, between.X, between.S, between.Z, fullX, fullS, fullZ)
		},
		Project: func(fullX, fullS, fullZ []float64) (x, s, z []float64, ok bool) {
			if x, s, z, ok = r.Project(fullX, fullS, fullZ); ok {
				x, s, z = d.Project(x, s, z)
			}
			return x, s, z, ok
		},
	}
}

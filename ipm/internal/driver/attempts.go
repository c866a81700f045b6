package driver

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/internal/memory"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

// attemptAll makes the attempts, and leaves the final status in the solution.
// Only the first attempt can refuse the problem: a fallback that does not fit in
// memory is passed over.
func (r *run) attemptAll(ctx context.Context) error {
	reduction := presolve.Reduce(r.problem, presolve.Options{})
	failed, err := r.attempt(ctx, reduction, r.method.Attempts[0])
	if err != nil {
		return err
	}
	fallbacks := r.method.Attempts[1:]
	if reduction.DroppedHuge > 0 && !r.finished(ctx) {
		reduction = presolve.Reduce(r.problem, presolve.Options{KeepHuge: true})
		again := r.method.Attempts[0]
		again.Name = "keeping the huge bounds"
		fallbacks = append([]Attempt{again}, fallbacks...)
	}
	for _, fallback := range fallbacks {
		if r.finished(ctx) || fallback.Helps != nil && !fallback.Helps(failed) {
			continue
		}
		r.log.fallback(fallback.Name)
		if _, err := r.attempt(ctx, reduction, fallback); err != nil {
			r.log.printf("passed over: %v\n", err)
		}
	}
	if limit := r.limit(ctx); r.solution.Status == conic.Unknown || limit == conic.Interrupted && !r.solution.Status.Conclusive() {
		if r.solution.Status = limit; limit == conic.Unknown {
			r.solution.Status = conic.NumericalError
		}
	}
	return nil
}

// attempt runs one attempt, and keeps its result if that is the best so far.
func (r *run) attempt(ctx context.Context, reduction *presolve.Reduction, attempt Attempt) (*model.Model, error) {
	job, err := r.newJob(reduction, attempt)
	if err != nil {
		return nil, err
	}
	analysis := r.analysis(job)
	if err := memory.Check("the solve", analysis.Bytes, r.settings.MaxMemory); err != nil {
		return nil, err
	}
	r.log.analysis(analysis)
	job.Monitor = newMonitor(r, job)
	attempt.Run(ctx, job)
	for _, system := range job.systems {
		r.solution.Factorisations += system.Factorisations
		r.solution.FactorTime += system.FactorTime
	}
	r.keep(job.Monitor.result(r.limit(ctx) != conic.Unknown))
	return job.Model, nil
}

// keep replaces the solution with a better result.
func (r *run) keep(result *conic.Solution) {
	s := r.solution
	better := s.X == nil || result.Status.Conclusive()
	if (s.Status == conic.Unknown) != (result.Status == conic.Unknown) {
		better = s.Status == conic.Unknown
	} else if worst(result.Accuracy) < worst(s.Accuracy) {
		better = true
	}
	if better {
		s.Status, s.Accuracy, s.X, s.S, s.Z = result.Status, result.Accuracy, result.X, result.S, result.Z
	}
}

func (r *run) finished(ctx context.Context) bool {
	return r.solution.Status.Conclusive() || r.limit(ctx) != conic.Unknown
}

// limit returns the limit that has been reached, or Unknown.
func (r *run) limit(ctx context.Context) conic.Status {
	switch err := ctx.Err(); {
	case errors.Is(err, context.DeadlineExceeded):
		return conic.TimeLimit
	case err != nil:
		return conic.Interrupted
	case r.solution.Iterations >= r.settings.MaxIterations:
		return conic.IterationLimit
	}
	return conic.Unknown
}

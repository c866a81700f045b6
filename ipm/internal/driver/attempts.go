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
	reduced := r.reduce(presolve.Options{})
	if start := reduced.project(r.settings.Start); start != nil {
		if _, err := r.attempt(ctx, reduced, r.method.Attempts[0], start); err != nil {
			return err
		}
		if !r.finished(ctx) {
			r.log.fallback("without the given start")
		}
	}
	if r.solution.X == nil || !r.finished(ctx) {
		if err := r.attemptCold(ctx, reduced); err != nil {
			return err
		}
	}
	if limit := r.limit(ctx); r.solution.Status == conic.Unknown || limit == conic.Interrupted && !r.solution.Status.Conclusive() {
		if r.solution.Status = limit; limit == conic.Unknown {
			r.solution.Status = conic.NumericalError
		}
	}
	return nil
}

func (r *run) attemptCold(ctx context.Context, reduced *reduction) error {
	last, err := r.attempt(ctx, reduced, r.method.Attempts[0], nil)
	if err != nil {
		return err
	}
	first, fallbacks := last, r.method.Attempts[1:]
	if reduced.droppedHuge && !r.finished(ctx) {
		reduced = r.reduce(presolve.Options{KeepHuge: true})
		again := r.method.Attempts[0]
		again.Name = "keeping the huge bounds"
		fallbacks, last.nearOptimum = append([]Attempt{again}, fallbacks...), nil
	}
	if r.solution.Status == conic.AlmostDualInfeasible && len(reduced.Problem.P.Index) > 0 && !r.finished(ctx) {
		again := r.method.Attempts[0]
		again.Name = "seeking the ray with Px = 0 as equations"
		r.fallBack(ctx, reduced.recession(), again, nil)
	}
	for _, fallback := range fallbacks {
		var start *conic.Solution
		if fallback.Continues {
			start = last.nearOptimum
		}
		if r.finished(ctx) || !r.worthMaking(fallback, first) || fallback.Continues && start == nil {
			continue
		}
		last = r.fallBack(ctx, reduced, fallback, start)
	}
	return nil
}

func (r *run) fallBack(ctx context.Context, reduced *reduction, fallback Attempt, start *conic.Solution) outcome {
	r.log.fallback(fallback.Name)
	last, err := r.attempt(ctx, reduced, fallback, start)
	if err != nil {
		r.log.printf("passed over: %v\n", err)
	}
	return last
}

func (r *run) worthMaking(fallback Attempt, first outcome) bool {
	const costly = 1e9 // operations of one iteration
	if fallback.Restarts && r.solution.Status != conic.Unknown && first.flops > costly {
		return false
	}
	return fallback.Helps == nil || fallback.Helps(first.model)
}

// outcome is what an attempt leaves to the next.
type outcome struct {
	model *model.Model
	flops float64
	// nearOptimum is nil, or the best iterate in the vectors of the reduced problem.
	nearOptimum *conic.Solution
}

// attempt runs one attempt, and keeps its result if that is the best so far.
func (r *run) attempt(ctx context.Context, reduced *reduction, attempt Attempt, start *conic.Solution) (outcome, error) {
	job, err := r.newJob(reduced, attempt, start)
	if err != nil {
		return outcome{}, err
	}
	analysis := r.analysis(job)
	if err := memory.Check("the solve", analysis.Bytes, r.settings.MaxMemory); err != nil {
		return outcome{}, err
	}
	r.log.analysis(analysis)
	job.Monitor = newMonitor(r, job)
	attempt.Run(ctx, job)
	for _, system := range job.systems {
		r.solution.Factorisations += system.Factorisations
		r.solution.FactorTime += system.FactorTime
	}
	r.keep(job.Monitor.result(r.limit(ctx) != conic.Unknown))
	return outcome{job.Model, job.operations(), job.Monitor.nearOptimum()}, nil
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

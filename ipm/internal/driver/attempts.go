package driver

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

// costly is the number of operations in an iteration from which a fresh start needs a
// good reason.
const costly = 1e9

// attemptAll makes the attempts, and leaves the final status in the solution.
// Only the first attempt can refuse the problem: a fallback that does not fit in
// memory is passed over.
func (r *run) attemptAll(ctx context.Context) error {
	reduced := r.reduce(presolve.Options{Substitute: r.method.Substitutes})
	switch {
	case r.attemptFaces(ctx, reduced):
	case !r.attemptCliques(ctx, reduced):
		if err := r.attemptWhole(ctx, reduced); err != nil && r.solution.X == nil {
			return err
		}
	case !r.finished(ctx):
		r.fallBackToWhole(ctx, reduced)
	}
	if limit := r.limit(ctx); r.solution.Status == conic.Unknown || limit == conic.Interrupted && !r.solution.Status.Conclusive() {
		if r.solution.Status = limit; limit == conic.Unknown {
			r.solution.Status = conic.NumericalError
		}
	}
	return nil
}

const withoutStart = "without the given start"

func (r *run) attemptWhole(ctx context.Context, reduced *reduction) error {
	if start := reduced.project(r.settings.Start); start != nil {
		if _, err := r.attempt(ctx, reduced, r.method.Attempts[0], start); err != nil || r.finished(ctx) {
			return err
		}
		r.log.fallback(withoutStart)
	}
	return r.attemptCold(ctx, reduced)
}

func (r *run) attemptCold(ctx context.Context, reduced *reduction) error {
	last, err := r.attempt(ctx, reduced, r.method.Attempts[0], nil)
	if err != nil {
		return err
	}
	first := last
	if reduced.substituted && !r.finished(ctx) && r.mayRestart(first) {
		reduced = r.reduce(presolve.Options{})
		last = r.fallBack(ctx, reduced, r.again("without substituting variables"), nil)
	}
	if reduced.droppedHuge > 0 || r.mayRestart(first) {
		reduced, last = r.varyBounds(ctx, reduced, last)
	}
	r.fallBackInTurn(ctx, reduced, r.method.Attempts[1:], first, last)
	switch status := r.solution.Status; {
	case r.finished(ctx):
	case status == conic.AlmostDualInfeasible:
		r.fallBack(ctx, reduced.recession(), r.again("seeking the ray alone"), nil)
	case status == conic.AlmostPrimalInfeasible || status == conic.Unknown && first.flops <= costly:
		r.fallBack(ctx, reduced.feasibility(), r.again("seeking a proof of infeasibility without the objective"), nil)
		if !r.finished(ctx) {
			r.seekContradiction(ctx, reduced)
		}
	}
	return nil
}

// fallBackInTurn makes those of the fallbacks that suit the first and the last outcome.
func (r *run) fallBackInTurn(ctx context.Context, reduced *reduction, fallbacks []Attempt, first, last outcome) {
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
}

// varyBounds tries the other choices of large bounds to leave out, and returns the
// reduction that did best, with its outcome.
func (r *run) varyBounds(ctx context.Context, best *reduction, itsOutcome outcome) (*reduction, outcome) {
	dropped := best.droppedHuge
	choices := []struct {
		name    string
		options presolve.Options
	}{
		{"leaving out the large bounds", presolve.Options{HugeRatio: 1e3}},
		{"keeping the huge bounds", presolve.Options{HugeRatio: math.Inf(1)}},
	}
	if r.solution.Status == conic.Unknown {
		slices.Reverse(choices) // far from a verdict, a bound that was left out may bind
	}
	for _, choice := range choices {
		if r.finished(ctx) {
			break
		}
		other := r.reduce(choice.options)
		if other.droppedHuge == dropped {
			continue
		}
		// Far from a verdict, a smaller error does not show that the bounds left out are slack.
		last := r.fallBack(ctx, other, r.again(choice.name), nil)
		if last.best && (other.droppedHuge < dropped || r.solution.Status != conic.Unknown) {
			best, itsOutcome = other, last
		}
	}
	return best, itsOutcome
}

// again returns the first attempt under the name of a fallback.
func (r *run) again(name string) Attempt {
	attempt := r.method.Attempts[0]
	attempt.Name = name
	return attempt
}

func (r *run) fallBack(ctx context.Context, reduced *reduction, fallback Attempt, start *conic.Solution) outcome {
	r.log.fallback(fallback.Name)
	last, err := r.attempt(ctx, reduced, fallback, start)
	r.log.passedOver(err)
	return last
}

// mayRestart reports whether all the work is worth repeating: if there is no result yet, or
// an iteration is cheap. A row of a sparse system takes as long as many dense operations.
func (r *run) mayRestart(first outcome) bool {
	const operationsPerRow = 2e4
	work := first.flops
	if first.sparse() {
		work += operationsPerRow * float64(len(first.model.B)+len(first.model.C))
	}
	return r.solution.Status == conic.Unknown || work <= costly
}

func (r *run) worthMaking(fallback Attempt, first outcome) bool {
	if r.futile(first) {
		return false
	}
	// Without a semidefinite block to scale anew, recentring cures only a breakdown.
	if (fallback.Restarts || fallback.Continues && first.stalled && first.sparse()) && !r.mayRestart(first) {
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
	// best reports that no earlier attempt did as well.
	best bool
	// drifted is Monitor.Drifts at the end.
	drifted bool
	// stalled reports that steps could still be made, but gained nothing.
	stalled bool
}

// sparse reports whether the model has no semidefinite block.
func (o outcome) sparse() bool {
	return o.model != nil && !slices.ContainsFunc(o.model.Blocks, func(b model.Block) bool { return b.PSD != nil })
}

// attempt runs one attempt, and keeps its result if that is the best so far.
func (r *run) attempt(ctx context.Context, reduced *reduction, attempt Attempt, start *conic.Solution) (outcome, error) {
	job, err := r.newJob(ctx, reduced, attempt, start)
	if err != nil && ctx.Err() != nil {
		r.keep(r.origin())
		return outcome{}, nil
	}
	if err != nil {
		return outcome{}, err
	}
	return r.execute(ctx, job, attempt)
}

func (r *run) execute(ctx context.Context, job *Job, attempt Attempt) (outcome, error) {
	analysis := r.analysis(job)
	if err := r.makeRoom(ctx, job, analysis); err != nil {
		return outcome{}, err
	}
	r.log.analysis(analysis)
	job.Monitor = newMonitor(r, job)
	attempt.Run(ctx, job)
	if err := job.close(); err != nil {
		return outcome{}, err
	}
	for _, system := range job.systems {
		r.solution.Factorisations += system.Factorisations
		r.solution.FactorTime += system.FactorTime
	}
	best := r.keep(job.Monitor.result(r.limit(ctx) != conic.Unknown))
	return outcome{job.Model, job.operations(), job.Monitor.nearOptimum(), best, job.Monitor.Drifts(), job.Monitor.stalled}, nil
}

// origin stands for the best iterate of a solve that ended before it had one.
func (r *run) origin() *conic.Solution {
	s := newVectors(r.problem)
	s.Accuracy = r.checker.Measure(s.X, s.S, s.Z)
	return s
}

// keep replaces the solution with result, and reports so, if that is better.
func (r *run) keep(result *conic.Solution) bool {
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
	return better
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

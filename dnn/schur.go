package dnn

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/conic"
)

// watchedOrder is the order of the Schur complement from which a certificate
// costs little beside an iteration.
const watchedOrder = 2000

// schur solves the formulation by an interior-point method.
func (r *run) schur(ctx context.Context, name string) (conic.Status, error) {
	method, err := dikin.MethodNamed(name)
	if err != nil {
		return conic.Unknown, err
	}
	r.method = name
	if status := r.limit(ctx); status != conic.Unknown {
		return status, nil
	}
	problem := r.formulation.Problem()
	s := r.conicSettings(method, problem)
	solving, stop := context.WithCancel(ctx)
	defer stop()
	before, done := r.iterations, false
	if len(problem.C) >= watchedOrder || r.stopsEarly() || r.settings.Observer != nil {
		s.Observer = func(it dikin.Iterate) {
			r.iterations = before + it.Iteration
			x, slack, z := it.Vectors()
			r.observe(problem, &conic.Solution{X: x, S: slack, Z: z, Accuracy: it.Accuracy})
			r.progress(false)
			r.saveIfDue()
			if done = done || r.isDoneEarly(ctx); done {
				stop()
			}
		}
	}
	solution, err := dikin.Solve(solving, problem, s)
	if err != nil {
		return conic.Unknown, err
	}
	r.iterations = before + solution.Iterations
	if solution.Status == conic.PrimalInfeasible || solution.Status == conic.DualInfeasible {
		r.conic = nil
		return solution.Status, nil
	}
	r.observe(problem, solution)
	if done {
		r.printf("the bound is settled, so %s was stopped\n", name)
	}
	if done || r.stopsEarly() && (r.isSettled() || r.isWithin(defaultTolerance)) {
		return conic.Optimal, nil
	}
	return solution.Status, nil
}

func (r *run) conicSettings(method dikin.Method, problem *conic.Problem) dikin.Settings {
	s := dikin.Settings{
		Method: method, Tolerance: r.tolerance(), Threads: r.settings.Threads, MaxMemory: r.settings.MaxMemory, Log: r.settings.Log,
	}
	if r.stopsEarly() {
		s.Tolerance = proofTolerance // the observer knows when to stop
	}
	if r.settings.MaxIterations > 0 {
		s.MaxIterations = r.settings.MaxIterations - (r.iterations - r.earlier)
	}
	if r.conic != nil && fits(problem, r.conic) && len(r.conic.S) == len(problem.B) {
		s.Start = r.conic
	}
	return s
}

func fits(p *conic.Problem, s *conic.Solution) bool {
	return len(s.X) == len(p.C) && len(s.Z) == len(p.B)
}

// isWithin reports whether the certified bound is that near to the program's value.
func (r *run) isWithin(tolerance float64) bool { return r.gap(r.lower, r.estimate) <= tolerance }

// isDoneEarly rounds before it settles for the tolerance, since a better point may
// bring a proof within reach.
func (r *run) isDoneEarly(ctx context.Context) bool {
	if !r.stopsEarly() {
		return false
	}
	if !r.isSettled() && r.isWithin(r.tolerance()) {
		r.round(ctx)
	}
	return r.isSettled() || r.isWithin(r.tolerance())
}

// observe takes the bound and the iterate from the vectors of the formulation.
func (r *run) observe(p *conic.Problem, s *conic.Solution) {
	if !fits(p, s) {
		return
	}
	y, multipliers, w := r.formulation.recover(s.X, s.Z)
	if y == nil {
		return
	}
	c := r.certifier()
	r.raise(r.bound(c.certify(multipliers, w), r.trace))
	r.conic, r.estimate = s, math.Inf(1)
	// An iterate that is refused leaves the one before it in place.
	if r.setIterate(y, slices.Clone(c.slack), 0) == nil && s.PrimalResidual <= 1e-6 {
		// The iterates are not quite feasible, so the objective can be too low.
		objective := r.objective(y)
		r.estimate = objective + math.Abs(objective-r.lower)
	}
	if len(s.X) >= watchedOrder {
		// Beside the Schur complement, garbage would pile up to the same size.
		runtime.GC()
	}
}

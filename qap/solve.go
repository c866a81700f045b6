package qap

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/internal/memory"
	"github.com/dikin-solver/dikin/qap/internal/assign"
	"github.com/dikin-solver/dikin/qap/internal/permute"
)

const autoTolerance = 1e-7

// Solve solves the relaxation of in, certifies a lower bound and searches for a
// good permutation. It does not modify in. An error means bad input, or an
// instance too large for the memory. A limit, a cancelled context and numerical
// trouble are statuses, and only make the bounds weaker.
func Solve(ctx context.Context, in Instance, s Settings) (*Result, error) {
	start := time.Now()
	settings, err := s.conic()
	if err != nil {
		return nil, err
	}
	d, err := newData(in)
	if err != nil {
		return nil, err
	}
	var r *Result
	if d.n <= 2 || d.isZero() {
		r = solveTrivial(d)
	} else if r, err = solveRelaxed(ctx, d, settings, start); err != nil {
		return nil, err
	}
	r.Method, r.Elapsed = settings.Method.Name(), time.Since(start)
	return r, nil
}

// conic checks s and returns the settings of the relaxation.
func (s Settings) conic() (dikin.Settings, error) {
	c := dikin.Settings{
		Tolerance: s.Tolerance, MaxIterations: s.MaxIterations, TimeLimit: s.TimeLimit,
		Threads: s.Threads, MaxMemory: s.MaxMemory, Log: s.Log,
	}
	switch {
	case !(s.Tolerance >= 0 && s.Tolerance < 1):
		return c, fmt.Errorf("the tolerance %g is not between 0 and 1", s.Tolerance)
	case s.MaxIterations < 0 || s.TimeLimit < 0 || s.Threads < 0 || s.MaxMemory < 0:
		return c, fmt.Errorf("a limit is negative: %d iterations, %v, %d threads, %d bytes",
			s.MaxIterations, s.TimeLimit, s.Threads, s.MaxMemory)
	}
	name := s.Method
	if name == "" || name == "auto" {
		name = dikin.MethodNames()[0]
		if c.Tolerance == 0 {
			c.Tolerance = autoTolerance
		}
	}
	var err error
	if c.Method, err = dikin.MethodNamed(name); err != nil {
		return c, fmt.Errorf("%w, auto", err)
	}
	return c, nil
}

// solveTrivial takes an instance that is zero, or too small to have a relaxation.
func solveTrivial(d *data) *Result {
	best := permute.Identity(d.n)
	if !d.isZero() {
		for p := range permute.All(d.n) {
			best = slices.Clone(d.cheaper(best, p))
		}
	}
	cost := d.exactCost(best)
	lower, _ := cost.Float64()
	if exact(lower).Cmp(cost) > 0 {
		lower = math.Nextafter(lower, math.Inf(-1))
	}
	r := newResult(d, lower, best)
	r.Status, r.ProvedOptimal = conic.Optimal, true
	return r
}

func solveRelaxed(ctx context.Context, d *data, s dikin.Settings, start time.Time) (*Result, error) {
	what := fmt.Sprintf("the relaxation of a quadratic assignment problem of size %d", d.n)
	if err := memory.Check(what, modelBytes(d.n), s.MaxMemory); err != nil {
		return nil, err
	}
	searching := ctx
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		searching, cancel = context.WithDeadline(ctx, start.Add(s.TimeLimit))
		defer cancel()
	}
	// The first search tells the size of the objective, and does not depend on
	// any time being left after the relaxation.
	best := search(searching, d, permute.Identity(d.n))
	m := newModel(newCost(d), blas.Engine{Threads: s.Threads})
	m.scaleObjective(d.cost(best))

	if s.TimeLimit > 0 {
		s.TimeLimit = max(1, s.TimeLimit-time.Since(start))
	}
	solution, err := dikin.Solve(ctx, m.problem, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", what, err)
	}

	lower := m.lowerBound(solution.Z)
	r := newResult(d, lower, best)
	if weights, ok := m.assignment(solution.X); ok && !r.ProvedOptimal {
		blas.Scal(-1, weights.Data)
		rounded, _ := assign.Solve(weights)
		r = newResult(d, lower, d.cheaper(best, search(searching, d, rounded)))
	}
	r.Status, r.Iterations = solution.Status, solution.Iterations
	return r, nil
}

func newResult(d *data, lower float64, best []int) *Result {
	r := &Result{LowerBound: lower, IntegerBound: d.integerBound(lower), Permutation: best}
	cost := d.exactCost(best)
	r.UpperBound, _ = cost.Float64()
	if !math.IsNaN(r.IntegerBound) {
		lower = r.IntegerBound
	}
	r.ProvedOptimal = exact(lower).Cmp(cost) >= 0
	return r
}

// exact returns the finite x as a rational number.
func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

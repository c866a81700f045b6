package hsd

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
	"github.com/dikin-solver/dikin/ipm/internal/scaling"
	"github.com/dikin-solver/dikin/ipm/internal/tune"
)

// strategy holds what differs between the attempts.
type strategy struct {
	regularisation newton.Regularisation
}

var bold = strategy{}

var debug = tune.Get("DEBUG", 0) > 0

// solver is the state of one attempt.
type solver struct {
	strategy
	*driver.Job
	cones     *scaling.Product
	system    *newton.System
	embedding *newton.Embedding

	point     *model.Point
	residuals *model.Residuals
	mu        float64
	// direction is the best one so far, and trial a candidate to replace it.
	direction, trial *model.Point
	target           []float64
	goal             newton.Goal
	err              float64
}

func (st strategy) run(ctx context.Context, job *driver.Job) {
	m := job.Model
	s := &solver{
		strategy: st, Job: job, cones: scaling.New(m, job.Engine),
		point: m.NewPoint(), residuals: m.NewResiduals(), direction: m.NewPoint(), trial: m.NewPoint(),
		target: make([]float64, len(m.B)),
	}
	s.system = job.NewSystem(s.cones.Scalings())
	s.embedding = s.system.NewEmbedding()
	s.follow(ctx)
}

// follow follows the central path until the monitor ends the attempt or no step
// can be made.
func (s *solver) follow(ctx context.Context) {
	s.start(ctx)
	if s.Start != nil {
		s.approach(s.Start)
	}
	for step, inside := 0.0, s.cones.Update(s.point); ; {
		s.Model.Evaluate(s.residuals, s.point)
		if s.Monitor.Done(ctx, s.point, s.residuals, step) || !inside {
			return
		}
		affine, ok := s.predict(ctx)
		if !ok {
			return
		}
		step, inside = s.advance(s.correct(affine))
	}
}

// predict factors the system, and returns how far the affine direction reaches.
func (s *solver) predict(ctx context.Context) (reach float64, ok bool) {
	s.mu = s.point.Complementarity() / (s.Model.Degree + 1)
	s.goal = s.accuracyGoal()
	s.cones.Target(s.target, 0, 0)
	goal := s.goal
	goal.Dual *= loose
	goal.Primal *= loose
	err := s.system.FactorBalanced(ctx, s.embedding.Refiner, func() float64 {
		s.embedding.Linearise(s.point, s.residuals, s.target)
		s.err = s.embedding.Direction(s.direction, 1, s.target, -s.point.Tau*s.point.Kappa, goal)
		return s.err
	})
	if err != nil {
		if debug {
			fmt.Fprintln(os.Stderr, err)
		}
		return 0, false
	}
	return s.reach(s.direction, 1), true
}

var (
	loose       = tune.Get("LOOSE", 10)
	acc         = tune.Get("ACC", 1e-4)
	steps       = int(tune.Get("STEPS", 10))
	sigmaPower  = tune.Get("SIGMA", 3)
	fraction    = tune.Get("FRAC", 0.99)
	minFraction = tune.Get("MINFRAC", 0.9)
	correctors  = int(tune.Get("CORR", 2))
	repeats     = int(tune.Get("REP", 0))
	weighted    = tune.Get("WEIGHT", 0)
)

// accuracyGoal asks that the error of a direction be small beside the residual
// that it removes, or, where that is gone, beside the complementarity.
func (s *solver) accuracyGoal() newton.Goal {
	p, gap := s.point, s.point.Complementarity()
	scale := func(residual, multiplier []float64) float64 {
		return acc * (blas.Norm2(residual) + 1e-3*gap/(p.Tau+blas.Norm2(multiplier)))
	}
	return newton.Goal{Dual: scale(s.residuals.Dual, p.X), Primal: scale(s.residuals.Primal, p.Z), Steps: steps}
}

// reach returns the step along d to the boundary, or limit if that is less.
func (s *solver) reach(d *model.Point, limit float64) float64 {
	if s.point.Tau+limit*d.Tau < 0 {
		limit = -s.point.Tau / d.Tau
	}
	if s.point.Kappa+limit*d.Kappa < 0 {
		limit = -s.point.Kappa / d.Kappa
	}
	return s.cones.Reach(d, limit)
}

// correct replaces the affine direction with Mehrotra's combined one, improves
// that by Gondzio's correctors, and returns how far it reaches.
func (s *solver) correct(affine float64) float64 {
	p := s.point
	sigma := math.Pow(1-affine, sigmaPower)
	mu := sigma * s.mu
	weight := 1.0
	if affine < weighted {
		weight = affine / weighted
	}
	limit := 1 / minFraction
	s.cones.Target(s.target, mu, weight)
	tauTarget := mu - p.Tau*p.Kappa - weight*s.direction.Tau*s.direction.Kappa
	err := s.embedding.Direction(s.direction, 1-sigma, s.target, tauTarget, s.goal)
	reach := s.reach(s.direction, limit)
	first := reach
	for range repeats {
		if reach >= 1 {
			break
		}
		s.cones.Target(s.target, mu, 1)
		tauTarget = mu - p.Tau*p.Kappa - s.direction.Tau*s.direction.Kappa
		s.embedding.Direction(s.trial, 1-sigma, s.target, tauTarget, s.goal)
		farther := s.reach(s.trial, limit)
		if !(farther > reach) {
			s.cones.Target(s.target, mu, 0)
			return reach
		}
		s.direction, s.trial, reach = s.trial, s.direction, farther
	}
	for range correctors {
		if reach >= 0.95 {
			break
		}
		aim := min(1, 1.1*reach+0.2)
		centre := (1 - aim*(1-sigma)) * s.mu
		if tune.Get("CENTRE", 0) == 0 {
			centre = mu
		}
		band := scaling.Band{Low: 0.1 * centre, High: 10 * centre}
		s.cones.Recentre(s.target, aim, band)
		tauTarget += band.Pull((p.Tau + aim*s.direction.Tau) * (p.Kappa + aim*s.direction.Kappa))
		s.embedding.Direction(s.trial, 1-sigma, s.target, tauTarget, s.goal)
		farther := s.reach(s.trial, limit)
		if !(farther > reach) {
			break
		}
		gain := farther - reach
		s.direction, s.trial, reach = s.trial, s.direction, farther
		if gain < 0.02 {
			break
		}
	}
	if debug {
		fmt.Fprintf(os.Stderr, "      reg %.0e %.0e mu %.1e tau %.1e aff %.3f first %.3f reach %.3f err %.1e %.1e steps %d |x| %.1e |z| %.1e\n", s.system.Regularisation.Equalities, s.system.Regularisation.Relative, s.mu, p.Tau, affine, first, reach, s.err, err, s.embedding.Steps, blas.NormInf(p.X)/p.Tau, blas.NormInf(p.Z)/p.Tau)
	}
	return reach
}

// advance steps along the direction, short of the boundary at reach, and scales
// at the new point. It reports whether that point is inside the cones.
func (s *solver) advance(reach float64) (step float64, inside bool) {
	step = min(1, reach*(minFraction+(fraction-minFraction)*min(1, reach)))
	p, d := s.point, s.direction
	linear := blas.Dot(p.S, d.Z) + blas.Dot(p.Z, d.S) + p.Tau*d.Kappa + p.Kappa*d.Tau
	quadratic := d.Complementarity()
	step = s.cones.Centred(d, step, func(step float64) float64 {
		return s.mu + step*(linear+step*quadratic)/(s.Model.Degree+1)
	})
	s.trial.CopyFrom(p)
	for retreats := 0; retreats < 6 && step > 1e-7; retreats++ {
		if p.Add(step, d); s.cones.Update(p) {
			return step, true
		}
		p.CopyFrom(s.trial)
		step *= 0.8 / float64(1+retreats)
	}
	return 0, false
}

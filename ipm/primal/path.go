package primal

import (
	"context"
	"fmt"
	"os"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/phaseone"
	"github.com/dikin-solver/dikin/ipm/internal/tune"
)

// A Newton step of length shortRadius + shortStep = 1/4 leaves a decrement of at
// most (¼/(1 − ¼))², which is shortRadius again.
const (
	shortRadius = 1.0 / 9
	shortStep   = 5.0 / 36
)

// strategy holds what differs between the attempts.
type strategy struct {
	theory bool
	// margin is the size of the start, relative to a least-squares slack.
	margin float64
	// epsilon is the share of the first residual that Phase I may leave.
	epsilon float64
	// price is the decrement that the cost adds when it enters.
	price float64
}

// solver is the state of one attempt.
type solver struct {
	strategy
	*phaseone.Walker
	monitor *driver.Monitor
}

var debug = tune.Get("PDEBUG", 0) > 0

func (st strategy) run(ctx context.Context, job *driver.Job) {
	barrier := hessian.New(job.Model, job.Engine)
	s := &solver{st, phaseone.New(job.Model, barrier, job.NewSystem(barrier.Scalings())), job.Monitor}
	s.monitor.Patience = 100
	if !s.Start(ctx, s.margin) {
		return
	}
	stop := func(gamma float64) bool {
		if debug {
			fmt.Fprintf(os.Stderr, "   gamma %.1e", gamma)
		}
		return s.done(ctx)
	}
	if _, ok := s.Run(ctx, phaseone.Options{Theory: s.theory, Epsilon: s.epsilon, Stop: stop}); ok && s.Price(s.price) {
		s.follow(ctx)
	}
}

func (s *solver) done(ctx context.Context) bool {
	if debug {
		fmt.Fprintf(os.Stderr, "      mu %.1e dec %.2f cert %v |x| %.1e |z| %.1e\n", s.Mu, s.Decrement, s.Certified, blas.NormInf(s.Point.X), blas.NormInf(s.Point.Z))
	}
	if !s.Certified {
		s.monitor.Excuse()
	}
	return s.monitor.Done(ctx, s.Point, s.Residuals, s.Step)
}

// follow follows the path until the monitor ends the attempt or no step can be made.
func (s *solver) follow(ctx context.Context) {
	for inside := true; inside && s.Linearise(ctx) && !s.done(ctx); {
		switch {
		case s.theory && s.Decrement <= shortRadius:
			inside = s.shortStep()
		case !s.theory && s.Centred(false):
			inside = s.longStep()
		default:
			inside = s.Centre(s.theory)
		}
	}
}

// shortStep raises η = 1/μ by as much as one Newton step can make up for, and takes
// that step.
func (s *solver) shortStep() bool {
	s.Tangent(-1)
	rise := min(shortStep/s.Norm(s.Shift.S), 1)
	return s.Move(1, rise, 1/(1+rise))
}

var share, longest = tune.Get("SHARE", 0.5), tune.Get("LONG", 0.95)

// longStep centres, and then follows the tangent while it stays in a wide
// neighbourhood of the path.
func (s *solver) longStep() bool {
	centring := s.BestStep()
	s.Tangent(min(centring, 1))
	if !s.Move(centring, 0, 1) {
		return false
	}
	step := s.Room(share, longest)
	return s.Move(0, step, 1-step)
}

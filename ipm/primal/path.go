package primal

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/phaseone"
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
	// epsilon is the share of the first residual that Phase I may leave. The path
	// removes the rest, so the problem need have no interior.
	epsilon float64
}

// solver is the state of one attempt.
type solver struct {
	strategy
	*phaseone.Walker
	monitor *driver.Monitor
	// slowSteps counts the steps from which no visible progress was expected.
	slowSteps int
	// ended tells whether the monitor has ended the attempt.
	ended bool
}

func (st strategy) newSolver(job *driver.Job) *solver {
	barrier := hessian.New(job.Model, job.Engine)
	return &solver{strategy: st, Walker: phaseone.New(job.Model, barrier, job.NewSystem(barrier.Scalings())), monitor: job.Monitor}
}

// run makes one attempt.
func (st strategy) run(ctx context.Context, job *driver.Job) {
	entry := 1.0 // the decrement that the cost adds when it enters
	if st.theory {
		entry = shortStep
	}
	if s := st.newSolver(job); s.phaseOne(ctx) && s.Price(entry) {
		s.follow(ctx)
	}
}

// phaseOne reports whether it reached a centred point that is feasible, or nearly.
func (s *solver) phaseOne(ctx context.Context) bool {
	stop := func(float64) bool { return s.done(ctx, true) }
	return s.Start(ctx, s.margin) && s.Run(ctx, phaseone.Options{Theory: s.theory, Epsilon: s.epsilon, Stop: stop})
}

// follow follows the path until the monitor ends the attempt or no step can be made.
func (s *solver) follow(ctx context.Context) {
	s.monitor.Patience = 100
	for inside := true; inside && s.Linearise(ctx) && !s.done(ctx, s.theory || !s.Certified); {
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

// longStep centres, and then follows the tangent while no slack falls more than
// twice as far as μ does.
func (s *solver) longStep() bool {
	const share, longest = 0.5, 0.95
	centring := s.BestStep()
	s.Tangent(min(centring, 1))
	if !s.Move(centring, 0, 1) {
		return false
	}
	step := s.Room(share, longest)
	return s.Move(0, step, 1-step)
}

// done shows the iterate to the monitor. A slow step counts against its patience
// only once in a while: one of Phase I, a short one, or one with no new dual estimate.
func (s *solver) done(ctx context.Context, slow bool) bool {
	period := 4
	if s.theory {
		period += int(math.Sqrt(s.Model.Degree) / shortStep)
	}
	if slow {
		if s.slowSteps++; s.slowSteps%period != 0 {
			s.monitor.Excuse()
		}
	}
	s.ended = s.monitor.Done(ctx, s.Point, s.Residuals, s.Step)
	return s.ended
}

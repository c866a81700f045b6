package hsd

import (
	"context"

	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
	"github.com/dikin-solver/dikin/ipm/internal/scaling"
)

// strategy holds what differs between the attempts.
type strategy struct {
	// A step goes a fraction of the way to the boundary: leastFraction if that is
	// close, and mostFraction if it is a full step away.
	leastFraction, mostFraction float64
	// correctors allows centrality correctors, and fittedStart a start of the
	// size of the least-squares solutions in place of 1.
	correctors, fittedStart bool
}

var (
	bold     = strategy{leastFraction: 0.85, mostFraction: 0.999, correctors: true, fittedStart: true}
	cautious = strategy{leastFraction: 0.7, mostFraction: 0.95}
)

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
	unsettled        *model.Point // workspace of settleCompact
	ray              *model.Point // workspace of provesRay
	target           []float64
	goal             newton.Goal
	// expected is the error of the affine direction before refinement, in units of the goal.
	expected float64
	jammed   bool // of the last step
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

// follow follows the central path until the monitor ends the attempt or the
// steps come to nothing.
func (s *solver) follow(ctx context.Context) {
	const crawl, crawlsAllowed = 0.02, 3
	inside := s.start(ctx)
	for step, crawls := 0.0, 0; ; {
		s.Model.Evaluate(s.residuals, s.point)
		if s.Monitor.Done(ctx, s.point, s.residuals, step) || !inside || crawls == crawlsAllowed {
			return
		}
		affine, err := s.predict(ctx)
		if err != nil || s.provesRay() {
			return
		}
		step, inside = s.advance(s.correct(ctx, affine))
		if crawls++; step > crawl {
			crawls = 0
		}
	}
}

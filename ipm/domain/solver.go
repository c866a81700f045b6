package domain

import (
	"context"

	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// solver is what both modes share: the iterate, and the system (42) at it.
type solver struct {
	*driver.Job
	sets   *directSum
	system *system
	// weight is ξϑ, the coefficient of −log τ in the barrier.
	weight float64
	// accuracy bounds the error of a direction, as a share of the residuals.
	accuracy float64

	point, trial *iterate
	residuals    *model.Residuals
	gradient     []float64 // η∇f(s)
	// column is the solution of the system's last side for dτ = 1, and pivot its
	// value in the equation of τ.
	column *direction
	side   float64
	pivot  float64
	goal   newton.Goal
	// g is the right-hand side of the next solve.
	g, rx, rz []float64
}

func newSolver(job *driver.Job) *solver {
	m := job.Model
	s := &solver{
		Job: job, sets: newDirectSum(m), system: newSystem(job), weight: xi * max(1, m.Degree), accuracy: 1e-4,
		point: &iterate{Point: m.NewVectors()}, trial: &iterate{Point: m.NewVectors()}, residuals: m.NewResiduals(),
		gradient: make([]float64, len(m.B)), g: make([]float64, len(m.B)),
		rx: make([]float64, len(m.C)), rz: make([]float64, len(m.B)),
	}
	s.column = s.newDirection()
	return s
}

func (s *solver) newDirection() *direction { return &direction{Point: s.Model.NewVectors()} }

// done shows the iterate to the monitor, and reports whether the attempt is over.
func (s *solver) done(ctx context.Context, step float64) bool {
	s.point.Kappa = s.point.eta()
	s.Model.Evaluate(s.residuals, s.point.Point)
	return s.Monitor.Done(ctx, s.point.Point, s.residuals, step)
}

// accept makes the trial point the iterate.
func (s *solver) accept() { s.point, s.trial = s.trial, s.point }

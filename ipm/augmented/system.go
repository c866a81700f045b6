package augmented

import (
	"context"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

const (
	// refinements limits the corrections of one solve.
	refinements = 8
	// rounding is the relative error that no correction can remove.
	rounding = 1e-15
)

// system is a model's Newton system under the Hessian of its barrier f:
//
//	P·dx + Aᵀdz = rx,   A·dx + ds = rz,   dz + weight·∇²f·ds = g.
type system struct {
	barrier *hessian.Barrier
	newton  *newton.System
	refiner *newton.Refiner
	goal    newton.Goal
	// d is the last solution. rx and rz are the next right-hand sides, which a solve
	// leaves zero.
	d              *model.Point
	rx, rz, target []float64
}

func newSystem(m *model.Model, e blas.Engine, allocate func([]newton.Scaling) *newton.System) *system {
	s := &system{
		barrier: hessian.New(m, e), d: m.NewVectors(),
		rx: make([]float64, len(m.C)), rz: make([]float64, len(m.B)), target: make([]float64, len(m.B)),
	}
	s.newton = allocate(s.barrier.Scalings())
	s.refiner = s.newton.NewRefiner()
	return s
}

// factor factors the system at a point. probe makes a typical solve and returns its
// error, by which the regularisation is set.
func (s *system) factor(ctx context.Context, point []float64, weight float64, goal newton.Goal, probe func() float64) error {
	if !s.barrier.Update(point, weight) {
		return errStalled
	}
	s.goal = goal
	// What one breakdown called for would bias every later projection.
	s.newton.Regularisation.Relative = 0
	return s.newton.FactorBalanced(ctx, s.refiner, probe)
}

// solve writes d, and returns its error in multiples of the goal. A nil g is zero.
func (s *system) solve(g []float64) float64 {
	var target []float64
	if g != nil {
		target = s.target
		s.barrier.Target(target, g)
	}
	s.newton.Solve(s.d, s.rx, s.rz, target)
	length := s.refiner.Refine(s.d, s.rx, s.rz, s.goal)
	clear(s.rx)
	clear(s.rz)
	return length
}

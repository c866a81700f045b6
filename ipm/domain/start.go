package domain

import (
	"context"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// centre sets the start (17) at x = 0 and τ = 1. Each set has its own interior
// point, a cone that point times size, and z⁰ = −μ∇f(s⁰).
func (s *solver) centre(size, mu float64) {
	p := s.point
	for _, c := range s.sets.sets {
		slack := c.rows.Of(p.S)
		c.Interior(slack)
		if _, isDomain := c.rows.Cone.(barrier.Domain); !isDomain {
			blas.Scal(size, slack)
		}
		c.Gradient(c.rows.Of(p.Z), slack)
	}
	blas.Scal(-mu, p.Z)
	p.Tau, p.tau, p.mu = 1, 1, mu
}

// start sizes the start by the least-squares solutions of the linear equations.
func (s *solver) start(ctx context.Context) {
	const sp, sd = 3, 10
	s.centre(sp, sp*sd)
	if !s.system.update(s.point.S, s.point.eta()) || s.system.Factor(ctx, s.system.Regularisation) != nil {
		return
	}
	d := s.trial.Point
	s.system.solve(d, s.rx, s.Model.B, s.g)
	primal := sp * max(1, s.size(d.S))
	s.system.solve(d, s.Model.C, s.rz, s.g)
	s.centre(primal, primal*sd*max(1, s.size(d.Z)))
}

// size returns the largest length of v's part in a set.
func (s *solver) size(v []float64) float64 {
	size := 0.0
	for _, c := range s.sets.sets {
		if c.rows.Shape == model.Diagonal {
			size = max(size, blas.NormInf(c.rows.Of(v)))
		} else {
			size = max(size, blas.Norm2(c.rows.Of(v)))
		}
	}
	return size
}

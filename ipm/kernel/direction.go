package kernel

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// findDirection solves the paper's system (14) on the embedding, and sets σ.
//
// The paper needs a feasible point, so that the primal and dual parts of the
// direction are orthogonal. The embedding of Ye, Todd and Mizuno has that through
// an artificial variable, which multiplies the first residuals and equals the gap
// over r. Eliminated, it leaves the rule that a step removes the same share of the
// residuals as of the gap: μ⟨v, ψ′(v)⟩ over the gap, which may be negative.
func (s *solver) findDirection(ctx context.Context) error {
	p, root, last := s.point, math.Sqrt(s.mu), len(s.lambda)-1
	slopes := s.values
	for i, l := range s.lambda {
		slopes[i] = s.Function.Derivative(l / root)
	}
	s.sigma = blas.Norm2(slopes)
	share := root * blas.Dot(s.lambda, slopes) / p.Complementarity()
	tauTarget := -root * s.lambda[last] * slopes[last]

	aim, stretch := s.values, 1.0
	for i, l := range s.lambda {
		change := -root * slopes[i]
		aim[i], stretch = l+change, max(stretch, math.Abs(change)/l)
	}
	s.cones.SpectralTarget(s.target, aim)
	s.cones.Target(s.affine, 0, 0)
	goal := s.accuracyGoal(stretch)
	return s.system.FactorBalanced(ctx, s.embedding.Refiner, func() float64 {
		s.embedding.Linearise(p, s.residuals, s.affine)
		return s.embedding.Direction(s.direction, share, s.target, tauTarget, goal)
	})
}

// accuracyGoal asks that the error of a step be small beside the residual, or,
// where that is gone, beside the gap. A direction that changes some eigenvalue by
// stretch times its size is followed for about 1/stretch, and may err that much more.
func (s *solver) accuracyGoal(stretch float64) newton.Goal {
	const ofResidual, ofGap, corrections = 1e-4, 1e-7, 10
	p, gap := s.point, s.point.Complementarity()
	allowed := func(residual, multiplier []float64) float64 {
		return stretch * (ofResidual*blas.Norm2(residual) + ofGap*gap/(p.Tau+blas.Norm2(multiplier)))
	}
	return newton.Goal{Dual: allowed(s.residuals.Dual, p.X), Primal: allowed(s.residuals.Primal, p.Z), Steps: corrections}
}

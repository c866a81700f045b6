package hsd

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// approach replaces the cold start with a mixture of it and the given point. The
// cold start's share is the share of its residuals or complementarity that the
// point still has: enough to centre the mixture for the work that is left. The
// share grows until the mixture is inside the cones.
//
// Orthants and second-order cones can be centred exactly, which lets a much smaller
// share do.
func (s *solver) approach(warm *model.Point) (inside bool) {
	const leastShare = 1e-10
	cold := s.trial
	cold.CopyFrom(s.point)
	coldPrimal, coldDual := s.infeasibility(cold)
	primal, dual := s.infeasibility(warm)
	warm.Kappa = max(0, blas.Dot(warm.S, warm.Z)) / max(1, s.Model.Degree)
	share := max(primal/coldPrimal, dual/coldDual, warm.Kappa/cold.Kappa)
	smooths := share < 1 && canSmooth(s.Model)
	if smooths {
		if share *= math.Sqrt(share); !s.cones.Curved() {
			share *= 0.1 // no eigenvectors have to turn
		}
	}
	for share = max(share, leastShare); share < 1; share *= 10 {
		s.point.Scale(share)
		if s.point.Add(1-share, warm); smooths {
			smooth(s.Model, s.point, warm, s.point.Kappa, blas.NormInf(cold.S)/blas.NormInf(cold.Z))
		}
		if s.cones.Update(s.point) {
			return true
		}
		s.point.CopyFrom(cold)
	}
	return s.cones.Update(s.point)
}

// infeasibility returns the lengths of the residuals plus κ, which keeps those of
// a feasible cold start away from zero.
func (s *solver) infeasibility(p *model.Point) (primal, dual float64) {
	s.Model.Evaluate(s.residuals, p)
	return blas.Norm2(s.residuals.Primal) + p.Kappa, blas.Norm2(s.residuals.Dual) + p.Kappa
}

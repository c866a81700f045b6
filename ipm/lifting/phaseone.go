package lifting

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// anchor makes the path the auxiliary one of (6.2), which passes through the
// strictly feasible point at the penalty 1. Its cost is −F′ there, and it has the
// bounding row (6.1).
func (p *path) anchor() bool {
	u := &p.point
	if !p.barrier.Update(u.S, 1) {
		return false
	}
	p.barrier.Gradient(u.Z)
	blas.Scal(-1, u.Z)
	p.bounded, p.mu = true, 1
	u.slack, u.multiplier = 1, 1
	return true
}

// findCentre is Phase I, the scheme (6.6). It follows the auxiliary path backwards
// to the analytic centre, and reports whether it got there.
func (f *follower) findCentre(ctx context.Context) bool {
	// If there is no centre, the point grows with μ along a ray. While κ grows too
	// and so keeps its multiplier μ/κ small, the ray tends to a certificate of
	// unboundedness. Otherwise it only loses the right-hand side to rounding.
	const largestMu, largestMultiplier = 1e14, 1e7
	for f.mu < largestMu && f.point.multiplier < largestMultiplier {
		proximity, ok := f.centre(ctx)
		if !ok {
			break
		}
		f.aim(backward)
		if f.centreDecrement() <= f.rule.centred {
			return true
		}
		if !f.advance(backward, proximity) {
			break
		}
	}
	return false
}

// centreDecrement returns λ₀, the decrement of F alone. Its Newton step is δ + Δx,
// since Δx is the projection of u − δ onto the feasible directions, and that step
// the projection of u.
func (p *path) centreDecrement() float64 {
	p.trial.copyFrom(&p.step)
	p.trial.addPrimal(1, &p.affine)
	return p.norm(&p.trial)
}

// release passes from the analytic centre to the path of the true cost. The paper
// keeps the bounding row and starts at t = β/|c|*. But the centre is also the point
// t = 1/κ on the path without the row, which is further on and cheaper to follow.
func (p *path) release(keepRow bool) {
	u := &p.point
	// Δz is the dual point of the Newton step of F alone, so AᵀΔz + cΔζ = 0.
	copy(u.Z, p.affine.Z)
	scale := 1 / p.affine.multiplier
	if keepRow {
		// A cost that is constant on the feasible set has the norm 0.
		const leastNorm = 1e-12
		norm := 1 / math.Sqrt(1/(p.mu*p.costWeight())+1/(u.slack*u.slack))
		scale = max(norm, leastNorm) / (beta * p.mu)
		u.multiplier = scale*p.affine.multiplier - 1
	} else {
		u.slack, u.multiplier = 0, 0
	}
	blas.Scal(scale, u.Z)
	p.bounded, p.mu = keepRow, scale*p.mu
}

package lifting

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// correct takes one step of the primal correction (5.4), and returns its length.
// With search unset that is the damped Newton step 1/(1 + λ).
func (p *path) correct(search bool) float64 {
	alpha := 1 / (1 + p.decrement)
	if search {
		// The minimiser is never short of the damped step.
		const longest = 3
		alpha = p.minimise(alpha, p.barrier.Reach(p.step.S, longest))
	}
	p.point.addPrimal(alpha, &p.step)
	return alpha
}

// minimise returns a step along δ between low and high that lowers the objective
// of (3.2) at least as far as low does, by a golden-section search.
func (p *path) minimise(low, high float64) float64 {
	const sections = 7
	// As z is dual feasible, it measures the cost of a feasible direction, and
	// without the cancellation of cᵀdx.
	slope := (blas.Dot(p.point.Z, p.step.S) + p.point.multiplier*p.step.slack) / p.mu
	objective := func(alpha float64) float64 {
		p.trial.copyFrom(&p.point)
		p.trial.addPrimal(alpha, &p.step)
		return alpha*slope + p.primalValue(&p.trial)
	}

	if p.step.slack < 0 {
		high = min(high, -p.point.slack/p.step.slack)
	}
	best, least := low, objective(low)
	for range sections {
		far := high
		if best-low > high-best {
			far = low
		}
		alpha := best + (2-math.Phi)*(far-best)
		if value := objective(alpha); value < least {
			alpha, best, least = best, alpha, value
		}
		if alpha < best {
			low = alpha
		} else {
			high = alpha
		}
	}
	return best
}

// unlift begins a correction with a search along the last Newton step, which costs
// no factorisation. The lifting moved the point against δ, so a step of about 2
// undoes that and takes the Newton step as well.
func (p *path) unlift() {
	const longest = 3
	p.point.addPrimal(p.minimise(0, longest), &p.step)
}

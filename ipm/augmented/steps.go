package augmented

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/blas"
)

const (
	// beta is the β of (3.7).
	beta = 1.0 / 9
	// Below the decrement quadraticRegion a full Newton step at least halves it.
	quadraticRegion = 0.25
	// A long step starts from a decrement of at most centred, ends at a Fenchel gap
	// of at most neighbourhood, and divides t by about longest at most.
	centred, neighbourhood, longest = 0.7, 2.0, 100.0
)

// shortStep is one iteration of (3.7). Once the decrement of Φ is 2β at most, it
// hands over to Newton's method.
func (p *path) shortStep(ctx context.Context) {
	p.findTangent(ctx)
	blas.Axpy(1, p.descent, p.rhs)
	delta := 5 / (4 + 36*math.Sqrt(p.cone.nu))
	if blas.Dot(p.rhs, p.newton.vector)+blas.Dot(p.rhs, p.tangent.vector) <= 4*beta*beta {
		delta, p.Decrement = 1, 0
	}
	p.x.add(1, p.newton)
	p.x.add(delta, p.tangent)
	p.t *= 1 - delta
}

// descend steps along the Newton direction: in full where that converges
// quadratically, and otherwise as in (3.4) or by a search for the least ψₜ.
func (p *path) descend() error {
	step := 1.0
	switch {
	case p.Decrement < quadraticRegion:
	case p.Theory:
		step /= 1 + p.Decrement
	default:
		if step = p.search(); step == 0 {
			return errStalled
		}
	}
	p.x.add(step, p.newton)
	return nil
}

// search returns the best of a geometric sequence of steps along the Newton
// direction, or 0 if none lowers ψₜ.
func (p *path) search() float64 {
	const ratio, trials = 1.3, 100
	d := p.newton
	linear, quadratic := blas.Dot(p.slope, d.vector), blas.Dot(d.image, d.vector)/2
	psi := func(step float64) float64 {
		return step*(linear+step*quadratic) + p.cone.value(floats.AddScaledTo(p.work, p.x.vector, step, d.vector))
	}
	step, least := 1.0, psi(1)
	for _, factor := range [...]float64{1 / ratio, ratio} {
		for range trials {
			value := psi(step * factor)
			if !(value < least || math.IsInf(least, 1)) {
				break
			}
			step, least = step*factor, value
		}
		if step != 1 {
			break
		}
	}
	if !(least < psi(0)) {
		return 0
	}
	return step
}

// longStep goes to t = 0 if Newton's step for Φ ends near the centre, and
// otherwise to t/(1 + α), for as large an α as keeps the curve
//
//	x + newton + Δ·tangent + αΔ·bend,   Δ = α/(1 + α),
//
// near the path. The curve agrees with the path to second order, and is exact on
// a/t + b + ct, which is how the path behaves on its way to a distant centre.
func (p *path) longStep(ctx context.Context) error {
	const ratio, shortest = 1.25, 1e-4
	p.findTangent(ctx)
	if p.isNear(1, 0) {
		p.x.copyFrom(p.trial)
		p.t, p.Decrement = 0, 0
		return nil
	}
	p.findBend(ctx)
	isNear := func(alpha float64) bool { return p.isNear(alpha/(1+alpha), alpha) }
	alpha := p.stride
	for ; !isNear(alpha); alpha /= ratio {
		if alpha < shortest {
			if p.Decrement < quadraticRegion/10 {
				return errStalled
			}
			return p.descend()
		}
	}
	if alpha == p.stride {
		for alpha < longest && isNear(alpha*ratio) {
			alpha *= ratio
		}
	}
	p.predict(alpha/(1+alpha), alpha)
	p.x.copyFrom(p.trial)
	p.t, p.stride = p.t/(1+alpha), alpha
	return nil
}

// findBend solves ∇²Φ·bend = −½∇³F[tangent + newton, tangent + 2·newton]. On the
// path that is the second-order term. Off it, the multiples of newton make the
// centring grow with those parts of x that grow as 1/t.
func (p *path) findBend(ctx context.Context) {
	u, v := p.trial.vector, p.trial.image
	floats.AddTo(u, p.tangent.vector, p.newton.vector)
	floats.AddTo(v, u, p.newton.vector)
	p.cone.third(p.rhs, p.x.vector, u, v)
	blas.Scal(-0.5, p.rhs)
	p.solve(ctx, p.bend, p.rhs)
}

// predict sets trial to a point of the curve.
func (p *path) predict(delta, alpha float64) {
	p.trial.copyFrom(p.x)
	p.trial.add(1, p.newton)
	p.trial.add(delta, p.tangent)
	p.trial.add(alpha*delta, p.bend)
}

// isNear predicts, and tests the Fenchel gap between the point and its slope. That
// gap bounds how far ψₜ is above its minimum, and so the work of centring again.
func (p *path) isNear(delta, alpha float64) bool {
	p.predict(delta, alpha)
	p.slopeAt(p.work, p.trial, (1-delta)*p.t)
	return p.cone.proximity(p.trial.vector, p.work) <= neighbourhood
}

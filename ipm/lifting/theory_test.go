package lifting

import (
	"context"
	"math"
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

func TestTheorem2(t *testing.T) {
	eachTrial(t, func(r *trial) {
		r.alongPath(func(_ int, proximity float64) {
			// The theorem holds for any β ≥ λ, and is sharpest for λ itself.
			lambda, root := r.decrement, math.Sqrt(r.degree())
			r.atMost("the decrement", lambda, beta)
			r.equal("feasibility", r.infeasibility(&r.lifted), 0)

			s, z := r.lifted.primal(), r.lifted.dual()
			r.equal("(3.6)", r.dualNorm(r.hessian(s).plus(-1/r.mu, z)), 0)
			primal, dual := r.gradients()
			mismatch := r.dualNorm(primal.plus(-r.mu, r.hessian(dual)))
			r.atMost("(3.7)", mismatch, 2*lambda*lambda/(1-lambda))
			if r.selfScaled {
				r.equal("Remark 1", mismatch, 0)
			}
			r.atMost("(1.10)", 0, proximity)
			r.atMost("(3.8)", proximity, 2*omega(lambda)+lambda*lambda)
			penalty := r.mu * r.degree() / r.lifted.gap()
			r.atMost("(3.9) from below", math.Pow(1+lambda/root, -2), penalty)
			r.atMost("(3.9) from above", penalty, math.Pow(1-lambda/root, -2))
		})
	})
}

func TestLemma3(t *testing.T) {
	eachTrial(t, func(r *trial) {
		r.alongPath(func(int, float64) {
			s, z, ds, dz := r.lifted.primal(), r.lifted.dual(), r.affine.primal(), r.affine.dual()
			gap, lambda := r.lifted.gap(), r.decrement
			r.equal("(4.3)", blas.Dot(ds, dz)/gap, 0)
			r.equal("(4.4)", (blas.Dot(z, ds)+blas.Dot(dz, s))/gap, 1)

			r.trial.setAlong(&r.lifted, -1, &r.affine)
			r.equal("feasibility", r.infeasibility(&r.trial), 0)
			objectives := blas.Dot(r.model.C, r.trial.X) + blas.Dot(r.model.B, r.trial.Z) + r.trial.multiplier
			r.equal("(4.5)", objectives/gap, 0)

			r.equal("(4.6)", (r.mu*blas.Dot(ds, r.hessian(ds))+blas.Dot(dz, r.inverse(dz))/r.mu)/gap, 1)
			primal, dual := r.gradients()
			r.atMost("(4.7)", math.Abs(r.degree()+blas.Dot(primal, ds)+blas.Dot(dz, dual)),
				lambda*lambda*(lambda+math.Sqrt(r.degree()))/(1-lambda))
		})
	})
}

func TestTheorem3(t *testing.T) {
	eachTrial(t, func(r *trial) {
		r.alongPath(func(_ int, proximity float64) {
			lambda := r.decrement
			longest := (1 - lambda) / (lambda + math.Sqrt(r.degree()))
			for _, share := range []float64{-0.99, -0.5, -0.01, 0.01, 0.5, 0.99} {
				r.trial.setAlong(&r.lifted, share*longest, &r.affine)
				growth, size := r.proximity(&r.trial)-proximity, math.Abs(share)
				r.atMost("(4.9)", growth, lambda*lambda*size+omega(size))
				if r.selfScaled {
					r.atMost("(4.10)", growth, omega(size))
				}
			}
		})
	})
}

func TestTheorem4(t *testing.T) {
	const rho = gamma*(1-beta)/(1+beta) - 2*beta
	eachTrial(t, func(r *trial) {
		r.atMost("(5.7)", 0.01, rho)
		var firstGap, lastMu float64
		r.alongPath(func(k int, _ float64) {
			root := math.Sqrt(r.degree())
			if k == 0 {
				firstGap = r.lifted.gap()
			} else {
				r.atMost("(5.2)", gamma*(1-beta)/(beta+root)-2*beta/root, math.Log(lastMu/r.mu))
			}
			lastMu = r.mu
			r.atMost("(5.8)", math.Log(r.lifted.gap()/firstGap), -rho*float64(k)/root)
			r.atMost("(5.9)", float64(r.corrections), mostCorrections)
		})
	})
}

// TestLemmas2To5 follows the proof of (5.9): a prediction uses up its proximity, and
// the damped steps that follow win back at most that, each at least ω*(λ).
func TestLemmas2To5(t *testing.T) {
	eachTrial(t, func(r *trial) {
		r.alongPath(func(_ int, proximity float64) {
			saved, mu := pair{Point: r.model.NewVectors()}, r.mu
			saved.copyFrom(&r.point)
			objective := func() float64 { return r.point.gap()/r.mu + r.primalValue(&r.point) }

			step := r.predict(forward, proximity+r.rule.growth, r.rule)
			left := r.proximity(&r.point)
			r.atMost("(5.3)", left, predictedProximity)
			if step < 0.99 {
				r.atMost("step 2 of (5.1)", math.Abs((left-proximity)/(beta*beta*gamma+omega(gamma))-1), 0.05)
			}
			for r.linearise(context.Background()) && r.decrement > beta {
				before := objective()
				r.correct(false)
				r.atMost("a damped step", omega(-r.decrement), before-objective())
				left -= before - objective()
			}
			r.atMost("Lemma 2", 0, left)

			r.point.copyFrom(&saved)
			r.mu = mu
			r.correctAndAim(forward)
		})
	})
}

func TestTheorem5(t *testing.T) {
	const rho = gamma*(1-beta)*(1-beta)/(gamma*(1-beta)+beta+1) - 2*beta
	eachTrial(t, func(r *trial) {
		r.atMost("(6.7)", 0.01, rho)
		for k := 0.0; ; k++ {
			proximity := r.correctAndAim(backward)
			if k == 0 {
				r.equal("the start's decrement", r.decrement, 0)
			}
			r.atMost("(6.8)", -math.Log(r.mu), -k*rho/(math.Sqrt(r.degree())-beta))
			r.atMost("(6.9)", float64(r.corrections), mostCorrections)
			if r.centreDecrement() <= 2*beta {
				break
			}
			mu, root, reach := r.mu, math.Sqrt(r.degree()), gamma*(1-beta)
			if !r.advance(backward, proximity) {
				r.Fatal("the prediction failed")
			}
			r.atMost("(6.4)", reach/(reach+beta+root)-2*beta/(root-beta), math.Log(r.mu/mu))
			r.atMost("(6.5)", r.proximity(&r.point), predictedProximity)
		}

		// Raising ζ by 1 makes the cost 0, so that the Newton step is that of F
		// alone. With the true cost it differs from that by β.
		claimed := r.centreDecrement()
		r.release(true)
		r.point.multiplier++
		r.linearise(context.Background())
		r.equal("λ₀", r.decrement, claimed)
		centring := r.step.primal()
		r.point.multiplier--
		r.linearise(context.Background())
		r.equal("t₀|c|*", r.dualNorm(r.hessian(r.step.primal().plus(-1, centring))), beta)
		r.atMost("the first decrement", r.decrement, 3*beta)
	})
}

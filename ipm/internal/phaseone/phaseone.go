package phaseone

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// Tau is the paper's τ: a feasibility step of the theory has a local norm of at
// most 1 − τ.
const Tau = 0.25

// Options control Phase I.
type Options struct {
	// Theory takes the steps of the paper: (19), and damped Newton steps to centre.
	Theory bool
	// Epsilon is the γ at which to stop. A full step, which only the long-step mode
	// takes, makes γ zero.
	Epsilon float64
	// Stop, if not nil, is called with γ at each iterate, and ends the phase early.
	Stop func(gamma float64) bool
}

// Run takes feasibility and centring steps from the start until the iterate is
// centred and γ ≤ ε. It reports whether it got there; the walker is then
// linearised. Where no feasible point exists, γ stalls and Z tends to a certificate.
func (w *Walker) Run(ctx context.Context, o Options) bool {
	for gamma, ok := 1.0, true; ok && w.Linearise(ctx); {
		centred := w.Centred(o.Theory)
		if centred && gamma > o.Epsilon {
			w.Feasibility()
			w.sharpenCertificate()
		}
		if o.Stop != nil && o.Stop(gamma) {
			break
		}
		if centred && gamma <= o.Epsilon {
			return true
		}
		var step float64
		switch {
		case !centred:
			ok = w.Centre(o.Theory)
		case o.Theory:
			step = (1 - Tau) / (1 + w.Norm(w.Shift.S))
			ok = w.Move(step, step, 1)
		default:
			step, ok = w.longStep()
		}
		gamma *= 1 - step
	}
	return false
}

// Centred reports whether the iterate is near enough to the centre to move on. The
// paper asks for a decrement of at most 1. The long-step mode asks only for what
// that implies: that Newton gives a dual estimate, and that its full step stays inside.
func (w *Walker) Centred(theory bool) bool {
	return w.Decrement <= 1 || !theory && w.Certified && w.Barrier.Reach(w.Newton.S, 1) == 1
}

// Settle follows Run. It removes what is left of the residual if a step well within
// the Dikin ellipsoid does so, and reports whether the iterate is thus interior.
func (w *Walker) Settle() bool {
	const short = 0.5
	w.Feasibility()
	if !(w.Norm(w.Shift.S) <= short) || !w.Move(0, 1, 1) {
		return false
	}
	// With no interior, the multipliers give the least residual a weight of μ.
	w.Model.Evaluate(w.Residuals, w.Point)
	return math.Abs(blas.Dot(w.estimate, w.Residuals.Primal)) <= short*short*w.Mu
}

// Centre takes a centring step, and reports whether the new point is inside.
func (w *Walker) Centre(theory bool) bool {
	if theory {
		return w.Move(w.DampedStep(), 0, 1)
	}
	return w.Move(w.BestStep(), 0, 1)
}

// longStep centres, and then goes along dʳ all the way if that stays well inside.
func (w *Walker) longStep() (step float64, inside bool) {
	const fraction, nearlyFull = 0.8, 0.9
	if !w.Centre(false) {
		return 0, false
	}
	if step = fraction * w.Barrier.Reach(w.Shift.S, 2); step > nearlyFull {
		step = 1
	}
	return step, w.Move(0, step, 1)
}

// sharpenCertificate adds to Z as much of the multipliers of dʳ as keeps it in the
// dual cone. They point towards a certificate of infeasibility, and are all there is
// of one if the equalities contradict each other.
func (w *Walker) sharpenCertificate() {
	for share := 1.0; share > 0.01 && w.Certified; share /= 10 {
		copy(w.t, w.Newton.S)
		if blas.Axpy(share, w.Shift.S, w.t); w.Barrier.Certifies(w.t) {
			blas.Axpy(share, w.Shift.Z, w.Point.Z)
			w.Model.Evaluate(w.Residuals, w.Point)
			return
		}
	}
}

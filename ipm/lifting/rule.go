package lifting

import "math"

// The parameters β and γ of the paper. They meet both (5.7) and (6.7).
const (
	beta  = 0.1
	gamma = 0.9
)

// predictedProximity is the bound (5.3) on the proximity after a prediction, and
// mostCorrections the bound (5.9) on the steps of a correction.
var (
	predictedProximity = 2*omega(beta) + beta*beta*(1+gamma) + omega(gamma)
	mostCorrections    = predictedProximity / omega(-beta)
)

// rule holds the choices in which the two modes differ.
type rule struct {
	// long corrects by line searches, and drops the bounding row after Phase I.
	long bool
	// A correction ends once the decrement is at most decrement and the proximity
	// of the lifted point at most proximity.
	decrement, proximity float64
	// growth is what a prediction adds to the proximity, and precision the relative
	// precision of its step.
	growth, precision float64
	// clearance limits how much faster than the gap a prediction may shrink the
	// distance to the primal boundary. The proximity alone lets one slack fall to
	// exp(−growth) of its due, and a Newton step does not even triple it.
	clearance float64
	// centred is the decrement λ₀ at which Phase I ends. Below 1 it proves that
	// there is a centre.
	centred float64
	// corrections limits the steps of one correction, and patience the predictions
	// that may pass without progress.
	corrections, patience int
}

// theoryRule has the paper's own steps for a barrier with the parameter nu.
func theoryRule(nu float64) rule {
	return rule{
		decrement: beta, proximity: math.Inf(1), growth: beta*beta*gamma + omega(gamma), precision: 1e-3,
		centred: 2 * beta, corrections: int(mostCorrections), patience: 40 + int(20*math.Sqrt(nu)),
	}
}

// longRule lifts far from the path. It needs no bound on the decrement, because a
// finite proximity proves that the lifted point is strictly feasible.
func longRule(nu float64) rule {
	root := math.Sqrt(nu)
	return rule{
		long: true, decrement: math.Inf(1), proximity: 1 + 0.7*root, growth: 3 + 5*root, precision: 0.05,
		clearance: 0.2, centred: 0.8, corrections: 40, patience: 40 + int(root),
	}
}

// omega is ω(t) = −t − log(1 − t). The paper's ω*(t) is ω(−t).
func omega(t float64) float64 { return -t - math.Log1p(-t) }

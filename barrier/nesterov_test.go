package barrier_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
)

// Section 8 of Nesterov's "Towards nonsymmetric conic optimization" finds the
// conjugate by minimising (8.8) over τ in [−4r, 0], and claims that seven bisections
// come within ρ/4 of the minimiser, from where Newton's method converges
// quadratically. That minimiser must also be the one that the cone's oracle finds.
func TestSevenBisectionsReachTheQuadraticRegion(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 1000 {
		alpha, q := 1/(1+math.Exp(3*rng.NormFloat64())), 1/(1+math.Exp(4*rng.NormFloat64()))
		cone := barrier.NesterovPower{Alpha: alpha}
		// The objective is f along the line (8.6), for a z with the given q.
		z := []float64{alpha, 1 - alpha, q}
		origin, direction := []float64{2 + 1/alpha, 2 + 1/(1-alpha), 0}, []float64{-1, -1, 1 / q}
		at := func(tau float64) local { return local{cone, plus(origin, tau, direction)} }
		slope := func(tau float64) float64 { return floats.Dot(at(tau).gradient(), direction) }

		low, high := -4*q/(1-q), 0.0
		for range 7 {
			if middle := (low + high) / 2; cone.Contains(at(middle).x) && slope(middle) > 0 {
				high = middle
			} else {
				low = middle
			}
		}
		best := -q * result(cone, func(dst []float64) { cone.ConjugateGradient(dst, z) })[2]
		length := at(best).norm(direction) // 1/ρ
		small(t, "seven bisections", max(best-low, high-best)*length, 0.25)
		tau := (low + high) / 2
		for range 5 {
			tau -= slope(tau) / floats.Dot(direction, at(tau).hessian(direction))
		}
		small(t, "five Newton steps", (tau-best)*length, 1e-13/(1-q))
	}
}

package lapack

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// root returns root j of f as a pole and an offset, which is NaN on failure.
//
// Each step models the terms on either side of the root by one pole each, with
// f's value and slope, and goes to the model's root (Li's "middle way"). A
// bracket catches the steps that go astray.
func (s *secular) root(j int) (origin, offset float64) {
	k := len(s.poles)
	if k == 1 {
		return s.poles[0], s.rho * s.weights[0] * s.weights[0]
	}
	// The model's poles are near and far; the terms from split on go to the upper.
	beyond := j == k-1
	near, far, split := j, j+1, j+1
	var low, high float64
	if beyond {
		far, split = j-1, j
		high = s.rho * blas.Dot(s.weights, s.weights) * (1 + float64(k)*epsilon)
	} else {
		high = s.poles[far] - s.poles[near]
	}
	offset = high / 2
	f, size, slopes := s.evaluate(split, s.poles[near], offset)
	if f < 0 && !beyond {
		near, far, low, high, offset = far, near, -high, 0, -offset
	}
	origin = s.poles[near]
	gap := s.poles[far] - origin

	// The first model takes the two poles' true weights.
	nearWeight, farWeight := s.weights[near]*s.weights[near], s.weights[far]*s.weights[far]
	for step := range 200 {
		if math.Abs(f) <= 2*epsilon*size {
			return origin, offset
		}
		if f < 0 {
			low = offset
		} else {
			high = offset
		}
		if step > 0 {
			nearWeight = offset * offset * slopes[near-split+1]
			farWeight = (gap - offset) * (gap - offset) * slopes[far-split+1]
		}
		constant := f + nearWeight/offset - farWeight/(gap-offset)
		next := gap * modelRoot(constant*gap, nearWeight, farWeight, beyond)
		if step > 0 && math.Abs(next-offset) <= epsilon*math.Abs(offset) {
			return origin, offset
		}
		if !(low < next && next < high) || step > 30 && step%2 == 0 {
			if next = (low + high) / 2; next == low || next == high {
				return origin, offset
			}
		}
		offset = next
		f, size, slopes = s.evaluate(split, origin, offset)
	}
	return origin, math.NaN()
}

// modelRoot solves c − near/τ + far/(1 − τ) = 0 without cancellation, for the
// root in (0, 1) or for the negative one.
func modelRoot(c, near, far float64, negative bool) float64 {
	b, skew := c+near+far, c-near+far
	radical := math.Sqrt(skew*skew + 4*near*far)
	if negative {
		radical = -radical
	}
	if (b > 0) != negative {
		return 2 * near / (b + radical)
	}
	return (b - radical) / (2 * c)
}

// evaluate returns f at origin + offset, the sum of the magnitudes of its
// terms, and the slopes of the terms before split and of the rest. Each sum
// starts from the distant poles, whose terms are small.
func (s *secular) evaluate(split int, origin, offset float64) (f, size float64, slopes [2]float64) {
	poles, weights := s.poles, s.weights[:len(s.poles)]
	var lower, upper, lowerSlope, upperSlope float64
	for i, pole := range poles[:split] {
		ratio := weights[i] / ((pole - origin) - offset)
		lower += ratio * weights[i]
		lowerSlope += ratio * ratio
	}
	for i := len(poles) - 1; i >= split; i-- {
		ratio := weights[i] / ((poles[i] - origin) - offset)
		upper += ratio * weights[i]
		upperSlope += ratio * ratio
	}
	return 1/s.rho + lower + upper, 1/s.rho + math.Abs(lower) + math.Abs(upper), [2]float64{lowerSlope, upperSlope}
}

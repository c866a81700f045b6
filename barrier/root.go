package barrier

import "math"

// increasingRoot returns the root of an increasing function h, which gives its
// value and its slope. Newton's steps from u are kept inside the bracket found
// so far, and are at most doubled while it is open. The unknown should be a
// logarithm, since its error is absolute.
func increasingRoot(u float64, h func(u float64) (value, slope float64)) float64 {
	low, high, reach := math.Inf(-1), math.Inf(1), 4.0
	for range 2 * newtonLimit {
		value, slope := h(u)
		if value > 0 {
			high = u
		} else {
			low = u
		}
		step := -value / slope
		if !(math.Abs(step) > newtonTolerance) {
			return u + step
		}
		if math.Abs(step) > reach {
			step, reach = math.Copysign(reach, -value), 2*reach
		}
		if u += step; !(u > low && u < high) {
			u = (low + high) / 2
		}
		if high-low <= 4*epsilon*math.Abs(u) {
			break
		}
	}
	return u
}

// omega solves w + log w = d: the Wright function.
func omega(d float64) float64 {
	if d > 1 {
		return 1 + shiftedOmega(d-1)
	}
	return math.Exp(increasingRoot(d-1/(2-d), func(u float64) (value, slope float64) {
		w := math.Exp(u)
		return w + u - d, w + 1
	}))
}

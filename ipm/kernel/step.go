package kernel

import "math"

// defaultStep returns the step of the paper's analysis for a direction of length
// σ, which lowers Ψ by at least a quarter of step·σ². It is (26) for the paper's
// kernel. For any other it is (23), of which (26) is an estimate from below.
func defaultStep(f Function, sigma float64) float64 {
	if e, ok := f.(Exponential); ok && sigma >= 1 {
		p, q := e.parameters()
		return 1 / (3 * (1 + 3*sigma*(1+p*q+q)*math.Pow(1+math.Log(3*sigma)/p, (q+1)/q)))
	}
	return (rho(f, sigma) - rho(f, 4*sigma/3)) / sigma
}

// rho returns the t in (0, 1] with −ψ′(t) = σ, by bisection.
func rho(f Function, sigma float64) float64 {
	low, high := 0.5, 1.0
	for low > 0 && -f.Derivative(low) < sigma {
		low, high = low/2, low
	}
	for range 45 {
		if middle := (low + high) / 2; -f.Derivative(middle) < sigma {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// longStep returns a step that nearly minimises Ψ along the direction, and is
// never worse than the guarantee of the default step; or 0 if rounding errors
// have left no descent.
func (s *solver) longStep() float64 {
	// The sum of the scaled parts is −ψ′(v), so a step far above 1 overshoots.
	const longest = 4
	p, d, reach := s.point, s.direction, float64(longest)
	if p.Tau+reach*d.Tau < 0 {
		reach = -p.Tau / d.Tau
	}
	if p.Kappa+reach*d.Kappa < 0 {
		reach = -p.Kappa / d.Kappa
	}
	reach = s.cones.Reach(d, reach)
	stepAt := func(odds float64) float64 { return reach / (1 + math.Exp(-odds)) }
	odds, least := search(func(odds float64) float64 { return s.proximityAfter(stepAt(odds)) }, s.odds, s.proximity)
	s.odds = odds
	step := stepAt(odds)
	if safe := defaultStep(s.Function, s.sigma); !(least <= s.proximity-safe*s.sigma*s.sigma/4) {
		if after := s.proximityAfter(safe); after < least {
			step, least = safe, after
		}
	}
	if !(least < s.proximity) {
		return 0
	}
	return step
}

// proximityAfter returns Ψ after a step along the direction, and +Inf outside the
// cones.
func (s *solver) proximityAfter(step float64) float64 {
	tau, kappa := s.point.Tau+step*s.direction.Tau, s.point.Kappa+step*s.direction.Kappa
	if !(tau > 0 && kappa > 0) || !s.cones.EigenvaluesAfter(s.values, step) {
		return math.Inf(1)
	}
	s.values[len(s.values)-1] = math.Sqrt(tau * kappa)
	if value := s.measure(s.values, s.mu); !math.IsNaN(value) {
		return value
	}
	return math.Inf(1)
}

// search returns a near minimiser of f and its value. The argument is the log-odds
// of the step as a share of the way to the boundary, which resolves short steps
// and those next to the boundary alike; f tends to origin towards −∞.
//
// It walks downhill from the guess until three points bracket a minimum, and tries
// the vertex of their parabola.
func search(f func(float64) float64, guess, origin float64) (at, least float64) {
	const stride, lowest, highest = 0.75, -30, 12
	at, least = guess, f(guess)
	above := math.Inf(1)
	if least < origin {
		above = f(at + stride)
	}
	var below float64
	if above < least {
		for above < least && at < highest {
			at += stride
			below, least, above = least, above, f(at+stride)
		}
	} else {
		for below = f(at - stride); (below < least || least >= origin) && at > lowest; {
			at -= stride
			above, least, below = least, below, f(at-stride)
		}
	}
	if shift := stride * (below - above) / (2 * (below - 2*least + above)); math.Abs(shift) < stride {
		if value := f(at + shift); value < least {
			return at + shift, value
		}
	}
	return at, least
}

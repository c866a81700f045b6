package barrier

import "math"

// opposite returns the barrier of the dual cone.
func (f powerBarrier) opposite() powerBarrier { return powerBarrier{f.alpha, !f.dual, f.fixed} }

// conjugateGradient writes −(u, w) for the point at which −∇f = z. With
// t = 2/q − 2 it has uᵢ = (βᵢ + αᵢ(2 + t))/zᵢ, ‖w/g‖² = t/(t + 2), and w opposite
// to z_w.
func (f powerBarrier) conjugateGradient(dst, z []float64) {
	n := len(f.alpha)
	t := f.conjugateRoot(z)
	for i, alpha := range f.alpha {
		dst[i] = (f.beta(alpha) + alpha*(2+t)) / z[i]
	}
	g := f.mean(dst)
	k := g * g / 2
	if t > 0 {
		k = g * math.Sqrt(t/(t+2)) / norm(z[n:])
	}
	for i := range n {
		dst[i] = -dst[i]
	}
	for i := n; i < len(z); i++ {
		dst[i] = k * z[i]
	}
}

// conjugateValue returns −ν − f at the point of conjugateGradient.
func (f powerBarrier) conjugateValue(z []float64) float64 {
	if !f.opposite().contains(z) {
		return math.Inf(1)
	}
	t := f.conjugateRoot(z)
	sum := -logOnePlus(t/2) - f.parameter()
	for i, alpha := range f.alpha {
		sum += (2*alpha + f.beta(alpha)) * logarithm((f.beta(alpha)+alpha*(2+t))/z[i])
	}
	return sum
}

// conjugateRoot returns t. With g* the mean of the dual cone, s = 1/t solves
//
//	Σ αᵢ·log(1 + 2s + sβᵢ/αᵢ) − ½·log(1 + 2s) = log(g*/‖z_w‖).
//
// The left side is concave and increasing, so Newton's method rises to the root
// from any lower bound. Replacing the geometric mean of the first terms by the
// arithmetic one, 1 + νs, gives such a bound, which is exact for equal αᵢ.
func (f powerBarrier) conjugateRoot(z []float64) float64 {
	g, r := f.opposite().mean(z), norm(z[len(f.alpha):])
	if r <= epsilon*g {
		return 0 // t is of the order of (r/g)²
	}
	excess := (g - r) / r * ((g + r) / r)
	target := logOnePlus(excess) / 2
	nu := f.parameter()
	b := nu - 1 - excess
	root := math.Sqrt(b*b + nu*nu*excess)
	s := (root - b) / (nu * nu)
	if b > 0 {
		s = excess / (root + b)
	}
	for range newtonLimit {
		value, slope := -logOnePlus(2*s)/2, -1/(1+2*s)
		for _, alpha := range f.alpha {
			weight := 2*alpha + f.beta(alpha)
			growth := s * weight / alpha
			value += alpha * logOnePlus(growth)
			slope += weight / (1 + growth)
		}
		step := (target - value) / slope
		s += step
		if !(step > newtonTolerance*s) {
			break
		}
	}
	return 1 / s
}

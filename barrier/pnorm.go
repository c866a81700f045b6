package barrier

import (
	"fmt"
	"math"
)

// PNorm is the cone t ≥ ‖w‖ₚ of the points (t, w), for a finite p ≥ 1.
//
// By Theorem 7 of Nesterov's "Towards nonsymmetric conic optimization", a point
// lies in it exactly if some y with Σ yᵢ = t puts each (yᵢ, t, wᵢ) in the [Power]
// cone of α = 1/p. The methods solve over that lifting. The barrier here is the
// minimum over y of the sum of those cones' barriers, so ν = 3·NormDim; an oracle
// finds y by a few Newton steps of O(NormDim) time.
type PNorm struct {
	P float64
	// NormDim is the length of w, at least 1.
	NormDim int
}

func (c PNorm) String() string { return fmt.Sprintf("PNorm(%v, %d)", c.P, c.NormDim) }

// Dim returns 1 + NormDim.
func (c PNorm) Dim() int { return 1 + c.NormDim }

// Parameter returns 3·NormDim.
func (c PNorm) Parameter() float64 { return 3 * float64(c.NormDim) }

// Interior writes the central point.
func (c PNorm) Interior(dst []float64) {
	clear(dst)
	dst[0] = math.Sqrt(c.Parameter())
}

// Contains reports whether t > ‖w‖ₚ.
func (c PNorm) Contains(x []float64) bool { return positive(x[0]) && c.margin(x) > 0 }

// margin returns 1 − Σ |wᵢ/t|ᵖ.
func (c PNorm) margin(x []float64) float64 {
	sum := 0.0
	for _, w := range x[1:] {
		sum += math.Pow(math.Abs(w/x[0]), c.P)
	}
	return 1 - sum
}

// Value returns f(x).
func (c PNorm) Value(x []float64) float64 {
	if !c.Contains(x) {
		return math.Inf(1)
	}
	sum := -c.Parameter() * math.Log(x[0])
	for _, s := range c.shares(x) {
		sum -= math.Log(s.q) + (1+1/c.P)*math.Log(s.y)
	}
	return sum
}

// Gradient writes ∇f(x).
func (c PNorm) Gradient(dst, x []float64) {
	for i, s := range c.shares(x) {
		dst[1+i] = s.stiffness * s.w / x[0]
	}
	dst[0] = -(c.Parameter() + dot(dst[1:], x[1:])) / x[0]
}

// HessianProduct writes ∇²f(x)·v. Homogeneity deals with the part of v along x.
// What is left holds t fixed, and there the Hessian in w is a positive diagonal
// plus a term of rank one, from the multiplier of Σ yᵢ = t.
func (c PNorm) HessianProduct(dst, x, v []float64) {
	shares, t := c.shares(x), x[0]
	a := v[0] / t
	var pull, give float64
	for i, s := range shares {
		dst[1+i] = v[1+i]/t - a*s.w
		pull += s.lean * dst[1+i]
		give += 1 / s.curvature
	}
	first := a * c.Parameter()
	for i, s := range shares {
		across, slope := dst[1+i], s.stiffness*s.w
		product := s.diagonal*across + s.lean*pull/give - a*slope
		first -= product*s.w + slope*across
		dst[1+i] = product / t
	}
	dst[0] = first / t
}

// share is one power cone (y, 1, w) of the lifting of a point with t = 1. Its
// barrier is φ = −log q − (1 + α)·log y, with q = 1 − w²/y^2α.
type share struct {
	w, y, q   float64
	least     float64 // |w|ᵖ
	slack     float64 // y − least, which keeps its digits near the boundary
	force     float64 // −φ_y
	curvature float64 // φ_yy
	stiffness float64 // φ_w/w
	lean      float64 // −φ_yw/φ_yy
	diagonal  float64 // φ_ww − φ_yw²/φ_yy
}

func (s *share) update(alpha float64) {
	s.y = s.least + s.slack
	log := math.Log(math.Abs(s.w)) - alpha*math.Log(s.y)
	if s.slack < s.least {
		log = -alpha * math.Log1p(s.slack/s.least)
	}
	s.q = -math.Expm1(2 * log)
	k, square := 2/s.q, math.Exp(2*log)
	force := k*alpha + (1 - alpha)
	curvature := force + k*alpha*k*alpha*square
	s.force, s.curvature = force/s.y, curvature/s.y/s.y
	s.stiffness = k * math.Pow(s.y, -2*alpha)
	s.lean = s.stiffness * s.w * k * alpha * s.y / curvature
	// The terms in k³ cancel, which leaves a sum of positive ones.
	s.diagonal = s.stiffness * (force + k*square*(1-alpha)*(k*alpha+1)) / curvature
}

// shares returns the lifting of x/t that minimises the barrier. All the forces
// are equal there. The reciprocal of a force is nearly linear in its slack, so
// Newton's method is applied to those.
func (c PNorm) shares(x []float64) []share {
	shares, margin := make([]share, c.NormDim), c.margin(x)
	for i := range shares {
		w := x[1+i] / x[0]
		shares[i] = share{w: w, least: math.Pow(math.Abs(w), c.P), slack: margin / float64(c.NormDim)}
		shares[i].update(1 / c.P)
	}
	for range newtonLimit {
		var numerator, denominator, largest float64
		for _, s := range shares {
			numerator += s.force / s.curvature
			denominator += s.force / s.curvature * s.force
		}
		for i := range shares {
			s := &shares[i]
			step := (numerator/denominator*s.force - 1) * s.force / s.curvature
			largest = max(largest, math.Abs(step/s.slack))
			s.slack += step
			s.update(1 / c.P)
		}
		if !(largest > newtonTolerance) {
			break
		}
	}
	return shares
}

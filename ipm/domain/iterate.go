package domain

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// xi is the ξ > 1 of (17).
const xi = 1.25

// iterate is a point (x, τ, y) of the set (16), with its μ of (19).
//
// S is the paper's Ax + z⁰/τ and Z is −y/τ, so that X, S and Z estimate a
// solution as they stand, with residuals that are those of the start divided by
// τ. On the central path Z = −η∇f(S) for η = μ/τ². The point's own Tau stays 1.
type iterate struct {
	*model.Point
	tau, mu float64
}

func (p *iterate) eta() float64 { return p.mu / p.tau / p.tau }

// direction is a tangent to the set (16). X, S and Z are the derivatives of
// those of an iterate, and tau and mu the derivatives of log τ and log μ.
type direction struct {
	*model.Point
	tau, mu float64
}

func (d *direction) add(alpha float64, e *direction) {
	d.Add(alpha, e.Point)
	d.tau += alpha * e.tau
	d.mu += alpha * e.mu
}

func (d *direction) scale(alpha float64) {
	d.Scale(alpha)
	d.tau *= alpha
	d.mu *= alpha
}

func (d *direction) clear() {
	clear(d.X)
	clear(d.S)
	clear(d.Z)
	d.tau, d.mu = 0, 0
}

// term is a direction with its step α₂.
type term struct {
	step float64
	*direction
}

// move sets p to the update (35) of from, with α₁ = α₂/τ⁺. That is a straight
// line in (τx, τ, y), along which μ is linear by (46). It reports whether τ and μ
// stay positive.
func (p *iterate) move(from *iterate, terms ...term) bool {
	growth, gain := 1.0, 1.0
	for _, t := range terms {
		growth += t.step * t.tau
		gain += t.step * t.mu
	}
	if !(growth > 0 && gain > 0) {
		return false
	}
	p.CopyFrom(from.Point)
	for _, t := range terms {
		blas.Axpy(t.step/growth, t.X, p.X)
		blas.Axpy(t.step/growth, t.S, p.S)
		blas.Axpy(t.step/growth, t.Z, p.Z)
	}
	p.tau, p.mu = from.tau*growth, from.mu*gain
	return true
}

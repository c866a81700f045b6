package model

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// Residuals tell how far a point is from solving the embedding.
type Residuals struct {
	// Primal is Ax + s − bτ, and Dual is Px + Aᵀz + cτ.
	Primal, Dual []float64
	// Quadratic is xᵀPx, Cost is cᵀx and Support is bᵀz plus the support
	// functions of the domains.
	Quadratic, Cost, Support float64
	// NormPx, NormAz and NormAxs are the largest entries of Px, Aᵀz and Ax + s,
	// which vanish on a certificate of infeasibility.
	NormPx, NormAz, NormAxs float64

	px []float64
}

// NewResiduals returns storage for Evaluate.
func (m *Model) NewResiduals() *Residuals {
	return &Residuals{
		Primal: make([]float64, len(m.B)), Dual: make([]float64, len(m.C)), px: make([]float64, len(m.C)),
	}
}

// Evaluate writes the residuals of p to r.
func (m *Model) Evaluate(r *Residuals, p *Point) {
	copy(r.Primal, p.S)
	m.A.MulVec(r.Primal, 1, p.X)
	clear(r.Dual)
	m.A.MulTransVec(r.Dual, 1, p.Z)
	clear(r.px)
	m.P.MulSymVec(r.px, 1, p.X)
	r.NormPx, r.NormAz, r.NormAxs = blas.NormInf(r.px), blas.NormInf(r.Dual), blas.NormInf(r.Primal)
	r.Quadratic, r.Cost, r.Support = blas.Dot(p.X, r.px), blas.Dot(m.C, p.X), blas.Dot(m.B, p.Z)
	for _, b := range m.domains {
		r.Support += b.Cone.(barrier.Domain).Support(b.Of(p.Z))
	}
	blas.Axpy(-p.Tau, m.B, r.Primal)
	blas.Axpy(1, r.px, r.Dual)
	blas.Axpy(p.Tau, m.C, r.Dual)
}

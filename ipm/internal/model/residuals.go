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

// Products writes Ax + s and Aᵀz, in one pass over A.
func (m *Model) Products(primal, dual []float64, p *Point) {
	copy(primal, p.S)
	index, value, z := m.A.Index, m.A.Value[:len(m.A.Index)], p.Z[:len(primal)]
	k := 0
	for j, end := range m.A.Start[1:] {
		sum, x := 0.0, p.X[j]
		for ; k < end; k++ {
			i, a := index[k], value[k]
			sum += a * z[i]
			primal[i] += a * x
		}
		dual[j] = sum
	}
}

// Evaluate writes the residuals of p to r.
func (m *Model) Evaluate(r *Residuals, p *Point) {
	m.Products(r.Primal, r.Dual, p)
	if len(m.P.Index) > 0 {
		clear(r.px)
		m.P.MulSymVec(r.px, 1, p.X)
	}
	r.NormPx, r.NormAz, r.NormAxs = blas.NormInf(r.px), blas.NormInf(r.Dual), blas.NormInf(r.Primal)
	r.Quadratic, r.Cost, r.Support = blas.Dot(p.X, r.px), blas.Dot(m.C, p.X), blas.Dot(m.B, p.Z)
	for _, b := range m.domains {
		r.Support += b.Cone.(barrier.Domain).Support(b.Of(p.Z))
	}
	blas.Axpy(-p.Tau, m.B, r.Primal)
	blas.Axpy(1, r.px, r.Dual)
	blas.Axpy(p.Tau, m.C, r.Dual)
}

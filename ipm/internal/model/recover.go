package model

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
)

// Adopt returns the point that stands for the given vectors of the source, with
// Tau = 1 and Kappa = 0. The model must have no compact block.
func (m *Model) Adopt(x, s, z []float64) *Point {
	p := m.NewPoint()
	for j := range p.X {
		p.X[j] = x[j] / m.xScale[j]
	}
	for i := range p.S {
		p.S[i], p.Z[i] = s[i]/m.sScale[i], z[i]/m.zScale[i]
	}
	for k := range m.Blocks {
		if b := &m.Blocks[k]; b.Shape == Equality {
			clear(b.Of(p.S))
		}
	}
	p.Tau = 1
	return p
}

// Recover writes the vectors of the source problem that p stands for: the
// point (X, S, Z)/Tau, or with ray set the ray (X, S, Z).
func (m *Model) Recover(p *Point, ray bool, x, s, z []float64) {
	scale, rhs := 1/p.Tau, 1.0
	if ray {
		scale, rhs = 1, 0
	}
	for j, source := range m.columnOf {
		x[source] = scale * m.xScale[j] * p.X[j]
	}
	for k := range m.Blocks {
		b := &m.Blocks[k]
		if b.Shape != Matrix || !b.PSD.Compact {
			continue
		}
		u, v, unit := s, z, m.zScale[b.From]
		if b.PSD.DualSide() {
			u, v, unit = z, s, m.sScale[b.From]
		}
		from, to := b.sourceFrom, b.sourceFrom+b.Cone.Dim()
		clear(u[from:to])
		svec.Pack(v[from:to], b.PSD.Dense(p))
		blas.Scal(scale*unit, v[from:to])
		for _, own := range b.PSD.dropped {
			_, coefficient := m.source.A.Column(own.column)
			x[own.column] = (rhs*m.source.B[own.row] - s[own.row]) / coefficient[0]
		}
	}
	for i, source := range m.rowOf {
		s[source] = scale * m.sScale[i] * p.S[i]
		z[source] = scale * m.zScale[i] * p.Z[i]
	}
}

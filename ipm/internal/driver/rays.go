package driver

import (
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

// feasibility returns the problem of r without its objective, which has the same
// certificates of infeasibility.
func (r *reduction) feasibility() *reduction {
	p := *r.Problem
	p.P, p.C = sparse.Zeros(len(p.C), len(p.C)), make([]float64, len(p.C))
	return &reduction{Problem: &p, Restore: r.Restore}
}

// recession returns the problem min cᵀx subject to −Ax ∈ K and Px = 0, which has the
// same unbounded rays as that of r. The embedding of a quadratic objective only drives
// xᵀPx to zero, which can leave Px with half the digits that a certificate needs.
func (r *reduction) recession() *reduction {
	p := r.Problem
	n, m := len(p.C), len(p.B)
	var a sparse.Builder
	for j := range n {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			a.Add(i, j, values[k])
		}
		rows, values = p.P.Column(j)
		for k, i := range rows {
			if a.Add(m+i, j, values[k]); i != j {
				a.Add(m+j, i, values[k])
			}
		}
	}
	return &reduction{
		Problem: &conic.Canonical{
			P: sparse.Zeros(n, n), C: p.C, A: a.Matrix(m+n, n), B: make([]float64, m+n),
			Cones: append(slices.Clip(p.Cones), barrier.Zero(n)), Sense: p.Sense,
		},
		Restore: func(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
			r.Restore(claim, x, s[:m], z[:m], fullX, fullS, fullZ)
		},
	}
}

package chordal

import (
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/lapack"
)

// Project returns vectors of the decomposed problem that stand for a point of the
// source, and lie in the cones if that does. Entries of U in no clique are lost.
func (d *Decomposition) Project(fullX, fullS, fullZ []float64) (x, s, z []float64) {
	x, s, z = make([]float64, len(d.Problem.C)), make([]float64, len(d.Problem.B)), make([]float64, len(d.Problem.B))
	for j, source := range d.columnOf {
		x[j] = fullX[source]
	}
	for i, source := range d.rowOf {
		s[i], z[i] = fullS[source], fullZ[source]
	}
	for _, b := range d.blocks {
		u, v := b.pair(s, z)
		for _, c := range b.cliques {
			clear(u[c.row : c.row+svec.Len(c.separator)])
		}
		for _, c := range slices.Backward(b.cliques) {
			links := svec.Len(c.separator)
			taken := x[c.link : c.link+links]
			if b.variable {
				copy(taken, v[c.row:])
				taken = z[c.equality : c.equality+links]
			}
			share := c.leastShare(d.engine, u)
			for row, parentRow := range b.links(&c) {
				k := row - c.row
				taken[k], u[row] = share[k]-u[row], share[k]
				u[parentRow] -= taken[k]
			}
		}
	}
	return x, s, z
}

// leastShare returns the least U[S, S] that makes the clique semidefinite, which is
// U[S, N]·U[N, N]⁻¹·U[N, S] for its separator S and its own vertices N. Taking that from
// the parent is a step of the Cholesky factorisation of U.
func (c *clique) leastShare(e blas.Engine, u []float64) []float64 {
	size, shared := len(c.vertices), c.separator
	share, packed := make([]float64, svec.Len(shared)), u[c.row:c.row+svec.Len(size)]
	if shared == 0 {
		return share
	}
	m := blas.NewMatrix(size, size)
	pivot, border, corner := m.Slice(shared, size, shared, size), m.Slice(shared, size, 0, shared), m.Slice(0, shared, 0, shared)
	for raise := 1e-12; raise < 1e6; raise *= 10 {
		svec.UnpackLower(m, packed)
		shift := raise * blas.NormInf(packed)
		for i := range pivot.Rows {
			pivot.Row(i)[i] += shift
		}
		if lapack.Cholesky(e, pivot) {
			e.Trsm(blas.Left, blas.NoTrans, 1, pivot, border)
			e.Syrk(blas.Trans, 1, border, 0, corner)
			svec.Pack(share, corner)
			break
		}
	}
	return share
}

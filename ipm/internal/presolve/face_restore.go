package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/lapack"
)

// Below, T is Q with the unit vector of the root put back among its columns.

// Restore is Reduction.Restore for the faces. A variable that was removed gets a value
// that makes its block semidefinite. As the optimum need not be attained, that may be
// huge, and is then cut to where the block misses its cone by well under the tolerance,
// relative to its entries.
func (f *Faces) Restore(e blas.Engine, tolerance float64, claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
	clear(fullX)
	clear(fullS)
	clear(fullZ)
	if claim != conic.DualInfeasible {
		f.rows.scatter(fullZ, z)
		for k := range f.faces {
			b := &f.faces[k]
			m, spare := f.squares(len(b.v))
			m.Zero()
			b.embed(m, z[b.at:])
			congruence(m, spare, b.multiply)
			svec.Pack(fullZ[b.from:], m)
		}
	}
	if claim == conic.PrimalInfeasible {
		return
	}
	f.columns.scatter(fullX, x)
	if claim != conic.DualInfeasible {
		copy(fullS, f.source.B)
	}
	f.source.A.MulVec(fullS, -1, fullX)
	f.rows.scatter(fullS, s)
	for k := range f.faces {
		b := &f.faces[k]
		m, spare := f.squares(len(b.v))
		svec.Unpack(m, fullS[b.from:])
		enough := b.nearlyEnough(e, m, spare.Row(0), tolerance)
		congruence(m, spare, b.multiplyTransposed)
		b.embed(m, s[b.at:])
		t := min(enough, b.least(e, m, spare, s[b.at:]))
		congruence(m, spare, b.solveTransposed)
		for i, v := range b.v {
			blas.Axpy(t*v, b.v[:i+1], m.Row(i))
		}
		svec.Pack(fullS[b.from:], m)
		fullX[b.column] = -t / b.weight
	}
}

func (f *Faces) squares(n int) (first, second blas.Matrix) {
	if len(f.work[0]) < n*n {
		f.work = [2][]float64{make([]float64, n*n), make([]float64, n*n)}
	}
	first = blas.Matrix{Rows: n, Cols: n, Stride: n, Data: f.work[0][:n*n]}
	second = first
	second.Data = f.work[1][:n*n]
	return first, second
}

// nearlyEnough returns a t for which the least eigenvalue of S + t·vvᵀ is above
// −t·tolerance/16, if S is semidefinite on the face. With w the part of S·v that is
// orthogonal to v, that eigenvalue is at least −‖w‖²/(t‖v‖⁴ + vᵀSv).
func (b *face) nearlyEnough(e blas.Engine, s blas.Matrix, w []float64, tolerance float64) float64 {
	e.Symv(1, s, b.v, 0, w)
	square := blas.Dot(b.v, b.v)
	along := blas.Dot(w, b.v) / square
	blas.Axpy(-along, b.v, w)
	return (4*blas.Norm2(w)/math.Sqrt(tolerance) + max(0, -along)) / square
}

// least returns, with a margin, the least t that makes S + t·vvᵀ semidefinite, given
// m = TᵀST and the packed QᵀSQ. It is +Inf if that is singular.
func (b *face) least(e blas.Engine, m, spare blas.Matrix, packed []float64) float64 {
	n, root := len(b.v)-1, b.tree[0]
	l, w := spare.Slice(0, n, 0, n), spare.Row(n)[:n]
	if svec.UnpackLower(l, packed); !lapack.Cholesky(e, l) {
		return math.Inf(1)
	}
	copy(w[copy(w, m.Row(root)[:root]):], m.Row(root)[root+1:])
	e.Trsv(blas.NoTrans, l, w)
	return 2*blas.Dot(w, w) - m.At(root, root)
}

// embed writes a packed matrix on the face to the rows and columns of m but the root's.
func (b *face) embed(m blas.Matrix, packed []float64) {
	root := b.tree[0]
	for i := range m.Rows {
		if i == root {
			continue
		}
		row, r := m.Row(i), b.reduced(i)
		for c, value := range packed[svec.Len(r):svec.Len(r+1)] {
			if value /= svecFactor(r, c); c < root {
				row[c] = value
			} else {
				row[c+1] = value
			}
		}
	}
	m.Mirror()
}

// congruence overwrites a symmetric M with F·M·Fᵀ, where apply overwrites x with F·x.
func congruence(m, spare blas.Matrix, apply func(x []float64)) {
	for i := range m.Rows {
		apply(m.Row(i))
	}
	spare.TransposeFrom(m)
	for i := range m.Rows {
		apply(spare.Row(i))
	}
	m.CopyFrom(spare)
}

// multiply overwrites x with T·x.
func (b *face) multiply(x []float64) {
	for k := 1; k < len(b.tree); k++ {
		i, parent, ratio := b.edge(k)
		x[parent] -= ratio * x[i]
	}
}

// multiplyTransposed overwrites x with Tᵀ·x.
func (b *face) multiplyTransposed(x []float64) {
	for k := len(b.tree) - 1; k > 0; k-- {
		i, parent, ratio := b.edge(k)
		x[i] -= ratio * x[parent]
	}
}

// solveTransposed undoes multiplyTransposed.
func (b *face) solveTransposed(x []float64) {
	for k := 1; k < len(b.tree); k++ {
		i, parent, ratio := b.edge(k)
		x[i] += ratio * x[parent]
	}
}

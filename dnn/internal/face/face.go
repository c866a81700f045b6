// Package face works in the subspace that is orthogonal to some given vectors,
// without forming a basis of it.
package face

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// dependent is the length below which what is left of a unit vector counts as
// rounding error.
const dependent = 1e-10

// Face holds an orthogonal Q = I − ZᵀU, a product of k Householder reflectors,
// whose first k columns span the given vectors. Its other columns are the basis V.
// A product with V then costs O(k) operations an entry. A Face is not safe for
// concurrent use.
type Face struct {
	engine blas.Engine
	u, z   blas.Matrix
	// spanning holds k of the given vectors, unchanged, and triangle the lower
	// triangular L with spanning·Q = [L 0].
	spanning, triangle blas.Matrix
	// normal holds the first k columns of Q as its rows.
	normal       blas.Matrix
	wide, square blas.Matrix
}

// New takes the vectors as the rows of null. They may be dependent.
func New(e blas.Engine, null blas.Matrix) *Face {
	n := null.Cols
	most := min(null.Rows, n)
	f := &Face{engine: e, u: blas.NewMatrix(most, n), z: blas.NewMatrix(most, n)}
	spanning, triangle := blas.NewMatrix(most, n), blas.NewMatrix(most, most)
	k, v, weights := 0, make([]float64, n), make([]float64, most)
	for i := 0; i < null.Rows && k < n; i++ {
		u, z := f.u.Slice(0, k, 0, n), f.z.Slice(0, k, 0, n)
		copy(v, null.Row(i))
		e.Gemv(blas.NoTrans, 1, z, v, 0, weights[:k])
		e.Gemv(blas.Trans, -1, u, weights[:k], 1, v)
		length := math.Copysign(blas.Norm2(v[k:]), v[k])
		if math.Abs(length) <= dependent*blas.Norm2(v) {
			continue
		}
		copy(spanning.Row(k), null.Row(i))
		copy(triangle.Row(k), v[:k])
		triangle.Set(k, k, -length)

		reflector := f.u.Row(k)
		copy(reflector[k:], v[k:])
		reflector[k] += length
		blas.Scal(math.Sqrt2/blas.Norm2(reflector), reflector)
		copy(f.z.Row(k), reflector)
		e.Gemv(blas.NoTrans, 1, u, reflector, 0, weights[:k])
		e.Gemv(blas.Trans, -1, z, weights[:k], 1, f.z.Row(k))
		k++
	}
	f.u, f.z, f.spanning = f.u.Slice(0, k, 0, n), f.z.Slice(0, k, 0, n), spanning.Slice(0, k, 0, n)
	f.triangle, f.wide, f.square = triangle.Slice(0, k, 0, k), blas.NewMatrix(k, n), blas.NewMatrix(k, k)
	f.normal = blas.NewMatrix(k, n)
	f.normal.CopyFrom(f.spanning)
	e.Trsm(blas.Left, blas.NoTrans, 1, f.triangle, f.normal)
	return f
}

// Order returns the dimension of the subspace.
func (f *Face) Order() int { return f.u.Cols - f.u.Rows }

// Spanning returns those of the given vectors that are independent.
func (f *Face) Spanning() blas.Matrix { return f.spanning }

// Restrict overwrites the lower triangle of the symmetric m with that of QᵀMQ,
// and returns its trailing block VᵀMV.
func (f *Face) Restrict(m blas.Matrix) blas.Matrix {
	k, n := f.u.Rows, f.u.Cols
	if k > 0 {
		f.halfProduct(m, f.z, f.u)
		f.engine.Syr2k(blas.Trans, -1, f.u, f.wide, 1, m)
	}
	return m.Slice(k, n, k, n)
}

// halfProduct leaves X = AM − ½(AMAᵀ)B in wide, so that
// (I − BᵀA)·M·(I − AᵀB) = M − BᵀX − XᵀB.
func (f *Face) halfProduct(m, a, b blas.Matrix) {
	f.engine.Symm(blas.Right, 1, m, a, 0, f.wide)
	f.engine.Gemm(blas.NoTrans, blas.Trans, 1, f.wide, a, 0, f.square)
	f.engine.Gemm(blas.NoTrans, blas.NoTrans, -0.5, f.square, b, 1, f.wide)
}

// Lift overwrites each row of m, whose last Order entries hold a vector r, with V·r.
func (f *Face) Lift(m blas.Matrix) {
	k, n := f.u.Rows, f.u.Cols
	if k == 0 || m.Rows == 0 {
		return
	}
	weights := blas.Matrix{Rows: m.Rows, Cols: k, Stride: k, Data: f.wide.Data}
	m.Slice(0, m.Rows, 0, k).Zero()
	f.engine.Gemm(blas.NoTrans, blas.Trans, 1, m.Slice(0, m.Rows, k, n), f.u.Slice(0, k, k, n), 0, weights)
	f.engine.Gemm(blas.NoTrans, blas.NoTrans, -1, weights, f.z, 1, m)
}

// Flatten subtracts KᵀG + GᵀK from the lower triangle of the symmetric m, where K
// is Spanning and G is such that the result is V·VᵀMV·Vᵀ + level·(I − VVᵀ). In exact
// arithmetic that leaves the quadratic form on the subspace alone, however wrong G
// is. It returns Σᵢ ‖Kᵢ‖·‖Gᵢ‖ over the rows, which bounds the norm of |K|ᵀ|G|.
func (f *Face) Flatten(m blas.Matrix, level float64) (size float64) {
	k := f.u.Rows
	if k == 0 {
		return 0
	}
	f.halfProduct(m, f.normal, f.normal)
	blas.Axpy(-level/2, f.normal.Data, f.wide.Data)
	f.engine.Trsm(blas.Left, blas.Trans, 1, f.triangle, f.wide)
	f.engine.Syr2k(blas.Trans, -1, f.spanning, f.wide, 1, m)
	for i := range k {
		size += blas.Norm2(f.spanning.Row(i)) * blas.Norm2(f.wide.Row(i))
	}
	return size
}

package barrier

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

// InverseHessianProduct writes BᵀB·v for the basis B of a hessianFactor.
func (f *fallback) InverseHessianProduct(dst, x, v []float64) {
	h := f.factor.take()
	defer f.factor.Store(h)
	if !slices.Equal(h.at, x) {
		h.update(f.cone, x)
	}
	if !h.valid {
		fill(dst, math.NaN())
		return
	}
	serial.Gemv(blas.NoTrans, 1, h.basis, v, 0, h.work)
	serial.Gemv(blas.Trans, 1, h.basis, h.work, 0, dst)
}

// hessianFactor is a lower triangular B with B·∇²f·Bᵀ = I at one point.
//
// At a relative distance δ from the boundary the Hessian has the condition
// number 1/δ², so its assembled matrix says nothing about the small eigenvalues
// once δ < 1e-8. Its shifted Cholesky factor still gives a better basis than
// the identity, and Hessian products with that basis recover what was lost, as
// repeating a Cholesky QR factorisation does.
type hessianFactor struct {
	at, work            []float64
	basis, gram, factor blas.Matrix
	valid               bool
}

const (
	basisPasses = 4
	// A pivot below smallPivot marks a basis that is worth another pass.
	smallPivot = 0.1
)

func (h *hessianFactor) update(c Cone, x []float64) {
	n := len(x)
	if h.at == nil {
		h.at, h.work = make([]float64, n), make([]float64, n)
		h.basis, h.gram, h.factor = blas.NewMatrix(n, n), blas.NewMatrix(n, n), blas.NewMatrix(n, n)
	}
	copy(h.at, x)
	h.basis.Zero()
	for i := range n {
		h.basis.Set(i, i, 1)
	}
	h.valid = false
	for range basisPasses {
		// A later pass fails if the cone's own products are too inexact to
		// improve on, and the basis so far then stands.
		if !h.assemble(c) || !h.shiftedCholesky() {
			return
		}
		serial.Trsm(blas.Left, blas.NoTrans, 1, h.factor, h.basis)
		h.valid = true
		least := 1.0
		for i := range n {
			least = min(least, h.factor.At(i, i))
		}
		if least >= smallPivot {
			return
		}
	}
}

// assemble scales the rows of B to length 1 in the local norm, and sets the
// lower triangle of gram to B·∇²f·Bᵀ.
func (h *hessianFactor) assemble(c Cone) bool {
	for i := range h.basis.Rows {
		b, row := h.basis.Row(i), h.gram.Row(i)[:i+1]
		c.HessianProduct(h.work, h.at, b)
		square := dot(b, h.work)
		if !positive(square) {
			return false
		}
		scale := 1 / math.Sqrt(square)
		blas.Scal(scale, b)
		serial.Gemv(blas.NoTrans, scale, h.basis.Slice(0, i+1, 0, i+1), h.work[:i+1], 0, row)
	}
	return true
}

// shiftedCholesky factors gram plus the least of a few multiples of I that
// makes it positive definite.
func (h *hessianFactor) shiftedCholesky() bool {
	for shift := 0.0; shift < 1; shift = max(100*shift, 16*epsilon) {
		h.factor.CopyFrom(h.gram)
		for i := range h.factor.Rows {
			h.factor.Set(i, i, 1+shift)
		}
		if lapack.Cholesky(serial, h.factor) {
			return true
		}
	}
	return false
}

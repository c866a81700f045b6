package scaling

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/lapack"
)

// stepTolerance is the relative accuracy of a step length found by Lanczos.
const stepTolerance = 5e-3

// hkm scales a compact semidefinite block by X ↦ sym(V·X·U⁻¹), with U and V as
// in model.PSD. It needs no eigenvalues, and when U is sparse its only dense
// work is two Cholesky factorisations, one inverse, and one product for each
// direction. The whole direction is
//
//	dV = μU⁻¹ − V − sym(U⁻¹·(dU·V + N)),
//
// where N is the weighted dU·dV of the direction before it.
type hkm struct {
	block   *model.Block
	engine  blas.Engine
	pattern *pattern

	v               blas.Matrix // the point's
	rowsOfV         []float64
	lu, lv, inverse blas.Matrix // Cholesky factors, and U⁻¹
	du              []float64   // of the last direction
	dv              blas.Matrix

	mu          float64 // of the last target
	second      blas.Matrix
	secondOrder bool // whether the last target has the N in second

	product blas.Matrix // scratch
	x       []float64   // scratch
	lanczos lapack.Lanczos
}

func newHKM(b *model.Block, e blas.Engine) *hkm {
	n := b.PSD.Order
	h := &hkm{block: b, engine: e, pattern: newPattern(b, e), x: make([]float64, n)}
	allocateSquares(n, &h.lu, &h.lv, &h.inverse, &h.second, &h.product)
	return h
}

func (h *hkm) update(p *model.Point) bool {
	var u []float64
	u, h.rowsOfV = h.block.Pair(p)
	h.v = h.block.PSD.Dense(p)
	h.lu.Zero()
	h.pattern.scatter(h.lu, u)
	h.lv.CopyFrom(h.v)
	if !lapack.Cholesky(h.engine, h.lu) || !lapack.Cholesky(h.engine, h.lv) {
		return false
	}
	h.inverse.CopyFrom(h.lu)
	lapack.InvertCholesky(h.engine, h.inverse)
	h.inverse.Mirror()
	return true
}

func (h *hkm) Factors() (left, right blas.Matrix) { return h.v, h.inverse }

func (h *hkm) Apply(dst, x []float64) {
	h.pattern.multiply(h.product, 1, x, h.v)
	h.pattern.gatherProduct(dst, h.inverse, h.product)
}

func (h *hkm) target(t []float64, mu, weight float64) {
	h.mu, h.secondOrder = mu, weight != 0
	if clear(t); h.secondOrder {
		h.pattern.multiply(h.second, weight, h.du, h.dv)
		h.pattern.gatherProduct(t, h.inverse, h.second)
	}
	for k, e := range h.pattern.entries {
		t[k] = mu*e.weight()*h.inverse.At(int(e.i), int(e.j)) - h.rowsOfV[k] - t[k]
	}
}

// recentre makes the second-order correction again from the better direction, as
// the products themselves would need an eigendecomposition.
func (h *hkm) recentre(t []float64, _ float64, _ Band) { h.target(t, h.mu, 1) }

func (h *hkm) reach(d *model.Point, limit float64) float64 {
	var rowsOfDV []float64
	h.du, rowsOfDV = h.block.Pair(d)
	h.dv = h.block.PSD.Dense(d)
	if !h.pattern.full() {
		h.completeDirection()
	}
	// The rows are refined against the linear equations, so they take precedence.
	h.pattern.scatter(h.dv, rowsOfDV)

	limit = h.reachAlong(h.lu, limit, func(dst, x []float64) { h.pattern.multiplyVector(dst, h.du, x) })
	return h.reachAlong(h.lv, limit, func(dst, x []float64) { h.engine.Symv(1, h.dv, x, 0, dst) })
}

func (h *hkm) completeDirection() {
	h.pattern.multiply(h.product, 1, h.du, h.v)
	if h.secondOrder {
		blas.Axpy(1, h.second.Data, h.product.Data)
	}
	h.engine.Gemm(blas.NoTrans, blas.NoTrans, -0.5, h.inverse, h.product, 0, h.dv)
	h.product.TransposeFrom(h.dv)
	blas.Axpy(1, h.product.Data, h.dv.Data)
	blas.Axpy(-1, h.v.Data, h.dv.Data)
	if h.mu != 0 {
		blas.Axpy(h.mu, h.inverse.Data, h.dv.Data)
	}
}

// reachAlong returns the step at which L·Lᵀ + step·D leaves the cone, or limit.
func (h *hkm) reachAlong(l blas.Matrix, limit float64, multiplyByD func(dst, x []float64)) float64 {
	rate := h.lanczos.Smallest(l.Rows, func(dst, x []float64) {
		copy(h.x, x)
		h.engine.Trsv(blas.Trans, l, h.x)
		multiplyByD(dst, h.x)
		h.engine.Trsv(blas.NoTrans, l, dst)
	}, stepTolerance)
	return limitedBy(rate, limit)
}

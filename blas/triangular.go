package blas

import (
	gonumblas "gonum.org/v1/gonum/blas"

	"github.com/dikin-solver/dikin/blas/internal/simd"
)

// Trsm computes B = α·op(L)⁻¹·B (Left) or B = α·B·op(L)⁻¹ (Right) for a lower
// triangular L. A zero on its diagonal gives infinities or NaN.
func (e Engine) Trsm(s Side, t Transpose, alpha float64, l, b Matrix) {
	e.applyTriangle(triangular{side: s, t: t, solve: true}, alpha, l, b)
}

// Trmm computes B = α·op(L)·B (Left) or B = α·B·op(L) (Right) for a lower
// triangular L.
func (e Engine) Trmm(s Side, t Transpose, alpha float64, l, b Matrix) {
	e.applyTriangle(triangular{side: s, t: t}, alpha, l, b)
}

// triangular is one of the eight forms of Trsm and Trmm.
type triangular struct {
	side  Side
	t     Transpose
	solve bool
}

// forward reports whether each coupled row or column of the result depends on
// the earlier ones, rather than the later.
func (f triangular) forward() bool { return (f.side == Left) == (f.t == NoTrans) }

func (e Engine) applyTriangle(f triangular, alpha float64, l, b Matrix) {
	order, free := f.side.sizes(b)
	l.require(NoTrans, order, order)
	b.require(NoTrans, b.Rows, b.Cols)
	if b.empty() || alpha == 0 {
		b.Zero()
		return
	}
	work := cost(order, order, free) / 2
	if work <= scalarCost/2 {
		f.call(portable, alpha, l, b)
		return
	}
	if e.enterLibrary(work) {
		defer leaveLibrary()
		f.call(library, alpha, l, b)
		return
	}
	if workers := e.bandWorkers(order, free); workers > 1 {
		forBands(workers, free, func(from, to int) { f.recurse(serial, alpha, l, f.side.band(b, from, to)) })
		return
	}
	f.recurse(e, alpha, l, b)
}

// recurse halves L, which leaves most of the work to a product.
func (f triangular) recurse(e Engine, alpha float64, l, b Matrix) {
	switch {
	case simd.Enabled() && l.Rows <= triangularLeaf:
		f.runKernels(alpha, l, b)
		return
	case l.Rows <= portableBlock:
		f.call(portable, alpha, l, b)
		return
	}
	h := halve(l.Rows)
	early, coupling, late := quarters(l, h)
	source, target := f.side.split(b, h)
	if !f.forward() {
		early, late, source, target = late, early, target, source
	}
	if f.solve {
		f.recurse(e, alpha, early, source)
		e.multiplyOn(f.side, f.t, -1, coupling, source, alpha, target)
		f.recurse(e, 1, late, target)
	} else {
		f.recurse(e, alpha, late, target)
		e.multiplyOn(f.side, f.t, alpha, coupling, source, 1, target)
		f.recurse(e, alpha, early, source)
	}
}

// call hands the work to gonum or OpenBLAS.
func (f triangular) call(impl gonumblas.Float64Level3, alpha float64, l, b Matrix) {
	if f.solve {
		impl.Dtrsm(f.side.flag(), lowerFlag, f.t.flag(), nonUnitFlag, b.Rows, b.Cols, alpha, l.Data, l.Stride, b.Data, b.Stride)
	} else {
		impl.Dtrmm(f.side.flag(), lowerFlag, f.t.flag(), nonUnitFlag, b.Rows, b.Cols, alpha, l.Data, l.Stride, b.Data, b.Stride)
	}
}

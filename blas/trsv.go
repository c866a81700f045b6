package blas

import (
	gonumblas "gonum.org/v1/gonum/blas"

	"github.com/dikin-solver/dikin/blas/internal/simd"
)

// Trsv computes x = op(L)⁻¹·x for a lower triangular L. A zero on its diagonal
// gives infinities or NaN.
func (e Engine) Trsv(t Transpose, l Matrix, x []float64) {
	triangular{t: t, solve: true}.applyToVector(e, l, x)
}

// Trmv computes x = op(L)·x for a lower triangular L.
func (e Engine) Trmv(t Transpose, l Matrix, x []float64) {
	triangular{t: t}.applyToVector(e, l, x)
}

func (f triangular) applyToVector(e Engine, l Matrix, x []float64) {
	n := l.Rows
	l.require(NoTrans, n, n)
	x = x[:n:len(x)]
	work := cost(n, n, entryCost) / 2
	switch {
	case n == 0:
	case e.workers(work/2) > 1:
		f.halveVector(e, l, x)
	case serial.enterLibrary(work):
		defer leaveLibrary()
		f.callOnVector(library, l, x)
	case !simd.Enabled():
		f.callOnVector(portable, l, x)
	case f.solve && f.t == NoTrans:
		solveForward(l, x)
	case f.solve:
		solveBackward(l, x)
	case f.t == NoTrans:
		multiplyLower(l, x)
	default:
		multiplyUpper(l, x)
	}
}

// halveVector leaves half of the work to Gemv, which has threads.
func (f triangular) halveVector(e Engine, l Matrix, x []float64) {
	h := halve(l.Rows)
	early, coupling, late := quarters(l, h)
	source, target := x[:h], x[h:]
	if !f.forward() {
		early, late, source, target = late, early, target, source
	}
	if f.solve {
		f.applyToVector(e, early, source)
		e.Gemv(f.t, -1, coupling, source, 1, target)
		f.applyToVector(e, late, target)
	} else {
		f.applyToVector(e, late, target)
		e.Gemv(f.t, 1, coupling, source, 1, target)
		f.applyToVector(e, early, source)
	}
}

// callOnVector hands the work to gonum or OpenBLAS.
func (f triangular) callOnVector(impl gonumblas.Float64Level2, l Matrix, x []float64) {
	if f.solve {
		impl.Dtrsv(lowerFlag, f.t.flag(), nonUnitFlag, l.Rows, l.Data, l.Stride, x, 1)
	} else {
		impl.Dtrmv(lowerFlag, f.t.flag(), nonUnitFlag, l.Rows, l.Data, l.Stride, x, 1)
	}
}

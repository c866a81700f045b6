package domain

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/lapack"
	"github.com/dikin-solver/dikin/sparse"
)

// serial multiplies a frame's matrices, which have too few rows to share out.
var serial = blas.Engine{Threads: 1}

// frame gives a matrix epigraph coordinates in which its Hessian is diagonal.
// With Z − UUᵀ = QᵀΛQ and Ũ = QU, they are T(dZ, dU) = (E, V) for
//
//	V = Q·dU,   E = Q·dZ·Qᵀ − ŨVᵀ − VŨᵀ,
//
// and the Hessian is Σ Eᵢⱼ²/λᵢλⱼ + 2·Σ Vᵢⱼ²/λᵢ. The Newton system thus sees an
// orthant whose rows of A are T·A. T mixes no columns of U in V, so only the
// m(m+1)/2 rows of E fill in.
type frame struct {
	barrier.MatrixEpigraph
	rows  *model.Block
	point []float64

	lambda, h []float64   // h is the diagonal of H
	q, u      blas.Matrix // Q and Ũ
	// The columns of A, and those of Q and Ũ as rows.
	columns []frameColumn
	qt, ut  blas.Matrix

	square, other, wide blas.Matrix // scratch
}

// newFrame returns the frame of a block that has its rows of A in source, and
// room for those of T·A in framed.
func newFrame(rows *model.Block, source, framed *sparse.Matrix) *frame {
	set := rows.Cone.(barrier.MatrixEpigraph)
	m, n := set.Rows, set.Cols
	return &frame{
		MatrixEpigraph: set, rows: rows, lambda: make([]float64, m), h: make([]float64, set.Dim()),
		q: blas.NewMatrix(m, m), u: blas.NewMatrix(m, n), qt: blas.NewMatrix(m, m), ut: blas.NewMatrix(n, m),
		square: blas.NewMatrix(m, m), other: blas.NewMatrix(m, m), wide: blas.NewMatrix(m, n),
		columns: frameColumns(rows, source, framed),
	}
}

// unpack writes the symmetric part of v to f.square, and returns a view of the other.
func (f *frame) unpack(v []float64) blas.Matrix {
	k := svec.Len(f.Rows)
	svec.Unpack(f.square, v[:k])
	return blas.Matrix{Rows: f.Rows, Cols: f.Cols, Stride: max(f.Cols, 1), Data: v[k:]}
}

func (f *frame) pack(v []float64) { svec.Pack(v[:svec.Len(f.Rows)], f.square) }

// update moves to a point, which must not change while the frame is in use, and
// reports whether it is inside.
func (f *frame) update(point []float64, eta float64) bool {
	f.point = point
	u := f.unpack(point)
	serial.Syrk(blas.NoTrans, -1, u, 1, f.square)
	f.q.CopyFrom(f.square)
	if !lapack.Eigen(serial, f.q, f.lambda) || !(f.lambda[0] > 0) {
		return false
	}
	serial.Gemm(blas.NoTrans, blas.NoTrans, 1, f.q, u, 0, f.u)
	f.qt.TransposeFrom(f.q)
	f.ut.TransposeFrom(f.u)

	wide := f.h[svec.Len(f.Rows):]
	for i, lambda := range f.lambda {
		for j := range i + 1 {
			f.h[svec.Index(i, j)] = lambda / eta * f.lambda[j]
		}
		for j := range f.Cols {
			wide[i*f.Cols+j] = lambda / (2 * eta)
		}
	}
	for k := range f.columns {
		f.transform(&f.columns[k])
	}
	return true
}

// Diagonal implements newton.DiagonalScaling.
func (f *frame) Diagonal() []float64 { return f.h }

// Apply writes H·v. dst may be v.
func (f *frame) Apply(dst, v []float64) {
	for i, h := range f.h {
		dst[i] = h * v[i]
	}
}

// rotate replaces f.square with R·square·Rᵀ, and wide with R·wide, where R is Q or
// its transpose.
func (f *frame) rotate(t blas.Transpose, wide blas.Matrix) {
	serial.Gemm(t, blas.NoTrans, 1, f.q, f.square, 0, f.other)
	serial.Gemm(blas.NoTrans, !t, 1, f.other, f.q, 0, f.square)
	f.wide.CopyFrom(wide)
	serial.Gemm(t, blas.NoTrans, 1, f.q, f.wide, 0, wide)
}

// enterPrimal multiplies v by T.
func (f *frame) enterPrimal(v []float64) {
	wide := f.unpack(v)
	f.rotate(blas.NoTrans, wide)
	serial.Syr2k(blas.NoTrans, -1, f.u, wide, 1, f.square)
	f.pack(v)
}

// leavePrimal multiplies v by T⁻¹.
func (f *frame) leavePrimal(v []float64) {
	wide := f.unpack(v)
	serial.Syr2k(blas.NoTrans, 1, f.u, wide, 1, f.square)
	f.square.Mirror()
	f.rotate(blas.Trans, wide)
	f.pack(v)
}

// enterDual multiplies v by T⁻ᵀ.
func (f *frame) enterDual(v []float64) {
	wide := f.unpack(v)
	f.rotate(blas.NoTrans, wide)
	f.square.Mirror()
	serial.Gemm(blas.NoTrans, blas.NoTrans, 2, f.square, f.u, 1, wide)
	f.pack(v)
}

// leaveDual multiplies v by Tᵀ.
func (f *frame) leaveDual(v []float64) {
	wide := f.unpack(v)
	serial.Gemm(blas.NoTrans, blas.NoTrans, -2, f.square, f.u, 1, wide)
	f.rotate(blas.Trans, wide)
	f.pack(v)
}

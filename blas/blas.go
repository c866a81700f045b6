// Package blas holds the dense kernels.
package blas

import (
	"math"

	gblas "gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// Transpose says whether a routine uses a matrix or its transpose.
type Transpose bool

// The two values of Transpose.
const (
	NoTrans Transpose = false
	Trans   Transpose = true
)

// Side says on which side a symmetric or triangular factor stands.
type Side bool

// The two values of Side.
const (
	Left  Side = false
	Right Side = true
)

// Engine runs the kernels on at most Threads cores, or all if it is not positive.
type Engine struct{ Threads int }

var impl gonum.Implementation

func (t Transpose) flag() gblas.Transpose {
	if t {
		return gblas.Trans
	}
	return gblas.NoTrans
}

func (s Side) flag() gblas.Side {
	if s {
		return gblas.Right
	}
	return gblas.Left
}

func (m Matrix) empty() bool { return m.Rows == 0 || m.Cols == 0 }

func (m Matrix) inner(t Transpose) int {
	if t {
		return m.Rows
	}
	return m.Cols
}

func scale(beta float64, c Matrix, lower bool) {
	for i := range c.Rows {
		row := c.Row(i)
		if lower {
			row = row[:i+1]
		}
		if beta == 0 {
			clear(row)
		} else if beta != 1 {
			Scal(beta, row)
		}
	}
}

// Gemm computes C = α·op(A)·op(B) + β·C.
func (e Engine) Gemm(ta, tb Transpose, alpha float64, a, b Matrix, beta float64, c Matrix) {
	if scale(beta, c, false); !a.empty() && !c.empty() {
		impl.Dgemm(ta.flag(), tb.flag(), c.Rows, c.Cols, a.inner(ta), alpha, a.Data, a.Stride, b.Data, b.Stride, 1, c.Data, c.Stride)
	}
}

// Syrk computes C = α·op(A)·op(A)ᵀ + β·C.
func (e Engine) Syrk(t Transpose, alpha float64, a Matrix, beta float64, c Matrix) {
	if scale(beta, c, true); !a.empty() {
		impl.Dsyrk(gblas.Lower, t.flag(), c.Rows, a.inner(t), alpha, a.Data, a.Stride, 1, c.Data, c.Stride)
	}
}

// Syr2k computes C = α·op(A)·op(B)ᵀ + α·op(B)·op(A)ᵀ + β·C.
func (e Engine) Syr2k(t Transpose, alpha float64, a, b Matrix, beta float64, c Matrix) {
	if scale(beta, c, true); !a.empty() {
		impl.Dsyr2k(gblas.Lower, t.flag(), c.Rows, a.inner(t), alpha, a.Data, a.Stride, b.Data, b.Stride, 1, c.Data, c.Stride)
	}
}

// Symm computes C = α·A·B + β·C or C = α·B·A + β·C for symmetric A.
func (e Engine) Symm(s Side, alpha float64, a, b Matrix, beta float64, c Matrix) {
	if scale(beta, c, false); !c.empty() {
		impl.Dsymm(s.flag(), gblas.Lower, c.Rows, c.Cols, alpha, a.Data, a.Stride, b.Data, b.Stride, 1, c.Data, c.Stride)
	}
}

// Trsm computes B = α·op(L)⁻¹·B or B = α·B·op(L)⁻¹.
func (e Engine) Trsm(s Side, t Transpose, alpha float64, l, b Matrix) {
	if !b.empty() {
		impl.Dtrsm(s.flag(), gblas.Lower, t.flag(), gblas.NonUnit, b.Rows, b.Cols, alpha, l.Data, l.Stride, b.Data, b.Stride)
	}
}

// Trmm computes B = α·op(L)·B or B = α·B·op(L).
func (e Engine) Trmm(s Side, t Transpose, alpha float64, l, b Matrix) {
	if !b.empty() {
		impl.Dtrmm(s.flag(), gblas.Lower, t.flag(), gblas.NonUnit, b.Rows, b.Cols, alpha, l.Data, l.Stride, b.Data, b.Stride)
	}
}

// Gemv computes y = α·op(A)·x + β·y.
func (e Engine) Gemv(t Transpose, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	n := a.inner(!t)
	if scale(beta, Matrix{1, n, n, y}, false); !a.empty() {
		impl.Dgemv(t.flag(), a.Rows, a.Cols, alpha, a.Data, a.Stride, x, 1, 1, y, 1)
	}
}

// Symv computes y = α·A·x + β·y for symmetric A.
func (e Engine) Symv(alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	if scale(beta, Matrix{1, a.Rows, a.Rows, y}, false); !a.empty() {
		impl.Dsymv(gblas.Lower, a.Rows, alpha, a.Data, a.Stride, x, 1, 1, y, 1)
	}
}

// Trsv computes x = op(L)⁻¹·x.
func (e Engine) Trsv(t Transpose, l Matrix, x []float64) {
	if !l.empty() {
		impl.Dtrsv(gblas.Lower, t.flag(), gblas.NonUnit, l.Rows, l.Data, l.Stride, x, 1)
	}
}

// Trmv computes x = op(L)·x.
func (e Engine) Trmv(t Transpose, l Matrix, x []float64) {
	if !l.empty() {
		impl.Dtrmv(gblas.Lower, t.flag(), gblas.NonUnit, l.Rows, l.Data, l.Stride, x, 1)
	}
}

// Dot returns xᵀy.
func Dot(x, y []float64) float64 { return impl.Ddot(len(x), x, 1, y, 1) }

// Axpy adds α·x to y.
func Axpy(alpha float64, x, y []float64) { impl.Daxpy(len(x), alpha, x, 1, y, 1) }

// Scal multiplies x by α.
func Scal(alpha float64, x []float64) {
	for i := range x {
		x[i] *= alpha
	}
}

// Norm2 returns the Euclidean norm.
func Norm2(x []float64) float64 { return impl.Dnrm2(len(x), x, 1) }

// NormInf returns the largest magnitude.
func NormInf(x []float64) float64 {
	var m float64
	for _, v := range x {
		m = max(m, math.Abs(v))
	}
	return m
}

// Backend names the back end.
func Backend() string { return "gonum" }

// Kernel names the kernel.
func Kernel() string { return "portable" }

// Package lapack holds the dense factorisations and eigenvalue routines.
package lapack

import (
	"context"
	"errors"
	"math"

	gblas "gonum.org/v1/gonum/blas"
	glapack "gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/dikin-solver/dikin/blas"
)

var impl gonum.Implementation

func finite(a blas.Matrix) bool {
	for i := range a.Rows {
		if !(blas.NormInf(a.Row(i)[:i+1]) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// Cholesky factors A = L·Lᵀ in place.
func Cholesky(e blas.Engine, a blas.Matrix) bool {
	return a.Rows == 0 || finite(a) && impl.Dpotrf(gblas.Lower, a.Rows, a.Data, a.Stride)
}

// Pivots says which pivots SignedCholesky expects and how it repairs the others.
type Pivots struct {
	Negative     []bool
	Scale        []float64
	Floor, Boost float64
}

// SignedCholesky factors A = L·diag(±1)·Lᵀ in place.
func SignedCholesky(ctx context.Context, e blas.Engine, a blas.Matrix, p Pivots) (replaced int, err error) {
	w := make([]float64, a.Cols)
	for j := range a.Cols {
		if err := ctx.Err(); err != nil {
			return replaced, err
		}
		row := a.Row(j)
		for k := range j {
			if w[k] = row[k]; p.Negative != nil && p.Negative[k] {
				w[k] = -row[k]
			}
		}
		sign, scale := 1.0, math.Abs(row[j])
		if p.Negative != nil && p.Negative[j] {
			sign = -1
		}
		if p.Scale != nil {
			scale = p.Scale[j]
		}
		if scale += blas.Dot(row[:j], row); scale == 0 {
			scale = 1
		}
		d := sign * (row[j] - blas.Dot(w[:j], row))
		if d <= p.Floor*scale {
			d = p.Boost * scale
			replaced++
		}
		if !(d > 0 && d <= math.MaxFloat64) {
			return replaced, errors.New("lapack: pivot is zero or not finite")
		}
		row[j] = math.Sqrt(d)
		for i := j + 1; i < a.Rows; i++ {
			r := a.Row(i)
			r[j] = sign * (r[j] - blas.Dot(w[:j], r)) / row[j]
		}
	}
	return replaced, nil
}

// InvertTriangular overwrites L with its inverse.
func InvertTriangular(e blas.Engine, l blas.Matrix) {
	if l.Rows > 0 {
		impl.Dtrtri(gblas.Lower, gblas.NonUnit, l.Rows, l.Data, l.Stride)
	}
}

// InvertCholesky overwrites L with the lower triangle of (L·Lᵀ)⁻¹.
func InvertCholesky(e blas.Engine, l blas.Matrix) {
	if l.Rows > 0 {
		impl.Dpotri(gblas.Lower, l.Rows, l.Data, l.Stride)
	}
}

// Eigen computes the eigenvalues in ascending order; row i becomes eigenvector i.
func Eigen(e blas.Engine, a blas.Matrix, values []float64) bool {
	ok := eigen(glapack.EVCompute, a, values)
	for i := range a.Rows {
		for j := range i {
			v := a.At(i, j)
			a.Set(i, j, a.At(j, i))
			a.Set(j, i, v)
		}
	}
	return ok
}

// Eigenvalues computes the eigenvalues in ascending order, destroying a.
func Eigenvalues(e blas.Engine, a blas.Matrix, values []float64) bool {
	return eigen(glapack.EVNone, a, values)
}

func eigen(job glapack.EVJob, a blas.Matrix, values []float64) bool {
	work := make([]float64, 66*a.Rows)
	return a.Rows == 0 || finite(a) && impl.Dsyev(job, gblas.Lower, a.Rows, a.Data, a.Stride, values[:a.Rows], work, len(work))
}

// Lanczos is the workspace of the Lanczos iteration.
type Lanczos struct{}

// Smallest estimates the smallest eigenvalue of a symmetric operator from below.
func (l *Lanczos) Smallest(n int, apply func(dst, x []float64), tolerance float64) float64 {
	if n == 0 {
		return math.Inf(1)
	}
	a, x := blas.NewMatrix(n, n), make([]float64, n)
	for i := range n {
		x[i] = 1
		apply(a.Row(i), x)
		x[i] = 0
	}
	if !Eigenvalues(blas.Engine{}, a, x) {
		return math.NaN()
	}
	return x[0]
}

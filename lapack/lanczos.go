package lapack

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

const (
	// A small residual is believed only after minLanczosSteps, and only if it is
	// still small at the next check. That gives an eigenvector that is faint in
	// the starting vector time to appear.
	minLanczosSteps = 10
	// maxLanczosSteps bounds the basis, and so the memory.
	maxLanczosSteps = 400
)

// Lanczos is the workspace of the Lanczos iteration. The zero value is ready
// for use, by one goroutine at a time.
type Lanczos struct {
	basis         []float64 // orthonormal rows
	alpha, beta   []float64 // the diagonal of T = V·A·Vᵀ, and the norms that join its rows
	d, sub, edges []float64
}

// Smallest estimates the smallest eigenvalue of a symmetric operator of order
// n. The function apply must set dst = A·x and leave x alone.
//
// The result is the smallest Ritz value θ less its residual r, once
// r ≤ tolerance·max(1, |θ|) or after 400 products. Some eigenvalue lies within r
// of θ. It is the smallest, and the result a lower bound, unless the fixed
// pseudo-random starting vector is all but orthogonal to its eigenvector; a
// caller that needs proof should try a Cholesky factorisation.
//
// The result is +Inf if n is 0, and NaN if a product is not finite.
func (l *Lanczos) Smallest(n int, apply func(dst, x []float64), tolerance float64) float64 {
	if n == 0 {
		return math.Inf(1)
	}
	l.start(n)
	norm, wasSmall := 0.0, false
	for k, check := 1, minLanczosSteps; ; k++ {
		alpha, beta := l.extend(n, k, apply)
		if norm = max(norm, math.Abs(alpha), beta); !finite(norm) {
			return math.NaN()
		}
		// A basis that spans an invariant subspace cannot be extended.
		last := k == min(n, maxLanczosSteps) || beta <= 16*epsilon*norm || !finite(1/beta)
		if last || k == check {
			theta, residual := l.ritz(powerOfTwo(norm))
			small := !(residual > tolerance*max(1, math.Abs(theta)))
			if last || small && wasSmall {
				return theta - residual
			}
			wasSmall = small
			check += 1 + k/4 // each check costs O(k²)
		}
		blas.Scal(1/beta, l.basis[k*n:])
	}
}

// start makes the first basis vector, none of whose entries is small.
func (l *Lanczos) start(n int) {
	l.basis, l.alpha, l.beta = resize(l.basis, n), l.alpha[:0], l.beta[:0]
	var random rand.PCG
	random.Seed(1, 2)
	for i := range l.basis {
		uniform := float64(int64(random.Uint64())) * 0x1p-63
		l.basis[i] = uniform + math.Copysign(0.5, uniform)
	}
	blas.Scal(1/blas.Norm2(l.basis), l.basis)
}

// extend appends to the k basis vectors the part of A·vₖ that is orthogonal to
// them, of norm β, and returns vₖᵀ·A·vₖ and β.
func (l *Lanczos) extend(n, k int, apply func(dst, x []float64)) (alpha, beta float64) {
	l.basis = slices.Grow(l.basis, n)[:(k+1)*n]
	v, w := l.basis[(k-1)*n:k*n], l.basis[k*n:]
	apply(w, v)
	alpha = blas.Dot(v, w)
	blas.Axpy(-alpha, v, w)
	if k > 1 {
		blas.Axpy(-l.beta[k-2], l.basis[(k-2)*n:][:n], w)
	}
	// Rounding brings back the directions that have converged, so project again.
	e, basis := blas.Engine{Threads: 1}, blas.Matrix{Rows: k, Cols: n, Stride: n, Data: l.basis}
	l.d = resize(l.d, k)
	e.Gemv(blas.NoTrans, 1, basis, w, 0, l.d)
	e.Gemv(blas.Trans, -1, basis, l.d, 1, w)
	beta = blas.Norm2(w)
	l.alpha, l.beta = append(l.alpha, alpha), append(l.beta, beta)
	return alpha, beta
}

// ritz returns the smallest eigenvalue of T, whose norm is about unit, and its
// residual: the last β times the last entry of its eigenvector.
func (l *Lanczos) ritz(unit float64) (theta, residual float64) {
	k := len(l.alpha)
	l.d, l.sub, l.edges = append(l.d[:0], l.alpha...), append(l.sub[:0], l.beta...), resize(l.edges, k)
	blas.Scal(1/unit, l.d)
	blas.Scal(1/unit, l.sub)
	clear(l.edges)
	l.edges[k-1] = 1
	if !implicitQL(l.d, l.sub, blas.Matrix{Rows: k, Cols: 1, Stride: 1, Data: l.edges}) {
		return math.NaN(), math.NaN()
	}
	theta = slices.Min(l.d)
	return theta * unit, l.beta[k-1] * math.Abs(l.edges[slices.Index(l.d, theta)])
}

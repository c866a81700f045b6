package qap

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

// eigenvalueBound returns a lower bound on xᵀMx over the permutations, rounding
// included, or −∞ if the eigenvalues of the symmetric m cannot be found.
//
// It is the least value on the sphere x = V·(1, w), ‖w‖² = n − 1. Let the form
// be s + 2gᵀw + Σ λᵢwᵢ² in its eigenvectors. Less shift·‖x‖², with the shift
// below every λᵢ, it is a constant plus the squares of √δᵢ·wᵢ + gᵢ/√δᵢ, where
// δᵢ = λᵢ − shift. None of this is trusted: it only proposes the squares.
func (f *face) eigenvalueBound(m blas.Matrix) float64 {
	order := f.order()
	form := f.restrict(m, f.orthonormal)
	vectors, values := form.Slice(1, order, 1, order), make([]float64, order-1)
	if !lapack.Eigen(f.engine, vectors, values) {
		return math.Inf(-1)
	}
	g := make([]float64, order-1)
	f.engine.Gemv(blas.NoTrans, 1, vectors, form.Row(0)[1:], 0, g)
	margin := bestMargin(values, g, float64(f.n-1))

	squares := blas.NewMatrix(order-1, order)
	for i, value := range values {
		root, row := math.Sqrt(value-values[0]+margin), squares.Row(i)
		row[0] = g[i] / root
		blas.Axpy(root, vectors.Row(i), row[1:])
	}
	change := f.product(blas.Trans, f.orthonormal, f.integer) // (1, w) = change·r
	return f.certify(m, values[0]-margin, f.product(blas.NoTrans, squares, change))
}

// bestMargin returns λ₀ − shift for the shift with the best bound, which solves
// Σ (gᵢ/δᵢ)² = ‖w‖² unless that would take it to λ₀ or above.
func bestMargin(values, g []float64, squaredRadius float64) float64 {
	low := epsilon * max(1, blas.NormInf(values))
	high := low + blas.Norm2(g)/math.Sqrt(squaredRadius)
	for range 60 {
		margin, sum := math.Sqrt(low*high), 0.0
		for i, value := range values {
			w := g[i] / (value - values[0] + margin)
			sum += w * w
		}
		if sum > squaredRadius {
			low = margin
		} else {
			high = margin
		}
	}
	return high
}

// certify returns a lower bound on xᵀMx that holds for any shift and any F.
// With x = T·r, ‖x‖² = n and E = Tᵀ(M − shift·I)T − FᵀF,
//
//	xᵀMx = n·shift + ‖Fr‖² + rᵀEr,
//
// and rᵀEr is the corner of E plus fewer than n² of its other entries.
func (f *face) certify(m blas.Matrix, shift float64, squares blas.Matrix) float64 {
	n := float64(f.n)
	shifted := blas.NewMatrix(m.Rows, m.Cols)
	shifted.CopyFrom(m)
	for u := range m.Rows {
		shifted.Row(u)[u] -= shift
	}
	gram := f.product(blas.Trans, squares, squares)
	e := combine(f.restrict(shifted, f.integer), -1, gram)
	corner, others := e.Data[0], n*n*blas.NormInf(e.Data[1:])

	// In whatever order it is summed, an inner product of length l errs by at
	// most l·ε/2 times that of the absolute values. Here l ≤ n², T is exact, and
	// the entries of |T|·r sum to less than 7n. No entry of |F|ᵀ|F| is above the
	// largest of FᵀF. The ε added to a norm covers underflow.
	rounding := (n*n + 1) * epsilon * n * n * (2*49*(blas.NormInf(shifted.Data)+epsilon) + blas.NormInf(gram.Data))
	rounding += 4 * epsilon * (math.Abs(n*shift) + math.Abs(corner) + others)
	if bound := n*shift + corner - others - rounding; isFinite(bound) {
		return bound
	}
	return math.Inf(-1)
}

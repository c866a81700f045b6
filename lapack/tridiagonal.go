package lapack

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// The number of reflectors that are applied together, on the way to the
// tridiagonal matrix and on the way back.
const (
	reductionPanel = 24
	backPanel      = 96
)

// reflectorSpace is the workspace for blocks of Householder reflectors.
type reflectorSpace struct {
	panel, gram, products blas.Matrix
	weights               [2 * reductionPanel]float64
}

// tridiagonalise computes T = H₁⋯Hₙ₋₁·A·Hₙ₋₁⋯H₁, with diagonal d and with
// sub[i] joining i and i+1. Hᵢ = I − 2·v·vᵀ/vᵀv clears row i, and its v takes
// that row's place left of the diagonal; v = 0 stands for the identity. Going
// from the last row up makes every vector contiguous.
//
// Each reflector changes A by −v·wᵀ − w·vᵀ. As in LAPACK's dsytrd, those of a
// panel are held back and applied at once.
func (s *reflectorSpace) tridiagonalise(e blas.Engine, a blas.Matrix, d, sub []float64) {
	n := a.Rows
	s.panel = reshape(s.panel, 2*min(n, reductionPanel), n)
	for end := n; end > 0; end -= reductionPanel {
		start := max(end-reductionPanel, 0)
		for i := end - 1; i >= start; i-- {
			s.reduceRow(e, a, i, 2*(end-1-i), d, sub)
		}
		if start > 0 {
			v := blas.Matrix{Rows: reductionPanel, Cols: start, Stride: 2 * n, Data: s.panel.Data}
			w := v
			w.Data = v.Data[n:]
			e.Syr2k(blas.Trans, -1, v, w, 1, a.Slice(0, start, 0, start))
		}
	}
}

// reduceRow clears row i. The first held rows of the panel are the v and w of
// the reflectors held back, alternately, so that row r pairs with row r^1.
func (s *reflectorSpace) reduceRow(e blas.Engine, a blas.Matrix, i, held int, d, sub []float64) {
	row, weights := a.Row(i)[:i+1], s.weights[:held]
	for r := range weights {
		weights[r] = s.panel.At(r^1, i)
	}
	e.Gemv(blas.Trans, -1, s.panel.Slice(0, held, 0, i+1), weights, 1, row)
	if d[i] = row[i]; i == 0 {
		return
	}

	v, w := s.panel.Row(held)[:i], s.panel.Row(held + 1)[:i]
	var tau float64
	sub[i-1], tau = reflector(row[:i])
	copy(v, row)
	if tau == 0 {
		clear(w)
		return
	}
	// w = p − (τ/2)·(pᵀv)·v, where p = τ·A·v with A brought up to date.
	pending := s.panel.Slice(0, held, 0, i)
	e.Symv(tau, a.Slice(0, i, 0, i), v, 0, w)
	e.Gemv(blas.NoTrans, 1, pending, v, 0, weights)
	for r := 0; r < held; r += 2 {
		weights[r], weights[r+1] = weights[r+1], weights[r]
	}
	e.Gemv(blas.Trans, -tau, pending, weights, 1, w)
	blas.Axpy(-tau/2*blas.Dot(w, v), v, w)
}

// reflector overwrites x with the v for which (I − τ·v·vᵀ)·x is β times the
// last unit vector. The matrix that x comes from has a norm of about 1.
func reflector(x []float64) (beta, tau float64) {
	last := len(x) - 1
	alpha, rest := x[last], x[:last]
	squares := blas.Dot(rest, rest)
	if squares < 0x1p-900 {
		clear(x)
		return alpha, 0
	}
	beta = -math.Copysign(math.Sqrt(alpha*alpha+squares), alpha)
	blas.Scal(1/(alpha-beta), rest)
	x[last] = 1
	return beta, (beta - alpha) / beta
}

// transformBack overwrites Z with Z·H₁⋯Hₙ₋₁, for the reflectors that
// tridiagonalise left in a; H₁ is always the identity.
//
// With a panel's vectors as the rows of V, its reflectors multiply to
// I − Vᵀ·S⁻ᵀ·V, where S is the lower triangle of V·Vᵀ with its diagonal halved.
func (s *reflectorSpace) transformBack(e blas.Engine, a, z blas.Matrix) {
	n := a.Rows
	panel := min(backPanel, (n/(8*reductionPanel)+1)*reductionPanel)
	for start := 2; start < n; start += panel {
		count := min(panel, n-start)
		length := start + count - 1
		s.panel = reshape(s.panel, count, length)
		s.gram = reshape(s.gram, count, count)
		s.products = reshape(s.products, n, count)
		for r := range count {
			v := s.panel.Row(r)
			clear(v[copy(v, a.Row(start + r)[:start+r]):])
		}
		e.Syrk(blas.NoTrans, 1, s.panel, 0, s.gram)
		for r := range count {
			// Any other vector has an entry 1, so this alters only v = 0.
			s.gram.Set(r, r, max(s.gram.At(r, r), 1)/2)
		}
		touched := z.Slice(0, n, 0, length)
		e.Gemm(blas.NoTrans, blas.Trans, 1, touched, s.panel, 0, s.products)
		e.Trsm(blas.Right, blas.Trans, 1, s.gram, s.products)
		e.Gemm(blas.NoTrans, blas.NoTrans, -1, s.products, s.panel, 1, touched)
	}
}

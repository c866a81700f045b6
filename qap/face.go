package qap

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// face holds two bases of the space that the permutation matrices span, as
// matrices of n² rows and (n−1)² + 1 columns. In each, the first coordinate of a
// permutation is 1.
type face struct {
	n      int
	engine blas.Engine
	// integer is T, with x = T·r for r = (1, the permutation matrix without its
	// last row and column). So r has at most n ones, and zeros otherwise.
	integer blas.Matrix
	// orthonormal is V, with x = V·(1, w) and ‖w‖² = n − 1.
	orthonormal blas.Matrix
}

func newFace(n int, e blas.Engine) *face {
	k := n - 1
	f := &face{n: n, engine: e, integer: blas.NewMatrix(n*n, k*k+1), orthonormal: blas.NewMatrix(n*n, k*k+1)}
	for u := range n * n {
		t, v := f.integer.Row(u), f.orthonormal.Row(u)
		i, a := u/n, u%n
		switch {
		case i == k && a == k:
			t[0] = float64(1 - k)
		case i == k || a == k:
			t[0] = 1
		}
		v[0] = 1 / float64(n)
		for p := range k * k {
			t[1+p] = difference(n, i, p/k) * difference(n, a, p%k)
			v[1+p] = helmert(i, p/k) * helmert(a, p%k)
		}
	}
	return f
}

// difference is entry i of the vector eⱼ − eₙ₋₁.
func difference(n, i, j int) float64 {
	switch i {
	case j:
		return 1
	case n - 1:
		return -1
	}
	return 0
}

// helmert is entry i of the jth of the orthonormal vectors that sum to zero.
func helmert(i, j int) float64 {
	ones := float64(j + 1)
	switch {
	case i <= j:
		return 1 / math.Sqrt(ones*(ones+1))
	case i == j+1:
		return -math.Sqrt(ones / (ones + 1))
	}
	return 0
}

// order returns the number of coordinates.
func (f *face) order() int { return f.integer.Cols }

// assignmentOf returns the index in x of the coordinate p ≥ 1 of r.
func (f *face) assignmentOf(p int) int { return (p-1)/(f.n-1)*f.n + (p-1)%(f.n-1) }

// product returns a·b, or aᵀ·b.
func (f *face) product(t blas.Transpose, a, b blas.Matrix) blas.Matrix {
	rows := a.Rows
	if t == blas.Trans {
		rows = a.Cols
	}
	c := blas.NewMatrix(rows, b.Cols)
	f.engine.Gemm(t, blas.NoTrans, 1, a, b, 0, c)
	return c
}

// restrict returns basisᵀ·m·basis.
func (f *face) restrict(m, basis blas.Matrix) blas.Matrix {
	return f.product(blas.Trans, basis, f.product(blas.NoTrans, m, basis))
}

// combine returns a + beta·b, for contiguous matrices.
func combine(a blas.Matrix, beta float64, b blas.Matrix) blas.Matrix {
	sum := blas.NewMatrix(a.Rows, a.Cols)
	copy(sum.Data, a.Data)
	blas.Axpy(beta, b.Data, sum.Data)
	return sum
}

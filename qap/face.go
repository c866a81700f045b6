package qap

import (
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
)

// face is the space that the permutation matrices span.
type face struct {
	n int
	// basis is T, with x = T·r for r = (1, the permutation matrix without its last
	// row and column). It has n² rows, (n−1)² + 1 columns, and integer entries.
	basis blas.Matrix
	// nonzeros lists the columns at which each row of T is not zero.
	nonzeros [][]int
}

func newFace(n int) *face {
	k := n - 1
	f := &face{n: n, basis: blas.NewMatrix(n*n, k*k+1), nonzeros: make([][]int, n*n)}
	for u := range n * n {
		t, i, a := f.basis.Row(u), u/n, u%n
		switch {
		case i == k && a == k:
			t[0] = float64(1 - k)
		case i == k || a == k:
			t[0] = 1
		}
		for p := range k * k {
			t[1+p] = difference(n, i, p/k) * difference(n, a, p%k)
		}
		for p, value := range t {
			if value != 0 {
				f.nonzeros[u] = append(f.nonzeros[u], p)
			}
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

// order returns the number of coordinates.
func (f *face) order() int { return f.basis.Cols }

// assignmentOf returns the index in x of the coordinate p ≥ 1 of r.
func (f *face) assignmentOf(p int) int { return (p-1)/(f.n-1)*f.n + (p-1)%(f.n-1) }

// expand calls add with each term of Y[u][v] = Σ weight·R[p][q], for Y = T·R·Tᵀ.
func (f *face) expand(u, v int, add func(p, q int, weight float64)) {
	for _, p := range f.nonzeros[u] {
		for _, q := range f.nonzeros[v] {
			add(p, q, f.basis.At(u, p)*f.basis.At(v, q))
		}
	}
}

// restrict returns TᵀMT.
func (f *face) restrict(m blas.Matrix) blas.Matrix {
	r := blas.NewMatrix(f.order(), f.order())
	for u := range m.Rows {
		for v, value := range m.Row(u) {
			f.expand(u, v, func(p, q int, weight float64) { r.Row(p)[q] += weight * value })
		}
	}
	return r
}

// lastConflicts lists the conflicts within the last row and column that are
// independent of each other and of those outside.
func (f *face) lastConflicts() (entries [][2]int) {
	n, last := f.n, f.n-1
	for i := range last {
		for j := range i {
			entries = append(entries, [2]int{i*n + last, j*n + last}, [2]int{last*n + i, last*n + j})
		}
	}
	// Those of the last column and those of the last row have the same sum.
	return entries[1:]
}

// nullVectors returns rows that span the complement of the face: each says that a
// row or a column of the permutation matrix has the same sum as its first row.
func nullVectors(n int) *mat.Dense {
	null := mat.NewDense(2*(n-1), n*n, nil)
	for i := 1; i < n; i++ {
		row, column := null.RawRowView(2*i-2), null.RawRowView(2*i-1)
		for a := range n {
			row[i*n+a]++
			column[a*n+i]++
			row[a]--
			column[a]--
		}
	}
	return null
}

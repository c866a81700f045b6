package face

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

func TestBasesSpanTheComplement(t *testing.T) {
	const n, rank = 7, 3
	e, random := blas.Engine{Threads: 1}, rand.New(rand.NewPCG(1, 2))
	null, m := blas.NewMatrix(rank+2, n), blas.NewMatrix(n, n)
	for _, values := range [][]float64{null.Data[2*n:], m.Data} {
		for k := range values {
			values[k] = random.NormFloat64()
		}
	}
	m.Mirror()
	blas.Axpy(3, null.Row(rank), null.Row(1)) // so one row is zero, and one is dependent
	f := New(e, null)
	if f.Order() != n-rank {
		t.Fatalf("the order is %d, want %d", f.Order(), n-rank)
	}
	product := func(a, b blas.Matrix) blas.Matrix {
		c := blas.NewMatrix(a.Rows, b.Rows)
		e.Gemm(blas.NoTrans, blas.Trans, 1, a, b, 0, c)
		return c
	}
	orthonormal, sparse := blas.NewMatrix(n-rank, n), blas.NewMatrix(n-rank, n)
	for i := range orthonormal.Rows {
		orthonormal.Set(i, rank+i, 1)
	}
	f.Lift(orthonormal)
	rows, _ := f.SparseBasis()
	for i, row := range rows {
		for _, entry := range row {
			sparse.Set(entry.Column, i, entry.Value)
		}
	}
	if off := max(blas.NormInf(product(null, orthonormal).Data), blas.NormInf(product(null, sparse).Data)); !(off < 1e-13) {
		t.Errorf("a basis is off the face by %g", off)
	}
	gram, want := product(orthonormal, orthonormal), product(product(orthonormal, m), orthonormal)
	got := f.Restrict(m)
	for i := range want.Rows {
		gram.Row(i)[i]--
		for j := range i + 1 {
			if !(math.Abs(got.At(i, j)-want.At(i, j))+math.Abs(gram.At(i, j)) < 1e-13) {
				t.Errorf("at (%d, %d) VᵀMV is %v, want %v, and VᵀV − I is %v", i, j, got.At(i, j), want.At(i, j), gram.At(i, j))
			}
		}
	}
}

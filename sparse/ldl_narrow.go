package sparse

import (
	"context"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

// narrowWidth is the most columns at which a supernode spends more time in the calls of
// the general dense routines than in their arithmetic.
const narrowWidth = 12

// factorNarrow factors the target, supernode b, in its final layout: the columns are
// D·L₁₁⁻¹·A₂₁ᵀ. Any that is not finite spoils a later pivot.
func (w *ldlWorker) factorNarrow(ctx context.Context, b int, pivots lapack.Pivots) (replaced int, err error) {
	w.transpose(b)
	diagonal, columns := w.factor.supernode(b)
	if replaced, err = lapack.SignedCholesky(ctx, w.engine, diagonal, pivots); err != nil {
		return 0, err
	}
	w.engine.Trsm(blas.Left, blas.NoTrans, 1, diagonal, columns)
	for j, negative := range pivots.Negative {
		if negative {
			blas.Scal(-1, columns.Row(j))
		}
	}
	return replaced, nil
}

// forwardNarrow computes x = L⁻¹·x for the diagonal block l of a narrow supernode.
func forwardNarrow(l, x []float64) {
	for i, sum := range x {
		row := l[i*len(x):][:i+1]
		for k, solved := range x[:i] {
			sum -= row[k] * solved
		}
		x[i] = sum / row[i]
	}
}

// backwardNarrow computes x = L⁻ᵀ·x.
func backwardNarrow(l, x []float64) {
	for i := len(x) - 1; i >= 0; i-- {
		row := l[i*len(x):][:i+1]
		solved := x[i] / row[i]
		for k, entry := range row[:i] {
			x[k] -= entry * solved
		}
		x[i] = solved
	}
}

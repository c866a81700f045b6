// Package stqp bounds the standard quadratic program
//
//	minimise xᵀQx   subject to   Σ xᵢ = 1,  x ≥ 0,
//
// for a Q that need not be convex: from below by its doubly nonnegative relaxation,
// which is exact up to order 4, and from above by a local search from that.
package stqp

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/dnn"
	"github.com/dikin-solver/dikin/sparse"
)

// Solve takes a square Q, of which only the symmetric part counts. In the result,
// LowerBound is certified, Point is the best x found and UpperBound is its value.
// The errors are those of dnn.Solve, which calls the matrix C.
func Solve(ctx context.Context, q mat.Matrix, s dnn.Settings) (*dnn.Result, error) {
	entries, err := sparse.From(q)
	if err != nil {
		return nil, fmt.Errorf("the matrix Q: %w", err)
	}
	n := entries.Rows
	if n == 0 || entries.Cols != n {
		return nil, fmt.Errorf("the matrix Q is %d × %d, and must be square and not empty", n, entries.Cols)
	}
	if err := dnn.CheckMemory(n, nil, s); err != nil {
		return nil, err
	}
	form, sum := simplex{blas.NewMatrix(n, n)}, dnn.Equality{Value: 1}
	for j := range n {
		rows, values := entries.Column(j)
		for k, i := range rows {
			form.q.Row(i)[j] += values[k] / 2
			form.q.Row(j)[i] += values[k] / 2
		}
		for i := range j {
			sum.Terms = append(sum.Terms, dnn.Term{I: i, J: j, Coefficient: 2})
		}
		sum.Terms = append(sum.Terms, dnn.Term{I: j, J: j, Coefficient: 1})
	}
	return dnn.Solve(ctx, &dnn.Program{C: q, Equalities: []dnn.Equality{sum}, Origin: form}, s)
}

package workload

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse"
)

var grids = map[string]func(e blas.Engine, side int) job{
	"grid-2d": func(e blas.Engine, side int) job { return sparseCholesky(e, laplacian(side, side*side)) },
	"grid-3d": func(e blas.Engine, side int) job { return sparseCholesky(e, laplacian(side, side*side*side)) },
}

// laplacian returns the upper triangle of I plus the Laplacian of a grid of n points,
// where n is a power of its side.
func laplacian(side, n int) *sparse.Matrix {
	var upper sparse.Builder
	for j := range n {
		upper.Add(j, j, 1)
		for stride := 1; stride < n; stride *= side {
			if i := j - stride; j/stride%side > 0 {
				upper.Add(i, j, -1)
				upper.Add(i, i, 1)
				upper.Add(j, j, 1)
			}
		}
	}
	return upper.Matrix(n, n)
}

// sparseCholesky times the numerical factorisation, which a method repeats in every
// iteration, and not the ordering, which it does once.
func sparseCholesky(e blas.Engine, upper *sparse.Matrix) job {
	analysis, _ := sparse.AnalyseLDL(context.Background(), upper, nil, nil) // only the context can fail it
	factor, x := analysis.NewLDL(e), probe(upper.Cols)
	return job{
		flops: analysis.Flops,
		run: func() error {
			replaced, err := factor.Factor(context.Background(), upper.Value, 0, 1)
			if replaced > 0 {
				return fmt.Errorf("%d pivots of a definite matrix were not positive", replaced)
			}
			return err
		},
		check: func(*suite.Result) error {
			y := make([]float64, len(x))
			upper.MulSymVec(y, 1, x)
			factor.Solve(y)
			return agree(y, x)
		},
	}
}

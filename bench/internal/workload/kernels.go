package workload

import (
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

var kernels = map[string]func(e blas.Engine, n int) job{
	"gemm": gemm, "syrk": syrk, "symm": symm, "trsm": trsm, "gemv": gemv, "symv": symv,
	"cholesky": cholesky, "inverse": inverse, "eigenvectors": eigenvectors, "eigenvalues": eigenvalues,
}

func cube(n int) float64 { return math.Pow(float64(n), 3) }

// product is the job of a routine that overwrites c, a part of which must then map
// the probe to want.
func product(flops float64, p part, want []float64, run func(c blas.Matrix)) job {
	c, x := blas.NewMatrix(len(want), len(want)), probe(len(want))
	return job{
		flops: flops, reset: c.Zero,
		run:   func() error { run(c); return nil },
		check: func(*suite.Result) error { return agree(times(p, c, x), want) },
	}
}

// inPlace is the job of a routine that works on a copy of a, and reports success.
func inPlace(flops float64, a blas.Matrix, run func(blas.Matrix) bool, check func(result blas.Matrix, x []float64) error) job {
	work, x := blas.NewMatrix(a.Rows, a.Cols), probe(a.Rows)
	return job{
		flops: flops, reset: func() { work.CopyFrom(a) },
		run: func() error {
			if !run(work) {
				return errors.New("the routine reported a failure")
			}
			return nil
		},
		check: func(*suite.Result) error { return check(work, x) },
	}
}

func gemm(e blas.Engine, n int) job {
	a, b := randomMatrix(n, 1), randomMatrix(n, 2)
	return product(2*cube(n), whole, times(whole, a, times(whole, b, probe(n))), func(c blas.Matrix) {
		e.Gemm(blas.NoTrans, blas.NoTrans, 1, a, b, 0, c)
	})
}

func syrk(e blas.Engine, n int) job {
	a := randomMatrix(n, 1)
	return product(cube(n), symmetric, times(whole, a, times(transposed, a, probe(n))), func(c blas.Matrix) {
		e.Syrk(blas.NoTrans, 1, a, 0, c)
	})
}

func symm(e blas.Engine, n int) job {
	a, b := randomMatrix(n, 1), randomMatrix(n, 2)
	return product(2*cube(n), whole, times(symmetric, a, times(whole, b, probe(n))), func(c blas.Matrix) {
		e.Symm(blas.Left, 1, a, b, 0, c)
	})
}

func trsm(e blas.Engine, n int) job {
	l, b := definiteMatrix(n, 1), randomMatrix(n, 2)
	return inPlace(cube(n), b,
		func(b blas.Matrix) bool { e.Trsm(blas.Right, blas.Trans, 1, l, b); return true },
		func(solution blas.Matrix, x []float64) error {
			return agree(times(whole, solution, times(lowerTransposed, l, x)), times(whole, b, x))
		})
}

// matrixVector is the job of a routine that writes the product of a part of a with x to y.
func matrixVector(n int, p part, run func(a blas.Matrix, x, y []float64)) job {
	a, x, y := randomMatrix(n, 1), probe(n), make([]float64, n)
	want := times(p, a, x)
	return job{
		flops: 2 * float64(n) * float64(n), reset: func() { clear(y) },
		run:   func() error { run(a, x, y); return nil },
		check: func(*suite.Result) error { return agree(y, want) },
	}
}

func gemv(e blas.Engine, n int) job {
	return matrixVector(n, whole, func(a blas.Matrix, x, y []float64) { e.Gemv(blas.NoTrans, 1, a, x, 0, y) })
}

func symv(e blas.Engine, n int) job {
	return matrixVector(n, symmetric, func(a blas.Matrix, x, y []float64) { e.Symv(1, a, x, 0, y) })
}

func cholesky(e blas.Engine, n int) job {
	a := definiteMatrix(n, 1)
	return inPlace(cube(n)/3, a,
		func(a blas.Matrix) bool { return lapack.Cholesky(e, a) },
		func(l blas.Matrix, x []float64) error {
			return agree(times(lower, l, times(lowerTransposed, l, x)), times(whole, a, x))
		})
}

func inverse(e blas.Engine, n int) job {
	l := definiteMatrix(n, 1)
	return inPlace(2*cube(n)/3, l,
		func(l blas.Matrix) bool { lapack.InvertCholesky(e, l); return true },
		func(inverse blas.Matrix, x []float64) error {
			return agree(times(symmetric, inverse, times(lower, l, times(lowerTransposed, l, x))), x)
		})
}

func eigenvectors(e blas.Engine, n int) job {
	a, values := randomMatrix(n, 1), make([]float64, n)
	return inPlace(0, a,
		func(a blas.Matrix) bool { return lapack.Eigen(e, a, values) },
		func(vectors blas.Matrix, x []float64) error {
			y := times(whole, vectors, x)
			orthogonal := agree(times(transposed, vectors, y), x)
			for i, v := range values {
				y[i] *= v
			}
			return errors.Join(orthogonal, agree(times(transposed, vectors, y), times(symmetric, a, x)))
		})
}

// eigenvalues works on H·diag(λ)·H, for a known random spectrum λ and H = I − 2uuᵀ.
func eigenvalues(e blas.Engine, n int) job {
	spectrum, u := slices.Sorted(slices.Values(randomVector(n, 1))), probe(n)
	length := math.Sqrt(dot(u, u))
	quadratic := 0.0
	for i := range u {
		u[i] /= length
		quadratic += spectrum[i] * u[i] * u[i]
	}
	a, values := blas.NewMatrix(n, n), make([]float64, n)
	for i := range n {
		for j := range n {
			a.Set(i, j, 2*u[i]*u[j]*(2*quadratic-spectrum[i]-spectrum[j]))
		}
		a.Set(i, i, a.At(i, i)+spectrum[i])
	}
	return inPlace(0, a,
		func(a blas.Matrix) bool { return lapack.Eigenvalues(e, a, values) },
		func(blas.Matrix, []float64) error { return agree(values, spectrum) })
}

package workload

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/dikin-solver/dikin/blas"
)

// A matrix result is checked by its product with a random vector, in O(n²) operations
// and in plain loops that share nothing with the back end.

func randomVector(n int, seed uint64) []float64 {
	rng := rand.New(rand.NewPCG(seed, 0))
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*rng.Float64() - 1
	}
	return x
}

func probe(n int) []float64 { return randomVector(n, 0) }

func randomMatrix(n int, seed uint64) blas.Matrix {
	return blas.Matrix{Rows: n, Cols: n, Stride: n, Data: randomVector(n*n, seed)}
}

// definiteMatrix returns a symmetric positive definite matrix with both triangles
// filled. The spectrum of the random part has a radius of about 2√(n/3).
func definiteMatrix(n int, seed uint64) blas.Matrix {
	a := randomMatrix(n, seed)
	a.Mirror()
	for i := range n {
		a.Set(i, i, 2+2*math.Sqrt(float64(n)))
	}
	return a
}

// part is the way in which a square array is read as a matrix.
type part int

const (
	whole part = iota
	transposed
	lower
	lowerTransposed
	symmetric // from the lower triangle
)

// times returns the product of a part of a with x.
func times(p part, a blas.Matrix, x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range y {
		row := a.Row(i)
		if p != whole && p != transposed {
			row = row[:i+1]
		}
		if p != transposed && p != lowerTransposed {
			y[i] += dot(row, x)
		}
		if p == symmetric {
			row = row[:i]
		}
		if p != whole && p != lower {
			for j, v := range row {
				y[j] += v * x[i]
			}
		}
	}
	return y
}

func dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// agree returns an error unless got is want, to rounding.
func agree(got, want []float64) error {
	const tolerance = 1e-10
	var worst, size float64
	for i, w := range want {
		worst, size = max(worst, math.Abs(got[i]-w)), max(size, math.Abs(w))
	}
	if !(worst <= tolerance*size) || math.IsInf(size, 0) {
		return fmt.Errorf("the result has a relative error of %.1e", worst/size)
	}
	return nil
}

package doubly_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic/internal/doubly"
)

var engine = blas.Engine{Threads: 1}

// onBoundary returns Z = S + N with Sx = 0 and xᵀNx = 0 for each of a few x ≥ 0 of
// disjoint supports, with offset added to its diagonal and then badly scaled. It
// also returns the entries of N.
func onBoundary(rng *rand.Rand, n, groups int, offset float64) (z blas.Matrix, entries []doubly.Entry) {
	x, scale, factor := make([]float64, n), make([]float64, n), blas.NewMatrix(n/2, n)
	for i := range x {
		x[i], scale[i] = 0.1+rng.Float64(), math.Pow(10, 8*rng.Float64()-4)
	}
	for k := range factor.Rows {
		row, products, squares := factor.Row(k), make([]float64, groups), make([]float64, groups)
		for i := range row {
			row[i] = rng.NormFloat64() / math.Sqrt(float64(n))
			products[i%groups] += row[i] * x[i]
			squares[i%groups] += x[i] * x[i]
		}
		for i := range row {
			row[i] -= products[i%groups] / squares[i%groups] * x[i]
		}
	}
	z = blas.NewMatrix(n, n)
	engine.Syrk(blas.Trans, 1, factor, 0, z)
	for i := range n {
		z.Row(i)[i] += offset
		for j := range i + 1 {
			if i%groups != j%groups && rng.IntN(3) > 0 {
				z.Row(i)[j] += rng.Float64()
				entries = append(entries, doubly.Entry{Row: i, Col: j})
			}
			z.Row(i)[j] *= scale[i] * scale[j]
		}
	}
	return z, entries
}

func TestBothSidesOfTheBoundary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		n, groups := 8+rng.IntN(10), 2+rng.IntN(3)
		for _, offset := range []float64{1e-2, 1e-9, -1e-9, -1e-2} {
			z, likely := onBoundary(rng, n, groups, offset)
			if trial%2 == 0 {
				likely = nil
			}
			if got := doubly.InDual(engine, z, likely); got != (offset > 0) {
				t.Errorf("trial %d, order %d, offset %g: got %v", trial, n, offset, got)
			}
		}
	}
}

// The Horn matrix is copositive, but no such sum until √5 − 2 is added to its diagonal.
func TestHornMatrix(t *testing.T) {
	for _, offset := range []float64{-1e-8, 1e-8} {
		z, circle := blas.NewMatrix(5, 5), []float64{math.Sqrt(5) - 1 + offset, -1, 1, 1, -1}
		for i := range 5 {
			for j := range i + 1 {
				z.Set(i, j, circle[i-j])
			}
		}
		if got := doubly.InDual(engine, z, nil); got != (offset > 0) {
			t.Errorf("offset %g: got %v", offset, got)
		}
	}
}

package restate

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
)

func moved(t *testing.T, p mat.Matrix) (*Problem, error) {
	t.Helper()
	n, _ := p.Dims()
	q, err := New(&conic.Problem{P: p, C: make([]float64, n)})
	if err != nil {
		t.Fatal(err)
	}
	return q, q.MoveQuadratic()
}

func TestFactorOfASingularBadlyScaledMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 300 {
		n := 2 + random.IntN(30)
		rank, density := 1+random.IntN(n), random.Float64()
		g := mat.NewDense(n, rank, nil)
		for i := range n {
			scale := math.Pow(10, float64(random.IntN(9)-4))
			for k := range rank {
				if random.Float64() < density || i+k == 0 {
					g.Set(i, k, scale*random.NormFloat64())
				}
			}
		}
		var want, got mat.SymDense
		want.SymOuterK(1, g)
		q, err := moved(t, &want)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		if len(q.B) > 2+rank {
			t.Errorf("trial %d: the cone has %d rows for the rank %d", trial, len(q.B), rank)
		}
		got.SymOuterK(1, mat.DenseCopyOf(q.A.CSC()).Slice(2, len(q.B), 0, n).T())
		for i := range n {
			for j := range i + 1 {
				if math.Abs(got.At(i, j)-want.At(i, j)) > 1e-10*math.Sqrt(want.At(i, i)*want.At(j, j)) {
					t.Fatalf("trial %d: LLᵀ has %v at (%d, %d), want %v", trial, got.At(i, j), i, j, want.At(i, j))
				}
			}
		}
	}
}

func TestArrowMatrixDoesNotFill(t *testing.T) {
	const n = 50
	p := mat.NewSymDense(n, nil)
	for i := range n {
		p.SetSym(0, i, 1)
		p.SetSym(i, i, n)
	}
	if q, err := moved(t, p); err != nil || len(q.A.Value) != 2+2*n-1 {
		t.Errorf("the cone has %d entries, with the error %v", len(q.A.Value), err)
	}
}

func TestIndefiniteIsRefused(t *testing.T) {
	for _, data := range [][]float64{
		{-1, 0, 0, 0, 1, 0, 0, 0, 1}, {0, 1, 0, 1, 1, 0, 0, 0, 1}, {1, 1.000001, 0, 1.000001, 1, 0, 0, 0, 1}, {1, 1, 1, 1, 1, 0, 1, 0, 1},
	} {
		if _, err := moved(t, mat.NewDense(3, 3, data)); !errors.Is(err, errIndefinite) {
			t.Errorf("%v gives the error %v", data, err)
		}
	}
}

package domain

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/sparse"
)

// At a set's own interior point all eigenvalues are equal, and near it they are
// clustered, which is hard on the pairing of Hermitian eigenvectors.
func TestFramesDiagonaliseTheHessian(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for _, set := range []barrier.Cone{
		barrier.MatrixEpigraph{Rows: 3, Cols: 4}, barrier.QuantumEntropy{Order: 4}, barrier.QuantumEntropy{Order: 5, Hermitian: true},
	} {
		n := set.Dim()
		v, blocks := normal(rng, n), []*model.Block{{Cone: set, To: n}}
		a, err := sparse.From(mat.NewDense(n, 1, v))
		if err != nil {
			t.Fatal(err)
		}
		framed := mat.NewDense(n, 2, nil)
		f := newFrames(blocks, a, func(*model.Block) []float64 { return framed.RawMatrix().Data })[0]
		for _, share := range []float64{0, 1e-15, 1e-8, 1} {
			point, want, got := make([]float64, n), make([]float64, n), slices.Clone(v)
			set.Interior(point)
			floats.Scale(1-share, point)
			floats.AddScaled(point, share, inside(rng, set))
			if !f.update(point, 1) {
				t.Fatalf("%v: the point is taken to be outside", set)
			}
			expect := func(what string, want []float64) {
				if !floats.EqualApprox(got, want, 1e-10) {
					t.Errorf("%v at %g: %s is %.4g, want %.4g", set, share, what, got, want)
				}
			}
			f.enterPrimal(got)
			expect("T·v", mat.Col(nil, 0, framed))
			floats.Div(got, f.Diagonal())
			f.leaveDual(got)
			set.HessianProduct(want, point, v)
			expect("TᵀH⁻¹T·v", want)
			f.enterDual(got)
			f.Apply(got, got)
			f.leavePrimal(got)
			expect("the way back", v)
		}
	}
}

// As a dense block the set alone would take more than 3 MB.
func TestALargeQuantumEntropyWithFewVariablesStaysSmall(t *testing.T) {
	p, _ := strictlyFeasible(rand.New(rand.NewPCG(2, 5)), []barrier.Cone{barrier.QuantumEntropy{Order: 30}}, 3)
	s, err := Method{}.Solve(context.Background(), p, ipm.Settings{MaxMemory: 2 << 20})
	if err != nil || s.Status != conic.Optimal {
		t.Fatalf("solution %+v, error %v", s, err)
	}
}

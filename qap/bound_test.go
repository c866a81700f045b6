package qap

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/blas"
)

func TestBoundHoldsForAnyMultipliers(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for n := 3; n <= 5; n++ {
		in := drawn(n, random.NormFloat64)
		m, optimum := mustModel(t, in), bruteForce(in)
		solution, err := dikin.Solve(t.Context(), m.problem, dikin.Settings{Tolerance: 1e-10})
		if err != nil {
			t.Fatal(err)
		}
		for _, noise := range []float64{0, 1e-14, 1e-8, 1e-3, 1, 1e40, 1e300, math.Inf(1), math.NaN()} {
			z := slices.Clone(solution.Z)
			for i := range z {
				z[i] += noise * random.NormFloat64()
			}
			bound := m.lowerBound(z)
			if !isFinite(bound) || big.NewFloat(bound).Cmp(optimum) > 0 {
				t.Errorf("n = %d, noise %g: the bound is %v and the optimum %v", n, noise, bound, optimum)
			}
			if loss := solution.DualObjective - bound; loss > 1e-7+100*noise {
				t.Errorf("n = %d, noise %g: the bound is %g below the dual objective", n, noise, loss)
			}
		}
		if bound := m.lowerBound(nil); !isFinite(bound) || big.NewFloat(bound).Cmp(optimum) > 0 {
			t.Errorf("n = %d: with no iterate the bound is %v and the optimum %v", n, bound, optimum)
		}
	}
}

// The form −(yᵀx)² + s·‖x‖² of a permutation y is least at y, even on the
// sphere, so the bound is tight and must not round upwards.
func TestEigenvalueBoundIsTightAndValid(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 40 {
		n := 3 + trial%5
		p, shift := random.Perm(n), float64(random.IntN(9)-4)
		m := blas.NewMatrix(n*n, n*n)
		for i, a := range p {
			for j, b := range p {
				m.Set(i*n+a, j*n+b, -1)
			}
		}
		for u := range n * n {
			m.Row(u)[u] += shift
		}
		want := float64(n) * (shift - float64(n))
		if got := newFace(n, blas.Engine{Threads: 1}).eigenvalueBound(m); got > want || got < want-1e-8 {
			t.Errorf("n = %d: the bound is %v and the least value %v", n, got, want)
		}
	}
}

func TestCertifyDistrustsItsInput(t *testing.T) {
	const n = 4
	f, zero := newFace(n, blas.Engine{Threads: 1}), blas.NewMatrix(n*n, n*n)
	random := rand.New(rand.NewPCG(9, 10))
	for range 50 {
		squares := blas.NewMatrix(2, f.order())
		for k := range squares.Data {
			squares.Data[k] = random.NormFloat64() / 10
		}
		if bound := f.certify(zero, random.Float64(), squares); bound > 0 {
			t.Fatalf("the zero form is bounded by %v", bound)
		}
	}
}

func TestMaximiseClosesInOnThePeak(t *testing.T) {
	for peak := 0.0; peak <= 1; peak += 1.0 / 16 {
		if best := maximise(func(x float64) float64 { return -math.Abs(x - peak) }); best > 0 || best < -0.1 {
			t.Errorf("the peak at %v is missed by %v", peak, -best)
		}
	}
}

package qap

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/qap/internal/permute"
)

func filled(n int, entry func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
	return m
}

// drawn has asymmetric matrices, with diagonals, and a linear term.
func drawn(n int, draw func() float64) Instance {
	entry := func(int, int) float64 { return draw() }
	return Instance{A: filled(n, entry), B: filled(n, entry), Linear: filled(n, entry)}
}

func randomIntegers(random *rand.Rand, n int) Instance {
	return drawn(n, func() float64 { return float64(random.IntN(19) - 9) })
}

// gridLayout places random symmetric flows on a grid of two rows. Its symmetry
// makes the relaxation degenerate.
func gridLayout(random *rand.Rand, n int) Instance {
	flows := filled(n, func(int, int) float64 { return float64(max(0, random.IntN(9)-3)) })
	return Instance{
		A: filled(n, func(i, j int) float64 { return math.Abs(float64(i/2-j/2)) + math.Abs(float64(i%2-j%2)) }),
		B: filled(n, func(i, j int) float64 { return flows.At(max(i, j), min(i, j)) }),
	}
}

func mustData(t *testing.T, in Instance) *data {
	t.Helper()
	d, err := newData(in)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// definedCost is exact, and shares no code with the package.
func definedCost(in Instance, p []int) *big.Float {
	const everyBit = 4400
	sum, term := new(big.Float).SetPrec(everyBit), new(big.Float).SetPrec(everyBit)
	for i, a := range p {
		for j, b := range p {
			sum.Add(sum, term.Mul(big.NewFloat(in.A.At(i, j)), big.NewFloat(in.B.At(a, b))))
		}
		if in.Linear != nil {
			sum.Add(sum, big.NewFloat(in.Linear.At(i, a)))
		}
	}
	return sum
}

func keepsFixed(in Instance, p []int) bool {
	for i, a := range in.Fixed {
		if p[i] != a {
			return false
		}
	}
	return true
}

func bruteForce(in Instance) (least *big.Float) {
	n, _ := in.A.Dims()
	for p := range permute.All(n) {
		if !keepsFixed(in, p) {
			continue
		}
		if cost := definedCost(in, p); least == nil || cost.Cmp(least) < 0 {
			least = cost
		}
	}
	return least
}

func nearest(x *big.Float) float64 {
	value, _ := x.Float64()
	return value
}

// checkResult checks what a result promises under every status.
func checkResult(t *testing.T, in Instance, r *Result, optimum *big.Float) {
	t.Helper()
	n, _ := in.A.Dims()
	if !slices.Equal(slices.Sorted(slices.Values(r.Permutation)), permute.Identity(n)) || !keepsFixed(in, r.Permutation) {
		t.Fatalf("%v is not a permutation of %d with %v", r.Permutation, n, in.Fixed)
	}
	cost := definedCost(in, r.Permutation)
	if r.UpperBound != nearest(cost) {
		t.Errorf("the upper bound is %v, but the permutation costs %v", r.UpperBound, nearest(cost))
	}
	if !isFinite(r.LowerBound) || big.NewFloat(r.LowerBound).Cmp(optimum) > 0 {
		t.Errorf("the lower bound is %v, but the optimum is %v", r.LowerBound, nearest(optimum))
	}
	if !math.IsNaN(r.IntegerBound) && (r.IntegerBound < r.LowerBound || big.NewFloat(r.IntegerBound).Cmp(optimum) > 0) {
		t.Errorf("the integer bound %v is not between %v and %v", r.IntegerBound, r.LowerBound, nearest(optimum))
	}
	if r.ProvedOptimal && cost.Cmp(optimum) != 0 {
		t.Errorf("%v is proved optimal, but the optimum is %v", r.UpperBound, nearest(optimum))
	}
}

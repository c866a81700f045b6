package assign

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/qap/internal/permute"
)

func exactSum(cost blas.Matrix, p []int) *big.Float {
	sum := new(big.Float).SetPrec(400)
	for i, j := range p {
		sum.Add(sum, big.NewFloat(cost.At(i, j)))
	}
	return sum
}

func TestSolveAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 210 {
		n := trial % 7
		cost := blas.NewMatrix(n, n)
		for k := range cost.Data {
			if cost.Data[k] = 2 * random.NormFloat64(); trial%3 == 0 {
				cost.Data[k] = math.Round(cost.Data[k]) // many ties
			}
		}
		p, bound := Solve(cost)
		if !slices.Equal(slices.Sorted(slices.Values(p)), permute.Identity(n)) {
			t.Fatalf("%v is not a permutation", p)
		}
		found := exactSum(cost, p)
		for q := range permute.All(n) {
			if exactSum(cost, q).Cmp(found) < 0 {
				t.Fatalf("trial %d: %v is cheaper than %v", trial, q, p)
			}
		}
		if value, _ := found.Float64(); big.NewFloat(bound).Cmp(found) > 0 || bound < value-1e-12 {
			t.Errorf("trial %d: the bound is %v and the optimum %v", trial, bound, value)
		}
	}
}

package qap

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
)

func TestFixedAssignmentsAgainstBruteForce(t *testing.T) {
	const n = 6
	random := rand.New(rand.NewPCG(1, 2))
	for count := 1; count <= n; count++ {
		for _, in := range []Instance{randomIntegers(random, n), drawn(n, random.NormFloat64)} {
			in.Fixed = map[int]int{}
			rows, columns := random.Perm(n), random.Perm(n)
			for k := range count {
				in.Fixed[rows[k]] = columns[k]
			}
			r, optimum := mustSolve(t.Context(), t, in, Settings{Tolerance: 1e-7}), bruteForce(in)
			checkResult(t, in, r, optimum)
			// The relaxation of these instances is tight.
			if r.Status != conic.Optimal || r.UpperBound != nearest(optimum) || r.UpperBound-r.LowerBound > 1e-5*(1+math.Abs(r.UpperBound)) {
				t.Errorf("%d fixed: got %+v for the optimum %v", count, r, nearest(optimum))
			}
			for i, a := range r.Permutation {
				if n-count > 2 && (math.Abs(r.Weights.At(i, a)-1) > 1e-3 || math.Abs(mat.Sum(r.Weights)-n) > 1e-3) {
					t.Fatalf("%v has the weights %v", r.Permutation, r.Weights)
				}
			}
		}
	}
}

func TestChildStartsFromTheBoundOfItsParent(t *testing.T) {
	const n = 7
	in := randomIntegers(rand.New(rand.NewPCG(3, 4)), n)
	in.Fixed = map[int]int{2: 4}
	parent := mustSolve(t.Context(), t, in, Settings{Method: "split", Tolerance: 1e-4})
	in.Fixed = map[int]int{2: 4, 5: parent.Permutation[5]}
	s := Settings{Method: "split", MaxIterations: 1}
	cold := mustSolve(t.Context(), t, in, s)
	s.Start = parent
	warm := mustSolve(t.Context(), t, in, s)
	checkResult(t, in, warm, bruteForce(in))
	if loss := parent.LowerBound - warm.LowerBound; loss > (parent.LowerBound-cold.LowerBound)/20 {
		t.Errorf("one iteration gives %v from cold and %v from a parent with %v", cold.LowerBound, warm.LowerBound, parent.LowerBound)
	}

	// A start from another branch gives only its permutation.
	in.Fixed = map[int]int{2: 3, 0: 0}
	checkResult(t, in, mustSolve(t.Context(), t, in, Settings{Start: parent}), bruteForce(in))
}

package qap

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/qap/internal/assign"
)

// searchLength is the number of moves of one tabu search, over n².
const searchLength = 15

// origin is a subproblem as package dnn sees it. A point is a permutation.
type origin struct {
	*subproblem
	// start is where the search begins before there is an iterate.
	start  []int
	random *rand.Rand
}

// Round searches from the permutation nearest to the diagonal of y, and from that
// nearest to one of its rows. If y mixes several good permutations, the diagonal
// blurs them, whereas a row holds only those that share an assignment.
func (o *origin) Round(ctx context.Context, y mat.Symmetric) []float64 {
	moves := searchLength * o.n * o.n
	if y == nil {
		return toPoint(search(ctx, o.data, o.start, moves, o.random))
	}
	first := o.heaviest(func(v int) float64 { return y.At(v, v) })
	i := o.random.IntN(o.n)
	second := o.heaviest(func(v int) float64 { return y.At(i*o.n+first[i], v) })
	return toPoint(o.cheaper(search(ctx, o.data, first, moves, o.random), search(ctx, o.data, second, moves, o.random)))
}

// heaviest returns the permutation with the largest sum of weights, which are
// about 0 to 1 at any iterate that means something.
func (o *origin) heaviest(weight func(u int) float64) []int {
	costs := blas.NewMatrix(o.n, o.n)
	for u := range costs.Data {
		if w := weight(u); math.Abs(w) < 1e50 {
			costs.Data[u] = -w
		}
	}
	p, _ := assign.Solve(costs)
	return p
}

// Cost implements dnn.Origin.
func (o *origin) Cost(point []float64) float64 {
	p := toPermutation(point)
	if !isPermutation(p, o.n) {
		return math.Inf(1)
	}
	cost, _ := o.whole.exactCost(o.complete(p)).Float64()
	return cost
}

// Ceil implements dnn.Origin.
func (o *origin) Ceil(lower float64) float64 {
	if bound := o.whole.integerBound(lower); bound > lower {
		return bound
	}
	return lower
}

func toPoint(p []int) []float64 { return convert[float64](p) }

func toPermutation(point []float64) []int { return convert[int](point) }

func convert[To, From int | float64](from []From) []To {
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = To(value)
	}
	return to
}

package stableset

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// adjacency lists the neighbours of each vertex. As a dnn.Origin its points are the
// indicator vectors of the stable sets.
type adjacency [][]int

// Round takes the vertices greedily in the order of each row of y, which weighs the
// sets that hold that row's vertex. With no y it goes by degree.
func (a adjacency) Round(ctx context.Context, y mat.Symmetric) []float64 {
	best := a.greedy(func(v int) float64 { return -float64(len(a[v])) })
	for i := 0; y != nil && i < len(a) && ctx.Err() == nil; i++ {
		if set := a.greedy(func(v int) float64 { return y.At(i, v) }); a.Cost(set) < a.Cost(best) {
			best = set
		}
	}
	return best
}

// greedy returns a maximal stable set, which prefers the heavier vertices.
func (a adjacency) greedy(weight func(v int) float64) []float64 {
	order, weights := make([]int, len(a)), make([]float64, len(a))
	for v := range a {
		order[v], weights[v] = v, weight(v)
	}
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(weights[v], weights[u]) })
	set, blocked := make([]float64, len(a)), make([]bool, len(a))
	for _, v := range order {
		if blocked[v] {
			continue
		}
		set[v] = 1
		for _, u := range a[v] {
			blocked[u] = true
		}
	}
	return set
}

// Cost is minus the size of the set.
func (a adjacency) Cost(point []float64) (cost float64) {
	if len(point) != len(a) {
		return math.Inf(1)
	}
	for v, chosen := range point {
		if chosen == 0 {
			continue
		}
		if slices.ContainsFunc(a[v], func(u int) bool { return point[u] != 0 }) {
			return math.Inf(1)
		}
		cost--
	}
	return cost
}

// Ceil implements dnn.Origin.
func (adjacency) Ceil(lower float64) float64 { return math.Ceil(lower) }

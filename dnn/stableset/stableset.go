// Package stableset bounds the size of the largest stable set of a graph: from
// above by Schrijver's number
//
//	ϑ′ = max Σᵢ Σⱼ Yᵢⱼ   subject to   tr Y = 1,  Yᵢⱼ = 0 on the edges,  Y ⪰ 0,  Y ≥ 0,
//
// with a certificate that accounts for rounding error, and from below by a set
// rounded from Y.
package stableset

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/dnn"
)

// Graph is undirected, with the vertices 0 … Vertices−1. An edge may be repeated.
type Graph struct {
	Vertices int
	Edges    [][2]int
}

// Result holds the bounds, which are valid under every status.
type Result struct {
	// UpperBound is at least ϑ′. It is ϑ′ to the tolerance if the status of the
	// relaxation is optimal and the settings name a tolerance or a method. Otherwise
	// the solve stops once its integer part is settled.
	UpperBound float64
	// Set is the largest stable set found, in increasing order.
	Set []int
	// ProvedOptimal reports that no stable set is larger than Set.
	ProvedOptimal bool
	// Relaxation is the solve of the program, which minimises the negative.
	Relaxation *dnn.Result
}

// Solve bounds the stability number of g, which needs a vertex and must have no
// loop. Its other errors are those of dnn.Solve.
func Solve(ctx context.Context, g Graph, s dnn.Settings) (*Result, error) {
	if g.Vertices < 1 {
		return nil, fmt.Errorf("the graph has %d vertices", g.Vertices)
	}
	if err := dnn.CheckMemory(g.Vertices, nil, s); err != nil {
		return nil, err
	}
	n, adjacent := g.Vertices, make(adjacency, g.Vertices)
	for k, e := range g.Edges {
		if e[0] == e[1] || min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n {
			return nil, fmt.Errorf("edge %d is %v, and must join two different vertices of 0 … %d", k, e, n-1)
		}
		adjacent[e[0]], adjacent[e[1]] = append(adjacent[e[0]], e[1]), append(adjacent[e[1]], e[0])
	}
	trace := dnn.Equality{Value: 1}
	for v := range n {
		slices.Sort(adjacent[v])
		adjacent[v] = slices.Compact(adjacent[v])
		trace.Terms = append(trace.Terms, dnn.Term{I: v, J: v, Coefficient: 1})
	}
	solved, err := dnn.Solve(ctx, &dnn.Program{
		C: mat.NewDense(n, n, slices.Repeat([]float64{-1}, n*n)), Equalities: []dnn.Equality{trace}, Zeros: g.Edges, Origin: adjacent,
	}, s)
	if err != nil {
		return nil, err
	}
	r := &Result{UpperBound: min(-solved.LowerBound, float64(n)), Relaxation: solved}
	for v, chosen := range solved.Point {
		if chosen != 0 {
			r.Set = append(r.Set, v)
		}
	}
	r.ProvedOptimal = float64(len(r.Set)) >= math.Floor(r.UpperBound)
	return r, nil
}

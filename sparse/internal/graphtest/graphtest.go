// Package graphtest makes graphs for the tests of orderings and symbolic
// analysis, and eliminates them in the plainest way.
package graphtest

import (
	"math/rand/v2"
	"slices"

	"github.com/dikin-solver/dikin/sparse/internal/ordering"
)

// Pattern lists the rows of each column of a strict upper triangle.
type Pattern [][]int

// Join adds the edge between i and j, unless it is there or they are equal.
func (p Pattern) Join(i, j int) {
	if i, j = min(i, j), max(i, j); i != j && !slices.Contains(p[j], i) {
		p[j] = append(p[j], i)
	}
}

// Grid returns the lattice of side^dimension nodes.
func Grid(side, dimension int) Pattern {
	n := 1
	for range dimension {
		n *= side
	}
	p := make(Pattern, n)
	for j := range p {
		for step := 1; step < n; step *= side {
			if j/step%side > 0 {
				p.Join(j-step, j)
			}
		}
	}
	return p
}

// Clique returns the complete graph.
func Clique(n int) Pattern {
	p := make(Pattern, n)
	for k := range n * n {
		p.Join(k/n, k%n)
	}
	return p
}

// Random returns a graph with at most the given number of edges.
func Random(n, edges int, random *rand.Rand) Pattern {
	p := make(Pattern, n)
	for range edges {
		p.Join(random.IntN(n), random.IntN(n))
	}
	return p
}

// Natural returns the numbers below n in order.
func Natural(n int) []int32 {
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	return order
}

// Compressed returns the pattern in compressed-column form, with its diagonal.
func (p Pattern) Compressed() (start, index []int) {
	start = make([]int, len(p)+1)
	for j, rows := range p {
		index = append(append(index, rows...), j)
		start[j+1] = len(index)
	}
	return start, index
}

// Graph returns the graph whose last nodes are a halo of the given size.
func (p Pattern) Graph(halo int) *ordering.Graph {
	start, index := p.Compressed()
	return ordering.NewGraph(start, index, Natural(len(p)), len(p)-halo)
}

// Dense is a graph as the set of neighbours of each node.
type Dense []map[int32]bool

// Dense returns a copy of p that can be eliminated.
func (p Pattern) Dense() Dense {
	d := make(Dense, len(p))
	for j, rows := range p {
		d[j] = map[int32]bool{}
		for _, i := range rows {
			d[i][int32(j)], d[j][int32(i)] = true, true
		}
	}
	return d
}

// Degree returns the number of neighbours of v.
func (d Dense) Degree(v int32) int { return len(d[v]) }

// Eliminate removes v, joins its neighbours to each other, and returns them.
func (d Dense) Eliminate(v int32) (neighbours []int32) {
	for u := range d[v] {
		neighbours = append(neighbours, u)
		for w := range d[v] {
			d[u][w] = true
		}
		delete(d[u], u)
		delete(d[u], v)
	}
	return neighbours
}

package ordering

import "math/rand/v2"

const (
	// Minimum degree does as well as dissection on a piece of at most
	// smallestPiece nodes, and loses little below 1/mostPieces of the graph.
	smallestPiece = 200
	mostPieces    = 64
)

// Dissect returns the free nodes of the whole graph in nested dissection order:
// a small set of nodes that separates the graph comes after the two pieces, each
// of which is ordered in the same way. The smallest pieces are ordered by minimum
// degree, with the separators around them as their halo.
//
// It gives up and returns nil if the first separator alone, as a dense block,
// would take more than the given flops to factor.
func (c *Core) Dissect(flops float64) []int32 {
	g := c.graph
	d := dissection{
		graph: g, local: make([]int32, g.Len()), limit: max(smallestPiece, g.Free/mostPieces),
		random: rand.New(rand.NewPCG(1, 1)),
	}
	order := make([]int32, g.Free)
	for v := range order {
		order[v] = int32(v)
	}
	left, right := d.split(order)
	if s := float64(len(order) - len(left) - len(right)); s*s*s/3 > flops {
		return nil
	}
	d.order(left, len(order))
	d.order(right, len(order))
	return c.expand(order)
}

type dissection struct {
	graph  *Graph
	local  []int32
	limit  int
	random *rand.Rand
}

// order rearranges a piece that was cut from one of the given size.
func (d *dissection) order(piece []int32, from int) {
	if d.graph.cancelled() {
		return
	}
	// A cut that takes off little would make the recursion deep.
	if len(piece) <= d.limit || len(piece) > from-from/8 {
		d.orderByDegree(piece)
		return
	}
	left, right := d.split(piece)
	d.order(left, len(piece))
	d.order(right, len(piece))
}

// split rearranges nodes into two pieces with no edge between them, and then
// their separator.
func (d *dissection) split(nodes []int32) (left, right []int32) {
	side := bisect(unweighted(d.graph.induce(nodes, len(nodes), d.local)), d.random).side
	var parts [3][]int32
	for k, v := range nodes {
		parts[side[k]] = append(parts[side[k]], v)
	}
	left = append(nodes[:0], parts[0]...)
	right = append(nodes[len(left):len(left)], parts[1]...)
	copy(nodes[len(left)+len(right):], parts[separator])
	return left, right
}

func (d *dissection) orderByDegree(piece []int32) {
	nodes := append(make([]int32, 0, 2*len(piece)), piece...)
	for _, v := range piece {
		d.local[v] = 1
	}
	for _, v := range piece {
		for _, u := range d.graph.Neighbours(v) {
			if d.local[u] == 0 {
				d.local[u], nodes = 1, append(nodes, u)
			}
		}
	}
	for k, v := range minimumDegree(d.graph.induce(nodes, len(piece), d.local)) {
		piece[k] = nodes[v]
	}
}

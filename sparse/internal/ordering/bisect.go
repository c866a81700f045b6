package ordering

import (
	"math/rand/v2"
	"slices"
)

const (
	// separator is the side of a node between the sides 0 and 1.
	separator = 2
	// coarsest is the number of nodes at which a separator is grown, and seeds
	// the number of nodes that it is grown from.
	coarsest, seeds = 100, 4
	// A graph of many nodes is bisected several times from the level that has
	// 1/retryShrink of them, which costs little beside the levels above.
	retryShrink, retries = 24, 4
	// promising is how much dearer than the best a rough cut may be, and still be refined.
	promising = 2
)

// cut divides a graph into two sides with no edge between them, and a separator.
type cut struct {
	graph  *weighted
	side   []uint8
	weight [3]int // of each side and of the separator
}

// cost is the weight of the separator, raised as the sides grow unequal.
func (c *cut) cost() float64 {
	a, b := float64(c.weight[0])+1, float64(c.weight[1])+1
	return (float64(c.weight[separator]) + 0.5) * (3 + (a+b)*(a+b)/(4*a*b))
}

// bisect finds a light separator by the multilevel method: contract the graph
// until it is small, cut that, and improve the cut on each level on the way back.
// Contraction blurs the diagonal cuts that are best on a regular mesh, so a cut
// grown from the rim of g itself competes with that one.
func bisect(g *weighted, random *rand.Rand) *cut {
	b := bisection{random: random, refiner: newRefiner(g.Len())}
	c := b.descend(g, g.Len()/retryShrink)
	if g.Len() <= coarsest {
		return c
	}
	if grown := g.grow(g.farthest(g.farthest(0))); grown.cost() < promising*c.cost() {
		if b.refiner.refine(grown); grown.cost() < c.cost() {
			return grown
		}
	}
	return c
}

type bisection struct {
	random  *rand.Rand
	refiner *refiner
}

// descend cuts g, with several attempts from the first level of at most retryAt nodes.
func (b bisection) descend(g *weighted, retryAt int) *cut {
	if g.Len() <= coarsest {
		return b.sow(g)
	}
	if g.Len() <= retryAt {
		return cheapest(retries, func() *cut { return b.descend(g, 0) })
	}
	coarse, image := g.contract(g.match(int32(max(2, 3*g.total/(2*coarsest))), b.random))
	if coarse.Len() > g.Len()-g.Len()/16 {
		return b.sow(g)
	}
	below := b.descend(coarse, retryAt)
	c := &cut{graph: g, side: make([]uint8, g.Len()), weight: below.weight}
	for v, u := range image {
		c.side[v] = below.side[u]
	}
	b.refiner.refine(c)
	return c
}

func cheapest(attempts int, attempt func() *cut) *cut {
	best := attempt()
	for range attempts - 1 {
		if c := attempt(); c.cost() < best.cost() {
			best = c
		}
	}
	return best
}

// sow returns the best cut grown from a few random nodes.
func (b bisection) sow(g *weighted) *cut {
	return cheapest(seeds, func() *cut {
		c := g.grow(b.random.IntN(max(g.Len(), 1)))
		b.refiner.refine(c)
		return c
	})
}

// farthest returns the last node of a breadth-first search from seed.
func (g *weighted) farthest(seed int) int {
	seen, queue := make([]bool, g.Len()), append(make([]int32, 0, g.Len()), int32(seed))
	seen[seed] = true
	for k := 0; k < len(queue); k++ {
		for _, u := range g.Neighbours(queue[k]) {
			if !seen[u] {
				seen[u], queue = true, append(queue, u)
			}
		}
	}
	return int(queue[len(queue)-1])
}

// grow takes nodes into side 0, breadth first from seed, until it is as
// heavy as side 1. The front of the search is the separator.
func (g *weighted) grow(seed int) *cut {
	c := &cut{graph: g, side: slices.Repeat([]uint8{1}, g.Len()), weight: [3]int{1: g.total}}
	front := make([]int32, 0, g.Len())
	for ; c.weight[0] < c.weight[1]; front = front[1:] {
		if len(front) == 0 {
			for c.side[seed] != 1 {
				seed = (seed + 1) % g.Len()
			}
			front = append(front, int32(seed))
		}
		c.put(front[0], 0)
		for _, u := range g.Neighbours(front[0]) {
			if c.side[u] == 1 {
				c.put(u, separator)
				front = append(front, u)
			}
		}
	}
	return c
}

func (c *cut) put(v int32, side uint8) {
	weight := int(c.graph.weight[v])
	c.weight[c.side[v]] -= weight
	c.weight[side] += weight
	c.side[v] = side
}

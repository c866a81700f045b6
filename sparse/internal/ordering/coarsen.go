package ordering

import (
	"math/rand/v2"
	"slices"
)

// weighted is a graph whose nodes and edges stand for sets of those of a finer one.
type weighted struct {
	*Graph
	weight   []int32 // of each node
	strength []int32 // of each edge, beside Adjacent
	total    int     // of the weights
}

func unweighted(g *Graph) *weighted {
	one := slices.Repeat([]int32{1}, max(g.Len(), len(g.Adjacent)))
	return &weighted{Graph: g, weight: one[:g.Len()], strength: one[:len(g.Adjacent)], total: g.Len()}
}

// match pairs nodes along their strongest edges, into pairs of at most the given
// weight. A node that stays single is its own mate.
func (g *weighted) match(heaviest int32, random *rand.Rand) []int32 {
	mate := slices.Repeat([]int32{none}, g.Len())
	single := 0
	for _, v := range shuffleLocally(g.Len(), random) {
		if mate[v] != none {
			continue
		}
		best, strongest := v, int32(0)
		strength := g.strength[g.Start[v]:]
		for k, u := range g.Neighbours(v) {
			if strength[k] > strongest && mate[u] == none && g.weight[u]+g.weight[v] <= heaviest {
				best, strongest = u, strength[k]
			}
		}
		mate[v], mate[best] = best, v
		if best == v {
			single++
		}
	}
	if single > g.Len()/4 {
		g.matchSiblings(mate, heaviest)
	}
	return mate
}

// matchSiblings pairs single nodes that share their first neighbour, or have
// none. Without it a graph of stars would hardly shrink.
func (g *weighted) matchSiblings(mate []int32, heaviest int32) {
	waiting := slices.Repeat([]int32{none}, g.Len()+1)
	for v := range int32(g.Len()) {
		if mate[v] != v {
			continue
		}
		hub := int32(g.Len())
		if neighbours := g.Neighbours(v); len(neighbours) > 0 {
			hub = neighbours[0]
		}
		if u := waiting[hub]; u != none && g.weight[u]+g.weight[v] <= heaviest {
			mate[u], mate[v], waiting[hub] = v, u, none
		} else {
			waiting[hub] = v
		}
	}
}

// shuffleLocally returns the numbers below n, shuffled within windows that are
// small enough to stay in cache.
func shuffleLocally(n int, random *rand.Rand) []int32 {
	const window = 4096
	order := make([]int32, n)
	for v := range order {
		u := v - random.IntN(v%window+1)
		order[v] = order[u]
		order[u] = int32(v)
	}
	return order
}

// contract returns the graph in which mates are one node, and the node that each
// of g has become.
func (g *weighted) contract(mate []int32) (coarse *weighted, image []int32) {
	image = make([]int32, g.Len())
	n := 0
	for v, u := range mate {
		if int(u) >= v {
			image[v], image[u] = int32(n), int32(n)
			n++
		}
	}
	start, weight := make([]int, n+1), make([]int32, n)
	adjacent, strength := make([]int32, len(g.Adjacent)), make([]int32, len(g.Adjacent))
	edge, end := slices.Repeat([]int{none}, n), 0 // the latest edge to each node
	for v, u := range mate {
		if int(u) < v {
			continue
		}
		c := image[v]
		first := end
		for member := int32(v); ; member = u {
			weight[c] += g.weight[member]
			fine := g.strength[g.Start[member]:]
			for k, w := range g.Neighbours(member) {
				if to := image[w]; edge[to] >= first {
					strength[edge[to]] += fine[k]
				} else if to != c {
					edge[to], adjacent[end], strength[end] = end, to, fine[k]
					end++
				}
			}
			if member == u {
				break
			}
		}
		start[c+1] = end
	}
	return &weighted{&Graph{Free: n, Start: start, Adjacent: adjacent[:end]}, weight, strength[:end], g.total}, image
}

package ordering

// refiner improves cuts by passes in the manner of Fiduccia and Mattheyses. A
// pass moves nodes from the separator to one side, the best first, which draws
// their neighbours on the other side into the separator. It goes on through moves
// that lose, and then returns to the cheapest cut that it saw.
type refiner struct {
	queue gainQueue
	nodes []int32 // the separator, and during a pass all that enter it
	log   []move
}

// move records the side that a node left.
type move struct {
	node int32
	from uint8
}

const (
	mostPasses = 12
	// A pass ends after this many moves without a cheaper cut, or fewer if the
	// separator is small.
	patience = 300
	// largestShare is the most of the weight that a move may give to one side.
	largestShare = 0.7
)

func newRefiner(n int) *refiner { return &refiner{queue: gainQueue{slot: make([]int32, n)}} }

func (r *refiner) refine(c *cut) {
	r.nodes = r.nodes[:0]
	for v, side := range c.side {
		if side == separator {
			r.nodes = append(r.nodes, int32(v))
		}
	}
	to := uint8(0)
	if c.weight[1] < c.weight[0] {
		to = 1
	}
	for pass, failures := 0, 0; pass < mostPasses && failures < 2; pass++ {
		failures++
		if r.pass(c, to) {
			failures = 0
		}
		to = 1 - to
	}
}

// pass reports whether moves to one side made the cut cheaper.
func (r *refiner) pass(c *cut, to uint8) bool {
	g, other := c.graph, 1-to
	for _, v := range r.nodes {
		r.queue.push(v, c.gain(v, other))
	}
	r.log = r.log[:0]
	best, kept, limit := c.cost(), 0, min(patience, 3*len(r.nodes))
	for idle := 0; idle < limit && len(r.queue.heap) > 0; idle++ {
		v := r.queue.pop()
		if float64(c.weight[to]+int(g.weight[v])) > largestShare*float64(g.total) {
			break
		}
		r.log = append(r.log, move{v, separator})
		c.put(v, to)
		for _, u := range g.Neighbours(v) {
			if c.side[u] == other {
				r.draw(c, u)
			}
		}
		if cost := c.cost(); cost < best {
			best, kept, idle = cost, len(r.log), 0
		}
	}
	r.queue.reset()
	for k := len(r.log) - 1; k >= kept; k-- {
		c.put(r.log[k].node, r.log[k].from)
	}
	nodes := r.nodes[:0]
	for _, v := range r.nodes {
		if c.side[v] == separator {
			nodes = append(nodes, v)
		}
	}
	r.nodes = nodes
	return kept > 0
}

// draw takes u into the separator, which makes its neighbours there cheaper to move.
func (r *refiner) draw(c *cut, u int32) {
	g, other := c.graph, c.side[u]
	r.log, r.nodes = append(r.log, move{u, other}), append(r.nodes, u)
	c.put(u, separator)
	gain := g.weight[u]
	for _, w := range g.Neighbours(u) {
		switch c.side[w] {
		case other:
			gain -= g.weight[w]
		case separator:
			r.queue.raise(w, g.weight[u])
		}
	}
	r.queue.push(u, gain)
}

// gain is what the separator loses if v leaves it away from the other side.
func (c *cut) gain(v int32, other uint8) int32 {
	gain := c.graph.weight[v]
	for _, u := range c.graph.Neighbours(v) {
		if c.side[u] == other {
			gain -= c.graph.weight[u]
		}
	}
	return gain
}

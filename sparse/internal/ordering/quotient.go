package ordering

import "slices"

const none = -1

// A node of the quotient graph is a variable until it is eliminated, and then
// an element: the clique that its elimination formed.
type node struct {
	// The node's list is arena[start:start+length]. That of a variable has its
	// elements first, then its variables; that of an element has variables.
	start            int
	length, elements int32
	// weight is the number of indistinguishable variables that this one stands
	// for: negated while it is in the pivot's element, and zero once it is gone.
	weight int32
	// degree bounds a variable's external degree, and is an element's weight.
	degree int32
	// next and previous link the variables of one degree d, with ^d before the
	// first. Inside the pivot's element they hold the hash chain and the hash.
	next, previous int32
	// mark is absorbed for a dead element. For a live one, mark − stamp is the
	// weight outside the pivot's element, unless that is negative.
	mark int64
}

const absorbed = 0

// quotient represents a partly eliminated graph in no more room than the graph
// itself took.
type quotient struct {
	nodes     []node
	arena     []int32
	spare     []int32 // the arena before the last compaction
	free      int32
	hidden    []sketch
	head      []int32 // of the list of each degree
	lowest    int32   // no list below it has a variable
	member    []int32 // links the variables of a supervariable in a ring
	buckets   []int32
	stamp     int64
	remaining int32 // weight of the variables, the halo included
	order     []int32
}

func newQuotient(g *Graph) *quotient {
	n := g.Len()
	q := &quotient{
		nodes: make([]node, n), member: make([]int32, n),
		arena: append(make([]int32, 0, len(g.Adjacent)*3/2+2*n), g.Adjacent...),
		free:  int32(g.Free), stamp: 2, remaining: int32(n), order: make([]int32, 0, g.Free),
		hidden: slices.Clone(g.hidden),
	}
	var mostHidden int32
	for _, s := range g.hidden {
		mostHidden = max(mostHidden, s.size)
	}
	q.head = slices.Repeat([]int32{none}, n+1+int(mostHidden))
	for v := range int32(n) {
		degree := int32(len(g.Neighbours(v)))
		q.nodes[v] = node{start: g.Start[v], length: degree, weight: 1, degree: degree, mark: 1}
		q.member[v] = v
		q.link(v)
	}
	return q
}

func (q *quotient) list(v *node) []int32 { return q.arena[v.start : v.start+int(v.length)] }

// link makes v a candidate pivot, unless it is in the halo.
func (q *quotient) link(v int32) {
	if v >= q.free {
		return
	}
	x := &q.nodes[v]
	degree := x.degree
	if q.hidden != nil {
		degree = min(degree+q.hidden[v].size, int32(len(q.head)-1))
	}
	x.next, x.previous = q.head[degree], ^degree
	if x.next != none {
		q.nodes[x.next].previous = v
	}
	q.head[degree], q.lowest = v, min(q.lowest, degree)
}

func (q *quotient) unlink(v int32) {
	if v >= q.free {
		return
	}
	x := &q.nodes[v]
	if x.next != none {
		q.nodes[x.next].previous = x.previous
	}
	if x.previous >= 0 {
		q.nodes[x.previous].next = x.next
	} else {
		q.head[^x.previous] = x.next
	}
}

// emit appends the supervariable v, of the given weight, to the order.
func (q *quotient) emit(v, weight int32) {
	q.nodes[v].weight = 0
	q.remaining -= weight
	for range weight {
		q.order, v = append(q.order, v), q.member[v]
	}
}

// reserve makes room for count entries at the end of the arena, by dropping
// the lists of dead nodes.
func (q *quotient) reserve(count int) {
	if len(q.arena)+count <= cap(q.arena) {
		return
	}
	if q.spare == nil {
		q.spare = make([]int32, 0, cap(q.arena))
	}
	kept := q.spare[:0]
	for v := range q.nodes {
		if x := &q.nodes[v]; x.mark != absorbed {
			list := q.list(x)
			x.start, kept = len(kept), append(kept, list...)
		}
	}
	q.arena, q.spare = kept, q.arena
}

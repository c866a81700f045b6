package chordal

import (
	"container/heap"

	"github.com/dikin-solver/dikin/sparse"
)

// chooseCliques sets the cheapest cliques that it finds, and reports whether they cost
// at most the given share of the whole block.
func (b *block) chooseCliques(p *pattern, share float64) bool {
	least := share * wholeCost(b.order, len(p.unknowns))
	for _, order := range sparse.EliminationOrders(p.upper) {
		t := newTree(p.upper, order)
		t.countUnknowns(p.unknowns)
		t.merge()
		if cost := t.cost(); cost <= least && t.lean(b.order, len(p.unknowns)) {
			least = cost
			b.cliques, b.index = t.cliques()
		}
	}
	return len(b.cliques) > 1
}

// merge merges cliques with their parents, the most profitable first, until none gains.
func (t *tree) merge() {
	for {
		var queue candidates
		for _, n := range t.nodes {
			if n.mergedInto == nil && n.parent != nil {
				if gain := n.gain(); gain > 0 {
					queue = append(queue, candidate{n, gain})
				}
			}
		}
		if len(queue) == 0 {
			return
		}
		// A gain in the queue may be out of date. It is good enough if it is nearly right,
		// which spares the many children of one clique from being weighed after each merge.
		for heap.Init(&queue); len(queue) > 0; {
			c := heap.Pop(&queue).(candidate)
			switch gain := c.gain(); {
			case gain >= 0.95*c.promise:
				c.mergeWithParent()
			case gain > 0:
				heap.Push(&queue, candidate{c.node, gain})
			}
		}
	}
}

// survivor returns the node that n has become part of.
func (n *node) survivor() *node {
	for n.mergedInto != nil {
		if next := n.mergedInto.mergedInto; next != nil {
			n.mergedInto = next
		}
		n = n.mergedInto
	}
	return n
}

func (n *node) mergeWithParent() {
	p := n.parent.survivor()
	p.unknowns = n.unknownsWith(p)
	if len(p.own) < len(n.own) {
		p.own, n.own = n.own, p.own
	}
	p.own, n.own, n.mergedInto = append(p.own, n.own...), nil, p
}

type candidate struct {
	*node
	promise float64
}

// candidates is a heap with the greatest promise on top.
type candidates []candidate

func (q candidates) Len() int           { return len(q) }
func (q candidates) Less(i, j int) bool { return q[i].promise > q[j].promise }
func (q candidates) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *candidates) Push(c any)        { *q = append(*q, c.(candidate)) }

func (q *candidates) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

package chordal

import (
	"cmp"
	"slices"

	"github.com/dikin-solver/dikin/sparse"
)

// tree is a clique tree. Its vertices are numbered in the order of elimination.
type tree struct {
	order []int // the block's index of each vertex
	// nodes lists children before their parents.
	nodes []*node
	// home gives for each vertex the node that has it as its own.
	home []*node
}

// node is a clique: its own vertices, which no ancestor has, and its separator, the
// increasing vertices that it shares with its parent.
type node struct {
	own, separator []int
	parent         *node
	children       []*node // not kept up by merging
	number         int     // the place in nodes

	// unknowns counts those that are in play when the clique is eliminated from the
	// Newton system, and passed those of them that stay for the parent. Both include links.
	unknowns, passed int
	// mergedInto is nil until the node has been merged with its parent.
	mergedInto *node
}

// newTree returns the maximal cliques of the graph that elimination in the given order
// fills the pattern to.
func newTree(upper *sparse.Matrix, order []int) *tree {
	t := &tree{order: order, home: make([]*node, len(order))}
	waiting := make([][]*node, len(order)) // the nodes whose separator starts at each vertex
	var roots []*node
	seen := slices.Repeat([]int{-1}, len(order))
	var later []int
	for v, neighbours := range laterNeighbours(upper, order) {
		seen[v], later = v, later[:0]
		join := func(vertices []int) {
			for _, w := range vertices {
				if seen[w] != v {
					seen[w], later = v, append(later, w)
				}
			}
		}
		join(neighbours)
		for _, child := range waiting[v] {
			join(child.separator)
		}
		// If a child holds the whole clique of v, then v extends that child.
		children, n := waiting[v], &node{}
		if k := slices.IndexFunc(children, func(c *node) bool { return len(c.separator) == len(later)+1 }); k >= 0 {
			n = children[k]
			n.separator, children = n.separator[1:], slices.Delete(children, k, k+1)
		} else {
			n.separator = slices.Sorted(slices.Values(later))
		}
		n.own, n.children, t.home[v] = append(n.own, v), append(n.children, children...), n
		if len(later) == 0 {
			roots = append(roots, n)
		} else {
			waiting[n.separator[0]] = append(waiting[n.separator[0]], n)
		}
	}
	t.arrange(roots)
	return t
}

func laterNeighbours(upper *sparse.Matrix, order []int) [][]int {
	vertex := inverse(order)
	later := make([][]int, len(order))
	for j, v := range vertex {
		for _, i := range upper.Index[upper.Start[j]:upper.Start[j+1]] {
			if w := vertex[i]; w != v {
				later[min(v, w)] = append(later[min(v, w)], max(v, w))
			}
		}
	}
	return later
}

func inverse(permutation []int) []int {
	result := make([]int, len(permutation))
	for k, v := range permutation {
		result[v] = k
	}
	return result
}

// arrange sets the parents, and lists the nodes.
func (t *tree) arrange(roots []*node) {
	t.nodes = roots
	for k := 0; k < len(t.nodes); k++ {
		n := t.nodes[k]
		n.chainChildren()
		for _, child := range n.children {
			child.parent = n
		}
		t.nodes = append(t.nodes, n.children...)
	}
	slices.Reverse(t.nodes)
	for k, n := range t.nodes {
		n.number = k
	}
}

// chainChildren hangs a child below a sibling that holds its separator. The links of
// all children meet in their parent's Schur complement, so that the star of an arrow
// pattern would be dense where a chain is sparse. It also lets siblings merge.
func (n *node) chainChildren() {
	const lookBack = 8
	all := n.children
	slices.SortStableFunc(all, func(a, b *node) int {
		return cmp.Or(cmp.Compare(len(b.separator), len(a.separator)), slices.Compare(a.separator, b.separator))
	})
	n.children = nil
	for k, child := range all {
		parent := n
		for _, sibling := range all[max(0, k-lookBack):k] {
			if subset(child.separator, sibling.separator) {
				parent = sibling
			}
		}
		parent.children = append(parent.children, child)
	}
}

// subset reports whether the increasing a is part of the increasing b.
func subset(a, b []int) bool {
	for _, v := range a {
		k, found := slices.BinarySearch(b, v)
		if !found {
			return false
		}
		b = b[k+1:]
	}
	return true
}

// cliques returns the nodes that merging has left, in the numbering of a block.
func (t *tree) cliques() (cliques []clique, index []int) {
	renamed, place := make([]int, len(t.order)), make([]int, len(t.nodes))
	for _, n := range slices.Backward(t.nodes) {
		if n.mergedInto != nil {
			continue
		}
		c := clique{separator: len(n.separator), parent: -1}
		if n.parent != nil {
			c.parent = place[n.parent.survivor().number]
		}
		for _, v := range n.separator {
			c.vertices = append(c.vertices, renamed[v])
		}
		slices.Sort(c.vertices)
		for _, v := range n.own {
			renamed[v] = len(index)
			c.vertices, index = append(c.vertices, len(index)), append(index, t.order[v])
		}
		place[n.number], cliques = len(cliques), append(cliques, c)
	}
	return cliques, index
}

// Package symbolic works out the structure of a sparse Cholesky factor from the
// pattern of the matrix: the elimination tree, the column counts, the
// supernodes, and which of them updates which.
package symbolic

import "github.com/dikin-solver/dikin/sparse/internal/ordering"

// Tree is the elimination tree of the free nodes of a graph, in postorder. The
// halo, whose columns are dense, is one more node at the root.
type Tree struct {
	Order  []int32 // the node of the graph in each column
	Parent []int32 // len(Order) for a child of the root
	Count  []int32 // entries below the diagonal, the rows of the halo included
	halo   int
}

// NewTree returns the tree for eliminating the free nodes of g in the given
// order, in time nearly linear in the size of g.
func NewTree(g *ordering.Graph, order []int32) *Tree {
	t := &Tree{Order: order, halo: g.Len() - g.Free}
	column := make([]int32, g.Len())
	t.number(column)
	t.findParents(g, column)
	t.permute(postorder(t.Parent, nil))
	t.number(column)
	t.countColumns(g, column)
	return t
}

// TailFlops returns the operations that the dense block of the halo takes.
func (t *Tree) TailFlops() float64 {
	h := float64(t.halo)
	return h * (h + 1) * (2*h + 1) / 6
}

// Flops returns the operations that the free columns take, the sum of their
// squared lengths.
func (t *Tree) Flops() float64 {
	sum := 0.0
	for _, c := range t.Count {
		sum += float64(c+1) * float64(c+1)
	}
	return sum
}

// number writes the column of each node.
func (t *Tree) number(column []int32) {
	for j, v := range t.Order {
		column[v] = int32(j)
	}
	for v := len(t.Order); v < len(column); v++ {
		column[v] = int32(v)
	}
}

// findParents is Liu's algorithm: column j adopts the roots of the subtrees
// that row j meets.
func (t *Tree) findParents(g *ordering.Graph, column []int32) {
	root := int32(len(t.Order))
	parent, ancestor := make([]int32, root), make([]int32, root)
	for j := range root {
		parent[j], ancestor[j] = root, root
		for _, u := range g.Neighbours(t.Order[j]) {
			for k := column[u]; k < j; {
				next := ancestor[k]
				ancestor[k] = j
				if next == root {
					parent[k] = j
				}
				k = next
			}
		}
	}
	t.Parent = parent
}

// countColumns is the algorithm of Gilbert, Ng and Peyton. Row i of the factor
// is a subtree, the union of the paths from the entries of row i of the matrix
// up to i. With +1 at each entry, −1 at the common ancestor of entries that are
// consecutive in postorder and −1 at i, the sum over the descendants of j is 1
// if j is in the row and 0 if not.
func (t *Tree) countColumns(g *ordering.Graph, column []int32) {
	root := int32(len(t.Order))
	count, set := make([]int32, root+1), make([]int32, root+1)
	for j := range set {
		set[j] = int32(j)
	}
	last := make([]int32, g.Len()) // one more than the latest entry of each row
	for j := range root {
		for _, u := range g.Neighbours(t.Order[j]) {
			i := column[u]
			if i < j {
				continue
			}
			count[j]++
			if last[i] == 0 {
				count[min(i, root)]--
			} else {
				count[find(set, last[i]-1)]--
			}
			last[i] = j + 1
		}
		set[j] = t.Parent[j]
	}
	for j, p := range t.Parent {
		count[p] += count[j]
	}
	t.Count = count[:root]
}

// find returns the representative of k, halving the path to it.
func find(set []int32, k int32) int32 {
	for set[k] != k {
		set[k] = set[set[k]]
		k = set[k]
	}
	return k
}

// postorder returns the place of each node, the root included, in a postorder
// of a tree whose parents follow their children. Siblings keep their order,
// except that favourite[p], if given and not negative, is the last child of p.
func postorder(parent, favourite []int32) []int32 {
	root := len(parent)
	size, place := make([]int32, root+1), make([]int32, root+1)
	for j, p := range parent {
		size[j]++
		size[p] += size[j]
	}
	// Once j is placed, size[j] becomes the end of the room left for its children.
	place[root] = int32(root)
	for j := root - 1; j >= 0; j-- {
		p := parent[j]
		if favourite != nil && favourite[p] == int32(j) {
			place[j] = place[p] - 1
		} else {
			place[j] = size[p] - 1
			size[p] -= size[j]
		}
		size[j] = place[j]
		if favourite != nil && favourite[j] >= 0 {
			size[j] -= size[favourite[j]]
		}
	}
	return place
}

// permute moves column j to place[j], which must keep children before parents
// and the root where it is.
func (t *Tree) permute(place []int32) {
	move := func(values []int32) []int32 {
		moved := make([]int32, len(values))
		for j, v := range values {
			moved[place[j]] = v
		}
		return moved
	}
	for j, p := range t.Parent {
		t.Parent[j] = place[p]
	}
	t.Order, t.Parent, t.Count = move(t.Order), move(t.Parent), move(t.Count)
}

package newton

import (
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/sparse"
)

// smallBlock is a cone whose scaling is a small dense matrix H = VVᵀ.
//
// Where it can, it rotates its rows by a well-conditioned T for which THTᵀ is
// diagonal, so that the factorisation sees every eigenvalue of H to full
// relative accuracy, as it does on an orthant. The rotated rows share one
// pattern. If that would add much fill, H enters as it is.
type smallBlock struct {
	index   int
	block   *model.Block
	first   int // the node of the first row
	slots   []int
	rotated bool

	nodes    []int       // the variables that the rotated rows touch
	rows     blas.Matrix // the rows of A on those variables
	rotation blas.Matrix // T
}

func (p *Plan) newSmallBlock(index int, byRow *sparse.Matrix) smallBlock {
	block := &p.model.Blocks[index]
	b := smallBlock{index: index, block: block, first: p.nodeOfRow[block.From]}
	columns := byRow.Index[byRow.Start[block.From]:byRow.Start[block.To]]
	nodes := make([]int, len(columns))
	for k, j := range columns {
		if nodes[k] = p.nodeOfColumn[j]; nodes[k] < 0 {
			return b // a matrix variable adds its terms to the rows as they are
		}
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	dim := block.Dim()
	const growth = 2
	if dim*len(nodes) > growth*(len(columns)+dim*dim) {
		return b
	}
	b.rotated, b.nodes, b.rows = true, nodes, blas.NewMatrix(dim, len(nodes))
	for r := range dim {
		columns, values := byRow.Column(block.From + r)
		for k, j := range columns {
			c, _ := slices.BinarySearch(nodes, p.nodeOfColumn[j])
			b.rows.Set(r, c, values[k])
		}
	}
	return b
}

// assemble enters the block's values, with work as scratch.
func (b *smallBlock) assemble(values []float64, scaling SmallScaling, work []float64) {
	dim := b.block.Dim()
	root := blas.Matrix{Rows: dim, Cols: dim, Stride: dim, Data: work[:dim*dim]}
	scaling.Root(root)
	slots := b.slots
	if !b.rotated {
		for r := range dim {
			for c := range r + 1 {
				values[slots[c]] -= blas.Dot(root.Row(r), root.Row(c))
			}
			slots = slots[r+1:]
		}
		return
	}
	diagonal := work[dim*dim : dim*dim+dim]
	orthogonalise(root, b.rotation, diagonal)
	for r := range dim {
		for k, t := range b.rotation.Row(r) {
			if t == 0 {
				continue
			}
			for c, a := range b.rows.Row(k) {
				values[slots[c]] += t * a
			}
		}
		values[slots[len(b.nodes)]] -= diagonal[r]
		slots = slots[len(b.nodes)+1:]
	}
}

// orthogonalise makes the rows of v orthogonal by Gram–Schmidt, the longest
// first so that no multiplier exceeds 1. It writes the matrix t that does so, and
// the squared length of each resulting row.
func orthogonalise(v, t blas.Matrix, squares []float64) {
	const pending = -1
	t.Zero()
	for r := range squares {
		t.Set(r, r, 1)
		squares[r] = pending
	}
	for range squares {
		pivot, longest := 0, 0.0
		for r, square := range squares {
			if square != pending {
				continue
			}
			if length := blas.Dot(v.Row(r), v.Row(r)); !(length < longest) {
				pivot, longest = r, length
			}
		}
		squares[pivot] = longest
		for r, square := range squares {
			if square == pending && longest > 0 {
				multiplier := blas.Dot(v.Row(r), v.Row(pivot)) / longest
				blas.Axpy(-multiplier, v.Row(pivot), v.Row(r))
				blas.Axpy(-multiplier, t.Row(pivot), t.Row(r))
			}
		}
	}
}

// rotate multiplies the block's part of a vector over the nodes by T, or by Tᵀ
// to take a solution back.
func (b *smallBlock) rotate(v []float64, transpose blas.Transpose, work []float64) {
	if !b.rotated {
		return
	}
	dim, t := b.rotation.Rows, b.rotation.Data
	across, down := 1, dim
	if transpose == blas.Trans {
		across, down = dim, 1
	}
	v, work = v[b.first:b.first+dim], work[:dim]
	for r := range work {
		sum := 0.0
		for c, x := range v {
			sum += t[r*down+c*across] * x
		}
		work[r] = sum
	}
	for r, x := range work {
		v[r] = x
	}
}

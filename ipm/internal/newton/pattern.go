package newton

import (
	"slices"

	"github.com/dikin-solver/dikin/sparse"
)

// patternBytes bounds the memory that buildPattern takes: for each entry a
// triplet, its compressed form, its slot and its working value.
func (p *Plan) patternBytes() int64 {
	entries := int64(len(p.model.P.Index) + len(p.model.A.Index) + p.Order())
	for _, b := range p.small {
		entries += int64(b.block.Dim()) * int64(b.block.Dim()+len(b.nodes))
	}
	for _, b := range p.lowRank {
		entries += 2 * int64(b.block.Dim())
	}
	for k := range p.matrices {
		if b := &p.matrices[k]; b.position == nil {
			entries += int64(len(b.nodes)) * int64(len(b.nodes)+1) / 2
		}
	}
	return 56 * entries
}

// buildPattern lays out the upper triangle, enters the values that never
// change, and tells each block where its entries are.
func (p *Plan) buildPattern(rotated []bool) {
	var pattern sparse.Builder
	mark := func(i, j int) { pattern.Add(i, j, 1) }
	for node := range p.Order() {
		mark(node, node)
	}
	p.eachConstant(rotated, func(i, j int, _ float64) { mark(i, j) })
	p.eachVarying(func(_ *[]int, i, j int) { mark(i, j) })
	p.upper = pattern.Matrix(p.Order(), p.Order())

	clear(p.upper.Value)
	p.eachConstant(rotated, func(i, j int, value float64) { p.upper.Value[p.slot(i, j)] = value })
	p.eachVarying(func(slots *[]int, i, j int) { *slots = append(*slots, p.slot(i, j)) })
}

// eachConstant visits the entries of P and A that enter the matrix as they are.
func (p *Plan) eachConstant(rotated []bool, visit func(i, j int, value float64)) {
	for j, node := range p.nodeOfColumn {
		if node < 0 {
			continue
		}
		rows, values := p.model.P.Column(j)
		for k, i := range rows {
			visit(p.nodeOfColumn[i], node, values[k])
		}
		rows, values = p.model.A.Column(j)
		for k, i := range rows {
			if p.nodeOfRow[i] >= 0 && !rotated[i] {
				visit(node, p.nodeOfRow[i], values[k])
			}
		}
	}
}

// eachVarying visits the entries that depend on the scaling, in the order in
// which their block assembles them.
func (p *Plan) eachVarying(visit func(slots *[]int, i, j int)) {
	for k := range p.small {
		b := &p.small[k]
		for r := range b.block.Dim() {
			for _, node := range b.nodes {
				visit(&b.slots, node, b.first+r)
			}
			for c := 0; c < r && !b.rotated; c++ {
				visit(&b.slots, b.first+c, b.first+r)
			}
			visit(&b.slots, b.first+r, b.first+r)
		}
	}
	for k := range p.lowRank {
		b := &p.lowRank[k]
		for _, node := range p.nodeOfRow[b.block.From:b.block.To] {
			visit(&b.slots, node, node)
			visit(&b.slots, node, b.node)
			visit(&b.slots, node, b.node+1)
		}
	}
	for k := range p.matrices {
		b := &p.matrices[k]
		for r := 0; b.position == nil && r < len(b.nodes); r++ {
			for _, node := range b.nodes[:r+1] {
				visit(&b.slots, node, b.nodes[r])
			}
		}
	}
}

// slot returns the place of the entry (i, j), i ≤ j, among the values.
func (p *Plan) slot(i, j int) int {
	rows, _ := p.upper.Column(j)
	k, _ := slices.BinarySearch(rows, i)
	return p.upper.Start[j] + k
}

// diagonal returns the slot of a node's diagonal entry.
func (p *Plan) diagonal(node int) int { return p.upper.Start[node+1] - 1 }

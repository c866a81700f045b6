package newton

import (
	"slices"

	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// Model returns the model that was planned.
func (p *Plan) Model() *model.Model { return p.model }

// Reloader returns a function to call before Factor whenever the values of the
// model's A have changed in the rows of the blocks. Each must have the shape
// model.Diagonal, and meet no variable that a semidefinite block eliminates.
func (p *Plan) Reloader(blocks []*model.Block) func() {
	type link struct{ entry, slot int }
	a, count := p.model.A, 0
	// A row's column of the pattern lists its variables in order, from its start.
	next := slices.Repeat([]int{-1}, a.Rows)
	for _, b := range blocks {
		for row, node := range p.nodeOfRow[b.From:b.To] {
			next[b.From+row] = p.upper.Start[node]
			count += p.upper.Start[node+1] - p.upper.Start[node]
		}
	}
	links := make([]link, 0, count)
	for entry, i := range a.Index {
		if next[i] >= 0 {
			links = append(links, link{entry, next[i]})
			next[i]++
		}
	}
	return func() {
		to, from := p.upper.Value, a.Value
		for _, l := range links {
			to[l.slot] = from[l.entry]
		}
	}
}

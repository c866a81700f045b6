package newton

import "github.com/dikin-solver/dikin/ipm/internal/model"

// Model returns the model that was planned.
func (p *Plan) Model() *model.Model { return p.model }

// Reloader returns a function to call before Factor whenever the values of the
// model's A have changed in the rows of b. The block must have rows and the
// shape model.Diagonal, and meet no variable that a semidefinite block eliminates.
func (p *Plan) Reloader(b *model.Block) func() {
	type link struct{ entry, slot int }
	a := p.model.A
	links := make([]link, 0, p.upper.Start[p.nodeOfRow[b.To-1]+1]-p.upper.Start[p.nodeOfRow[b.From]])
	// A row's column of the pattern lists its variables in order, from its start.
	next := make([]int, b.Dim())
	for row := range next {
		next[row] = p.upper.Start[p.nodeOfRow[b.From+row]]
	}
	for entry, i := range a.Index {
		if b.From <= i && i < b.To {
			links = append(links, link{entry, next[i-b.From]})
			next[i-b.From]++
		}
	}
	return func() {
		to, from := p.upper.Value, a.Value
		for _, l := range links {
			to[l.slot] = from[l.entry]
		}
	}
}

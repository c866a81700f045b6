package presolve

import (
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

// expansion is a problem with its composite cones written in simpler ones, before
// any reduction. It keeps the source's columns and the order of its rows, and adds
// columns at the end, and rows anywhere.
type expansion struct {
	problem *conic.Canonical
	rows    selection // full is the place in problem, and reduced that in the source
	norms   []liftedNorm
	doubly  []doublyBlock
	signs   int       // the first of the sign rows, which come last
	x, s, z []float64 // workspace for the vectors of problem
}

// expander builds an expansion.
type expander struct {
	*expansion
	source  *conic.Canonical
	cones   []barrier.Cone
	count   int     // the rows of cones
	columns [][]int // the rows of each new column: +1 in the first and −1 in the rest
	copied  []int   // the rows of the source that the sign rows repeat, in order
}

// expand returns nil if p has nothing to expand.
func expand(p *conic.Canonical) *expansion {
	if !slices.ContainsFunc(p.Cones, expands) {
		return nil
	}
	e := &expander{expansion: new(expansion), source: p}
	for _, cone := range p.Cones {
		if norm, ok := cone.(barrier.PNorm); ok {
			e.liftNorm(norm)
		} else if expands(cone) {
			e.splitDoubly(cone.(barrier.DoublyNonnegative))
		} else {
			e.keep(cone)
		}
	}
	e.assemble()
	return e.expansion
}

func expands(cone barrier.Cone) bool {
	switch cone.(type) {
	case barrier.PNorm, barrier.DoublyNonnegative:
		return true
	}
	return false
}

// add appends a cone and returns its first row.
func (e *expander) add(cone barrier.Cone) int {
	e.cones, e.count = append(e.cones, cone), e.count+cone.Dim()
	return e.count - cone.Dim()
}

// keep puts the next rows of the source into cone.
func (e *expander) keep(cone barrier.Cone) { e.rows.add(e.add(cone), cone.Dim()) }

func (e *expander) assemble() {
	p := e.source
	e.signs = e.add(barrier.Nonnegative(len(e.copied)))
	n := len(p.C) + len(e.columns)
	e.x, e.s, e.z = make([]float64, n), make([]float64, e.count), make([]float64, e.count)
	b, c := make([]float64, e.count), make([]float64, n)
	copy(c, p.C)
	e.rows.scatter(b, p.B)
	for k, i := range e.copied {
		b[e.signs+k] = p.B[i]
	}
	columns := selection{{count: n}}
	e.problem = &conic.Canonical{
		P: submatrix(p.P, columns, columns), C: c, Constant: p.Constant,
		A: e.matrix(), B: b, Cones: e.cones, Sense: p.Sense,
	}
}

func (e *expander) matrix() *sparse.Matrix {
	source, place := e.source.A, make([]int, 0, len(e.source.B))
	for _, run := range e.rows {
		for k := range run.count {
			place = append(place, run.full+k)
		}
	}
	a := sparse.Zeros(e.count, len(e.x))
	put := func(i int, v float64) { a.Index, a.Value = append(a.Index, i), append(a.Value, v) }
	for j := range source.Cols {
		rows, values := source.Column(j)
		for k, i := range rows {
			put(place[i], values[k])
		}
		for k, i := range rows {
			if at, found := slices.BinarySearch(e.copied, i); found {
				put(e.signs+at, values[k])
			}
		}
		a.Start[j+1] = len(a.Index)
	}
	for j, rows := range e.columns {
		put(rows[0], 1)
		for _, i := range rows[1:] {
			put(i, -1)
		}
		a.Start[source.Cols+j+1] = len(a.Index)
	}
	return a
}

// contract writes the vectors of the source from those in the workspace.
func (e *expansion) contract(x, s, z []float64) {
	copy(x, e.x)
	e.rows.gatherTo(s, e.s)
	e.rows.gatherTo(z, e.z)
	for _, n := range e.norms {
		n.contract(e.x, s, z)
	}
	for _, d := range e.doubly {
		d.contract(e.z[e.signs:], s, z)
	}
}

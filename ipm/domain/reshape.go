package domain

import (
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/internal/memory"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/sparse"
)

// isMatrixEpigraph reports whether a set enters the Newton system in a frame.
func isMatrixEpigraph(cone barrier.Cone) bool {
	set, is := cone.(barrier.MatrixEpigraph)
	return is && set.Rows > 0
}

// matrixEpigraphOf returns a block's set, and the number of its rows that hold Z.
func matrixEpigraphOf(b *model.Block) (set barrier.MatrixEpigraph, packed int) {
	set = b.Cone.(barrier.MatrixEpigraph)
	return set, svec.Len(set.Rows)
}

// withShape returns a copy of m in which the matrix epigraphs have another shape.
func withShape(m *model.Model, shape model.Shape) *model.Model {
	other := *m
	other.Blocks = slices.Clone(m.Blocks)
	for k := range other.Blocks {
		if b := &other.Blocks[k]; isMatrixEpigraph(b.Cone) {
			b.Shape = shape
		}
	}
	return &other
}

// withoutFrames returns m with the rows of the matrix epigraphs as equalities,
// which package hessian passes over.
func withoutFrames(m *model.Model) *model.Model { return withShape(m, model.Equality) }

// reshape returns the model that the Newton system sees, in which each matrix
// epigraph is an orthant with the pattern of T·A; see frame. It fails if that
// pattern would take more than maxMemory.
func reshape(m *model.Model, maxMemory int64) (*model.Model, error) {
	planned := withShape(m, model.Diagonal)
	var framed []*model.Block
	for k := range m.Blocks {
		if b := &m.Blocks[k]; isMatrixEpigraph(b.Cone) {
			framed = append(framed, b)
		}
	}
	entries, meets := 0, make([]bool, m.A.Cols)
	for j := range meets {
		eachRun(m.A, j, framed, func(rows []int, _ []float64) { entries += len(rows) }, func(b *model.Block, touched []int) {
			set, packed := matrixEpigraphOf(b)
			entries, meets[j] = entries+packed+set.Rows*len(touched), true
		})
	}
	// An entry is stored here, transposed, and as a slot of the Newton system.
	if err := memory.Check("the rows of the matrix epigraphs", 40*int64(entries), maxMemory); err != nil {
		return nil, err
	}
	planned.A = framedPattern(m.A, framed, entries)

	// A matrix variable that is eliminated with its block would keep stale entries.
	for k := range planned.Blocks {
		if b := &planned.Blocks[k]; b.PSD != nil && slices.ContainsFunc(b.PSD.Own, func(j int) bool { return j >= 0 && meets[j] }) {
			b.PSD = &model.PSD{Order: b.PSD.Order}
		}
	}
	return planned, nil
}

// framedPattern returns a with the pattern of T·A, filled with zeros, in the blocks.
func framedPattern(a *sparse.Matrix, blocks []*model.Block, entries int) *sparse.Matrix {
	p := sparse.Zeros(a.Rows, a.Cols)
	p.Index, p.Value = make([]int, 0, entries), make([]float64, entries)
	for j := range a.Cols {
		eachRun(a, j, blocks, func(rows []int, values []float64) {
			copy(p.Value[len(p.Index):], values)
			p.Index = append(p.Index, rows...)
		}, func(b *model.Block, touched []int) {
			set, packed := matrixEpigraphOf(b)
			for row := range packed {
				p.Index = append(p.Index, b.From+row)
			}
			for i := range set.Rows {
				for _, column := range touched {
					p.Index = append(p.Index, b.From+packed+i*set.Cols+column)
				}
			}
		})
		p.Start[j+1] = len(p.Index)
	}
	return p
}

// eachRun goes down column j of a. It passes the entries outside the blocks to
// plain, and each block that the column meets to framed.
func eachRun(a *sparse.Matrix, j int, blocks []*model.Block, plain func(rows []int, values []float64), framed func(b *model.Block, touched []int)) {
	rows, values := a.Column(j)
	for _, b := range blocks {
		from, _ := slices.BinarySearch(rows, b.From)
		to, _ := slices.BinarySearch(rows, b.To)
		if from < to {
			plain(rows[:from], values[:from])
			framed(b, touchedBy(b, rows[from:to]))
			rows, values = rows[to:], values[to:]
		}
	}
	plain(rows, values)
}

// touchedBy returns the columns of U in which the given rows of a block lie.
func touchedBy(b *model.Block, rows []int) (touched []int) {
	set, packed := matrixEpigraphOf(b)
	for _, row := range rows {
		if row >= b.From+packed {
			touched = append(touched, (row-b.From-packed)%set.Cols)
		}
	}
	slices.Sort(touched)
	return slices.Clone(slices.Compact(touched))
}

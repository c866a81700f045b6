package sparse

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// ldlWorker is the workspace of one thread of a factorisation.
type ldlWorker struct {
	factor *LDL
	engine blas.Engine
	below  []float64 // in a solve, a vector on the rows of a dense run

	// The supernode that is being updated.
	target   blas.Matrix
	first    int32     // its first column
	position []int32   // in target, by row of the factor from the first supernode on
	scale    []float64 // of its pivots

	update   ldlUpdate // the one in progress
	place    []int32   // in target, by row of the update
	weighted []float64 // D·Lᵀ, on the inside rows
	tile     []float64
	// subtractStrip, bound once so that handing it to threads allocates nothing.
	strip func(worker, i int)

	batch   []float64 // also holds a supernode while it is transposed
	weights []float64
	slot    []int32 // in the batch, by row of target
}

// ldlWorkspace holds the lengths of the buffers of a worker.
type ldlWorkspace struct{ below, rows, width, weighted, tile, batch int }

func (f *LDL) measureWorkspace() ldlWorkspace {
	s := f.pattern
	var room ldlWorkspace
	for _, run := range s.Runs {
		if run.Dense {
			room.below = max(room.below, int(run.Count))
		}
	}
	product := func(rows, inside, width int) {
		room.weighted = max(room.weighted, inside*width)
		room.tile = max(room.tile, min(rows, tileRows)*min(inside, tileColumns))
	}
	for b := s.Thin; b < s.Blocks(); b++ {
		target := f.panel(b)
		room.rows, room.width = max(room.rows, target.Rows), max(room.width, target.Cols)
		room.batch = max(room.batch, (target.Rows-target.Cols)*target.Cols)
		width := 0
		for k, u := range s.UpdatesTo(b) {
			source := int(u.Source)
			if k < int(f.batched[b-s.Thin]) {
				width = min(width+s.Width(source), batchWidth)
			} else {
				rows := int(s.Below[source] - u.Offset)
				product(rows, min(rows, target.Cols), s.Width(source))
			}
		}
		if width > 0 {
			product(target.Rows, target.Cols, width)
			room.batch = max(room.batch, target.Rows*width)
		}
	}
	return room
}

func newLDLWorker(f *LDL, room ldlWorkspace) *ldlWorker {
	s := f.pattern
	w := &ldlWorker{
		factor: f, below: make([]float64, room.below), position: make([]int32, len(s.Order)-s.Thin),
		scale: make([]float64, room.width), place: make([]int32, room.rows), slot: make([]int32, room.rows),
		weighted: make([]float64, room.weighted), tile: make([]float64, room.tile),
		batch: make([]float64, room.batch), weights: make([]float64, min(room.batch, batchWidth)),
	}
	w.strip = w.subtractStrip
	return w
}

// ldlUpdate is the term LDLᵀ that some columns subtract from a supernode.
type ldlUpdate struct {
	columns blas.Matrix // Lᵀ
	d       []float64
	place   []int32 // the row of the supernode for each row of L, increasing
	inside  int     // how many of those rows are columns of the supernode too
}

// source returns the rows of the update u, and the pivots of its columns. Column
// c has the values from values[c*stride] on.
func (f *LDL) source(u symbolic.Update) (rows []int32, d, values []float64, stride int) {
	s, b := f.pattern, int(u.Source)
	from, to := s.RowStart[b]+int(u.Offset), s.RowStart[b+1]
	if b < s.Thin {
		return s.Rows[from:to], f.pivot[b : b+1], f.value[from:to], to - from
	}
	d = f.pivot[s.First[b]:s.First[b+1]]
	return s.Rows[from:to], d, f.value[s.PanelStart[b-s.Thin]+len(d)*len(d)+int(u.Offset):], int(s.Below[b])
}

// locate returns the rows of the target that rows of the factor are, and how
// many of them lie in its diagonal block.
func (w *ldlWorker) locate(rows []int32) (place []int32, inside int) {
	place, first, end := w.place[:len(rows)], w.first, w.first+int32(w.target.Cols)
	for ; inside < len(rows) && rows[inside] < end; inside++ {
		place[inside] = rows[inside] - first
	}
	position, thin := w.position, int32(w.factor.pattern.Thin)
	for k := inside; k < len(rows); k++ {
		place[k] = position[rows[k]-thin]
	}
	return place, inside
}

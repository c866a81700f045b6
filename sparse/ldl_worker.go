package sparse

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// ldlWorker is the workspace of one thread of a factorisation.
type ldlWorker struct {
	factor *LDL
	engine blas.Engine

	// The supernode that is being updated.
	target   blas.Matrix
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
type ldlWorkspace struct{ rows, width, weighted, tile, batch int }

func (f *LDL) measureWorkspace() ldlWorkspace {
	s := f.pattern
	var room ldlWorkspace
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
		factor: f, position: make([]int32, len(s.Order)-s.Thin),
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

// source returns the rows of the update u, its columns as the rows of a matrix,
// and their pivots.
func (f *LDL) source(u symbolic.Update) (rows []int32, columns blas.Matrix, d []float64) {
	s, b := f.pattern, int(u.Source)
	from, to := s.RowStart[b]+int(u.Offset), s.RowStart[b+1]
	if b < s.Thin {
		return s.Rows[from:to], rowMajor(1, to-from, f.value[from:]), f.pivot[b : b+1]
	}
	_, columns = f.supernode(b)
	columns.Cols, columns.Data = to-from, columns.Data[u.Offset:]
	return s.Rows[from:to], columns, f.pivot[s.First[b]:s.First[b+1]]
}

// locate returns the rows of the target that rows of the factor are, and how
// many of them lie in its diagonal block.
func (w *ldlWorker) locate(rows []int32) (place []int32, inside int) {
	thin, width := int32(w.factor.pattern.Thin), int32(w.target.Cols)
	place = w.place[:len(rows)]
	for k, i := range rows {
		at := w.position[i-thin]
		place[k] = at
		if at < width {
			inside = k + 1
		}
	}
	return place, inside
}

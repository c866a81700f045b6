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
	sign     float64   // of most of its pivots
	tile     []float64
	// subtractStrip, bound once so that handing it to threads allocates nothing.
	strip func(worker, i int)

	batch   []float64 // also holds a supernode while it is transposed
	weights []float64
	slot    []int32 // in the batch, by row of target
}

// ldlWorkspace holds the lengths of the buffers of a worker.
type ldlWorkspace struct{ below, rows, width, weighted, tile, batch int }

// measureWorkspace returns what the first worker needs, and what the others do.
// They only lend their tiles to the top of the tree, where the supernodes are largest.
func (f *LDL) measureWorkspace() (first, others ldlWorkspace) {
	for _, run := range f.pattern.Runs {
		if run.Dense {
			others.below = max(others.below, int(run.Count))
		}
	}
	for _, span := range f.schedule.Subtrees {
		for b := span.From; b < span.To; b++ {
			others.fitSupernode(f, b)
		}
	}
	first = others
	for _, b := range f.schedule.Top {
		first.fitSupernode(f, b)
	}
	others.tile = first.tile
	return first, others
}

func (room *ldlWorkspace) fitSupernode(f *LDL, b int) {
	s, target := f.pattern, f.panel(b)
	room.rows, room.width = max(room.rows, target.Rows), max(room.width, target.Cols)
	room.batch = max(room.batch, (target.Rows-target.Cols)*target.Cols)
	batch := 0
	for k, u := range s.UpdatesTo(b) {
		width := s.Width(int(u.Source))
		if k < int(f.batched[b-s.Thin]) {
			batch = min(batch+width, batchWidth)
		} else if rows := int(s.Below[u.Source] - u.Offset); width > 1 {
			room.fitProduct(rows, min(rows, target.Cols), width)
		}
	}
	if batch > 0 {
		room.fitProduct(target.Rows, target.Cols, batch)
		room.batch = max(room.batch, target.Rows*batch)
	}
}

func (room *ldlWorkspace) fitProduct(rows, inside, width int) {
	room.weighted = max(room.weighted, inside*width)
	room.tile = max(room.tile, min(rows, tileRows)*min(inside, tileColumns))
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

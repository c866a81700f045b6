package domain

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/sparse"
)

// serial multiplies a frame's matrices, which are too small to share out.
var serial = blas.Engine{Threads: 1}

// frame gives a set of matrices coordinates T·ds in which its Hessian is diagonal.
// The Newton system thus sees an orthant whose rows of A are T·A, and never a dense
// block of the set's dimension.
type frame struct {
	coordinates
	rows  *model.Block
	point []float64
	h     []float64 // the diagonal of H = (η∇²f)⁻¹
}

// coordinates is the T of one kind of set.
type coordinates interface {
	// moveTo finds T at a point, and reports whether that is inside. It writes the
	// set's rows of T·A, and the inverse of the Hessian's diagonal.
	moveTo(point, inverse []float64) bool
	// These multiply v by T, T⁻¹, T⁻ᵀ and Tᵀ.
	enterPrimal(v []float64)
	leavePrimal(v []float64)
	enterDual(v []float64)
	leaveDual(v []float64)
}

// column is the part of a column of A that lies in a set.
type column struct {
	rows   []int // counted from the set's first
	values []float64
}

// entry is an entry of a matrix.
type entry struct {
	i, j  int
	value float64
}

// hasFrame reports whether a set enters the Newton system in a frame.
func hasFrame(cone barrier.Cone) bool {
	switch cone.(type) {
	case barrier.MatrixEpigraph, barrier.QuantumEntropy:
		return true
	}
	return false
}

// newFrames returns the frames of the blocks, which have their rows of A in source.
// framed gives the room for those of T·A, as newton.Plan.RowsOf does.
func newFrames(blocks []*model.Block, source *sparse.Matrix, framed func(*model.Block) []float64) []*frame {
	columns := make([][]column, len(blocks))
	for j := range source.Cols {
		eachRun(source, j, blocks, func(k int, rows []int, values []float64) {
			if k != outside {
				columns[k] = append(columns[k], column{rows, values})
			}
		})
	}
	frames := make([]*frame, len(blocks))
	for k, b := range blocks {
		frames[k] = &frame{rows: b, h: make([]float64, b.Dim())}
		switch set := b.Cone.(type) {
		case barrier.MatrixEpigraph:
			frames[k].coordinates = newMatrixFrame(set, columns[k], framed(b))
		case barrier.QuantumEntropy:
			frames[k].coordinates = newQuantumFrame(set, columns[k], framed(b))
		}
	}
	return frames
}

// fullRows returns the first rows of T·A, which have an entry for every column, and the
// rest of the room.
func fullRows(framed []float64, rows, columns int) (blas.Matrix, []float64) {
	return blas.Matrix{Rows: rows, Cols: columns, Stride: columns + 1, Data: framed}, framed[rows*(columns+1):]
}

// update moves to a point, which must not change while the frame is in use, and
// reports whether it is inside.
func (f *frame) update(point []float64, eta float64) bool {
	f.point = point
	inside := f.moveTo(point, f.h)
	blas.Scal(1/eta, f.h)
	return inside
}

// Diagonal implements newton.DiagonalScaling.
func (f *frame) Diagonal() []float64 { return f.h }

// Apply writes H·v. dst may be v.
func (f *frame) Apply(dst, v []float64) {
	for i, h := range f.h {
		dst[i] = h * v[i]
	}
}

package sparse

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/parallel"
)

const (
	// A product is formed a tile at a time, and scattered while it is in cache.
	tileRows, tileColumns = 192, 256
	// scalarProducts is the most multiplications for which plain loops beat a
	// call of Gemm.
	scalarProducts = 256
	// threadedProducts is the fewest multiplications that repay waking threads.
	threadedProducts = 1 << 21
)

// subtractColumn subtracts from the target the update l·d·lᵀ of a single column.
func (w *ldlWorker) subtractColumn(place []int32, inside int, l []float64, d float64) {
	data, stride := w.target.Data, w.target.Stride
	l = l[:len(place)]
	for k, i := range place[:inside] {
		w.scale[i] += l[k] * l[k] * math.Abs(d)
	}
	for k, i := range place {
		subtractSparse(data[int(i)*stride:], l[k]*d, place[:min(k+1, inside)], l)
	}
}

// subtract subtracts w.update from the target, on and below its diagonal.
func (w *ldlWorker) subtract(ctx context.Context) error {
	u := &w.update
	w.weigh()
	products := u.l.Rows * u.inside * u.l.Cols
	if products <= scalarProducts {
		w.subtractScalar()
		return nil
	}
	threads := 1
	if products >= threadedProducts {
		if err := ctx.Err(); err != nil {
			return err
		}
		threads = min(parallel.Workers(w.engine.Threads), len(w.factor.workers))
	}
	parallel.For(threads, (u.l.Rows+tileRows-1)/tileRows, w.strip)
	return nil
}

// weigh multiplies the inside rows of the update by D, and adds Σₖ Lⱼₖ²|dₖ| to
// the scales of their pivots.
func (w *ldlWorker) weigh() {
	u := &w.update
	d := u.d
	for k, j := range u.place[:u.inside] {
		row, weighted := u.l.Data[k*len(d):][:len(d)], w.weighted[k*len(d):][:len(d)]
		magnitude := 0.0
		for c, l := range row {
			weighted[c] = l * d[c]
			magnitude += math.Abs(weighted[c] * l)
		}
		w.scale[j] += magnitude
	}
}

func (w *ldlWorker) subtractScalar() {
	u := &w.update
	width := u.l.Cols
	for k, i := range u.place {
		row, target := u.l.Data[k*width:][:width], w.target.Data[int(i)*w.target.Stride:]
		for c, j := range u.place[:min(k+1, u.inside)] {
			target[j] -= shortDot(row, w.weighted[c*width:])
		}
	}
}

func shortDot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for k, v := range x {
		sum += v * y[k]
	}
	return sum
}

// subtractStrip subtracts one strip of rows of w.update, the last and longest
// first. At the top of the tree the other workers are idle and lend their tiles.
func (w *ldlWorker) subtractStrip(helper, strip int) {
	u, serial := &w.update, blas.Engine{Threads: 1}
	buffer := w.tile
	if helper > 0 {
		buffer = w.factor.workers[helper].tile
	}
	strips := (u.l.Rows + tileRows - 1) / tileRows
	i0, i1 := (strips-1-strip)*u.l.Rows/strips, (strips-strip)*u.l.Rows/strips
	left, rows := u.l.Slice(i0, i1, 0, u.l.Cols), u.place[i0:i1]
	for j0, end := 0, min(i1, u.inside); j0 < end; j0 += tileColumns {
		j1 := min(j0+tileColumns, end)
		right, columns := rowMajor(j1-j0, u.l.Cols, w.weighted[j0*u.l.Cols:]), u.place[j0:j1]
		if j1 <= i0 && consecutive(rows) && consecutive(columns) {
			i, j := int(rows[0]), int(columns[0])
			serial.Gemm(blas.NoTrans, blas.Trans, -1, left, right, 1, w.target.Slice(i, i+len(rows), j, j+len(columns)))
			continue
		}
		tile := rowMajor(len(rows), len(columns), buffer)
		serial.Gemm(blas.NoTrans, blas.Trans, 1, left, right, 0, tile)
		subtractTile(w.target, rows, columns, tile, i0-j0)
	}
}

// subtractTile subtracts the entries (k, c) of tile with c ≤ k + shift from the
// given rows and columns of target.
func subtractTile(target blas.Matrix, rows, columns []int32, tile blas.Matrix, shift int) {
	const vectorLength = 12
	vector := len(columns) >= vectorLength && consecutive(columns)
	for k, i := range rows {
		count := min(max(k+shift+1, 0), len(columns))
		from, to := tile.Data[k*tile.Stride:][:count], target.Data[int(i)*target.Stride:]
		if vector {
			blas.Axpy(-1, from, to[columns[0]:][:count])
			continue
		}
		for c, j := range columns[:count] {
			to[j] -= from[c]
		}
	}
}

// consecutive reports whether increasing indices have no gap.
func consecutive(index []int32) bool { return int(index[len(index)-1]-index[0]) == len(index)-1 }

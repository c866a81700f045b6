package sparse

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/parallel"
)

const (
	// A product is formed a tile at a time, and scattered while it is in cache.
	tileRows, tileColumns = 192, 264
	// scalarProducts is the most multiplications for which plain loops beat a
	// call of Gemm.
	scalarProducts = 256
	// fewInside is the most columns of the target for which a single column
	// is better subtracted down them than along its short rows.
	fewInside = 8
	// vectorLength is the least for which a call of a vector kernel beats a loop.
	vectorLength = 12
	// threadedProducts is the fewest multiplications that repay waking threads.
	threadedProducts = 1 << 21
)

// subtractColumn subtracts from the target the update l·d·lᵀ of a single column.
func (w *ldlWorker) subtractColumn(place []int32, inside int, l []float64, d float64) {
	data, stride := w.target.Data, w.target.Stride
	l = l[:len(place)]
	scale, magnitude := w.scale, math.Abs(d)
	for k, j := range place[:inside] {
		scale[j] += l[k] * l[k] * magnitude
	}
	if inside > fewInside {
		for k, i := range place {
			subtractSparse(data[int(i)*stride:], l[k]*d, place[:min(k+1, inside)], l)
		}
		return
	}
	for k, j := range place[:inside] {
		subtractStrided(data[j:], stride, l[k]*d, place[k:], l[k:])
	}
}

// subtractStrided is subtractSparse for a column of a row-major matrix.
func subtractStrided(y []float64, stride int, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[int(i)*stride] -= alpha * value[k]
	}
}

// subtract subtracts w.update from the target, on and below its diagonal.
func (w *ldlWorker) subtract(ctx context.Context) error {
	u := &w.update
	threads := 1
	if len(u.place)*u.inside*len(u.d) >= threadedProducts {
		if err := ctx.Err(); err != nil {
			return err
		}
		threads = min(parallel.Workers(w.engine.Threads), len(w.factor.workers))
	}
	w.weigh()
	parallel.For(threads, u.strips(), w.strip)
	return nil
}

func (u *ldlUpdate) strips() int { return (len(u.place) + tileRows - 1) / tileRows }

// weigh forms D·Lᵀ on the inside rows of the update. The scales of their pivots
// are owed Σₖ Lⱼₖ²|dₖ|, which is w.sign times the diagonal of the product, plus
// twice the terms of the other sign. Only those are summed here.
func (w *ldlWorker) weigh() {
	u := &w.update
	balance := 0.0
	for _, d := range u.d {
		balance += math.Copysign(1, d)
	}
	w.sign = math.Copysign(1, balance)
	place, scale := u.place[:u.inside], w.scale
	for c, d := range u.d {
		column, weighted := u.columns.Data[c*u.columns.Stride:][:len(place)], w.weighted[c*len(place):][:len(place)]
		switch {
		case w.sign*d < 0:
			twice := 2 * math.Abs(d)
			for k, l := range column {
				weighted[k] = l * d
				scale[place[k]] += l * l * twice
			}
		case len(column) >= vectorLength:
			if copy(weighted, column); d != 1 {
				blas.Scal(d, weighted)
			}
		default:
			for k, l := range column {
				weighted[k] = l * d
			}
		}
	}
}

// subtractStrip subtracts one strip of rows of w.update, the last and longest
// first. At the top of the tree the other workers are idle and lend their tiles.
func (w *ldlWorker) subtractStrip(helper, strip int) {
	u, serial := &w.update, blas.Engine{Threads: 1}
	buffer := w.tile
	if helper > 0 {
		buffer = w.factor.workers[helper].tile
	}
	strips, width := u.strips(), len(u.d)
	i0, i1 := (strips-1-strip)*len(u.place)/strips, (strips-strip)*len(u.place)/strips
	left, rows := u.columns.Slice(0, width, i0, i1), u.place[i0:i1]
	for j0, end := 0, min(i1, u.inside); j0 < end; j0 += tileColumns {
		j1 := min(j0+tileColumns, end)
		right, columns := rowMajor(width, u.inside, w.weighted).Slice(0, width, j0, j1), u.place[j0:j1]
		if j1 <= i0 && consecutive(rows) && consecutive(columns) {
			i, j := int(rows[0]), int(columns[0])
			serial.Gemm(blas.Trans, blas.NoTrans, -1, left, right, 1, w.target.Slice(i, i+len(rows), j, j+len(columns)))
			continue
		}
		tile := rowMajor(len(rows), len(columns), buffer)
		serial.Gemm(blas.Trans, blas.NoTrans, 1, left, right, 0, tile)
		subtractTile(w.target, rows, columns, tile, i0-j0)
		for k := max(i0, j0); k < j1; k++ {
			w.scale[u.place[k]] += w.sign * tile.At(k-i0, k-j0)
		}
	}
}

// subtractTile subtracts the entries (k, c) of tile with c ≤ k + shift from the
// given rows and columns of target.
func subtractTile(target blas.Matrix, rows, columns []int32, tile blas.Matrix, shift int) {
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

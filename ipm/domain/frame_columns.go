package domain

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/sparse"
)

// frameColumn is the part of a column of A that lies in a matrix epigraph.
type frameColumn struct {
	// square holds the entries in Z. wide holds those in U, whose j is a place in
	// touched, the list of the columns of U that have any.
	square, wide []entry
	touched      []int
	// framed is the column's part of T·A: all of E, then the touched columns of V,
	// row by row.
	framed []float64
}

type entry struct {
	i, j  int
	value float64
}

// within returns the entries of column j of a that lie in a block.
func within(a *sparse.Matrix, j int, b *model.Block) (rows []int, values []float64) {
	rows, values = a.Column(j)
	from, _ := slices.BinarySearch(rows, b.From)
	to, _ := slices.BinarySearch(rows, b.To)
	return rows[from:to], values[from:to]
}

// frameColumns lists the columns of source that meet a block.
func frameColumns(b *model.Block, source, framed *sparse.Matrix) (columns []frameColumn) {
	set, packed := matrixEpigraphOf(b)
	for j := range source.Cols {
		rows, values := within(source, j, b)
		if len(rows) == 0 {
			continue
		}
		c := frameColumn{touched: touchedBy(b, rows)}
		_, c.framed = within(framed, j, b)
		for k, row := range rows {
			if row -= b.From; row < packed {
				i, j := svec.Entry(row)
				c.square = append(c.square, entry{i, j, values[k]})
			} else {
				place, _ := slices.BinarySearch(c.touched, (row-packed)%set.Cols)
				c.wide = append(c.wide, entry{(row - packed) / set.Cols, place, values[k]})
			}
		}
		columns = append(columns, c)
	}
	return columns
}

// transform writes a column of T·A, in O(m) operations for each entry in U and
// O(m²) for each entry in Z and each touched column.
func (f *frame) transform(c *frameColumn) {
	clear(c.framed)
	packed, width := svec.Len(f.Rows), len(c.touched)
	e, v := c.framed[:packed], c.framed[packed:]
	for _, a := range c.square {
		weight := a.value / math.Sqrt2
		if a.i == a.j {
			weight = a.value / 2
		}
		addSymmetric(e, weight, f.qt.Row(a.i), f.qt.Row(a.j))
	}
	columns := blas.Matrix{Rows: width, Cols: f.Rows, Stride: f.Rows, Data: f.wide.Data[:len(v)]}
	clear(columns.Data)
	for _, a := range c.wide {
		blas.Axpy(a.value, f.qt.Row(a.i), columns.Row(a.j))
	}
	for place, j := range c.touched {
		addSymmetric(e, -1, f.ut.Row(j), columns.Row(place))
		for i, x := range columns.Row(place) {
			v[i*width+place] = x
		}
	}
}

// addSymmetric adds α(xyᵀ + yxᵀ) to a packed matrix.
func addSymmetric(packed []float64, alpha float64, x, y []float64) {
	for i := range x {
		a, b := math.Sqrt2*alpha*x[i], math.Sqrt2*alpha*y[i]
		row := packed[:i]
		for j := range row {
			row[j] += a*y[j] + b*x[j]
		}
		packed[i] += 2 * alpha * x[i] * y[i]
		packed = packed[i+1:]
	}
}

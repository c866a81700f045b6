package domain

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/svec"
)

// matrixColumn is the part of a column of A that lies in a matrix epigraph.
type matrixColumn struct {
	// square holds the entries in Z. wide holds those in U, whose j is a place in
	// touched, the list of the columns of U that have any.
	square, wide []entry
	touched      []int
	// framed is the column's part of T·A: all of E, then the touched columns of V,
	// row by row.
	framed []float64
}

func newMatrixColumn(l layout, source column) matrixColumn {
	c := matrixColumn{touched: l.touchedBy(source.rows), framed: source.framed}
	for k, row := range source.rows {
		if row < l.full {
			i, j := svec.Entry(row)
			c.square = append(c.square, entry{i, j, source.values[k]})
		} else {
			place, _ := slices.BinarySearch(c.touched, (row-l.full)%l.cols)
			c.wide = append(c.wide, entry{(row - l.full) / l.cols, place, source.values[k]})
		}
	}
	return c
}

// transform writes a column of T·A, in O(m) operations for each entry in U and
// O(m²) for each entry in Z and each touched column.
func (f *matrixFrame) transform(c *matrixColumn) {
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

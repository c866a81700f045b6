package face

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// Entry is a nonzero in a row of a basis.
type Entry struct {
	Column int
	Value  float64
}

// SparseBasis returns the rows of a basis T of the subspace, by Gauss–Jordan
// elimination. Order of the rows form an identity matrix: column[i] is the
// position of the 1 in such a row, and −1 for the others.
func (f *Face) SparseBasis() (rows [][]Entry, column []int) {
	k, n := f.u.Rows, f.u.Cols
	null, pivots := blas.NewMatrix(k, n), make([]int, k)
	null.CopyFrom(f.spanning)
	rows, column = make([][]Entry, n), make([]int, n)
	for i := range k {
		row := null.Row(i)
		for j, value := range row {
			if math.Abs(value) >= math.Abs(row[pivots[i]]) {
				pivots[i] = j
			}
		}
		pivot := row[pivots[i]]
		for j := range row {
			row[j] /= pivot
		}
		for other := range k {
			if other != i {
				blas.Axpy(-null.At(other, pivots[i]), row, null.Row(other))
			}
		}
		column[pivots[i]] = -1
	}
	count := 0
	for j := range n {
		if column[j] < 0 {
			continue
		}
		column[j], rows[j] = count, []Entry{{count, 1}}
		for i, pivot := range pivots {
			if value := null.At(i, j); math.Abs(value) > 1e-14 {
				rows[pivot] = append(rows[pivot], Entry{count, -value})
			}
		}
		count++
	}
	return rows, column
}

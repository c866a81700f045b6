package sparse

import (
	"cmp"
	"slices"
)

// Builder collects the entries of a matrix in any order. The zero value is
// ready to use.
type Builder struct {
	entries []triplet
}

type triplet struct {
	row, col int
	value    float64
}

// Add adds value to the entry in the given row and column.
func (b *Builder) Add(row, col int, value float64) {
	b.entries = append(b.entries, triplet{row, col, value})
}

// Matrix returns the entries as a matrix of the given size, which must hold
// them all. Repeated entries are summed in the order in which they were added,
// and zeros are dropped.
func (b *Builder) Matrix(rows, cols int) *Matrix {
	m := Zeros(rows, cols)
	for _, e := range b.entries {
		m.Start[e.col+1]++
	}
	for j := range cols {
		m.Start[j+1] += m.Start[j]
	}
	m.Index, m.Value = make([]int, len(b.entries)), make([]float64, len(b.entries))
	next := slices.Clone(m.Start)
	for _, e := range b.entries {
		m.Index[next[e.col]], m.Value[next[e.col]] = e.row, e.value
		next[e.col]++
	}
	m.canonicalise()
	return m
}

// canonicalise sorts each column, sums its repeated entries and drops its
// zeros, in place.
func (m *Matrix) canonicalise() {
	var column []triplet
	from, kept := 0, 0
	for j := range m.Cols {
		to := m.Start[j+1]
		column = column[:0]
		for k := from; k < to; k++ {
			column = append(column, triplet{row: m.Index[k], value: m.Value[k]})
		}
		if !slices.IsSorted(m.Index[from:to]) {
			slices.SortStableFunc(column, func(a, b triplet) int { return cmp.Compare(a.row, b.row) })
		}
		for k := 0; k < len(column); {
			row, sum := column[k].row, 0.0
			for ; k < len(column) && column[k].row == row; k++ {
				sum += column[k].value
			}
			if sum != 0 {
				m.Index[kept], m.Value[kept] = row, sum
				kept++
			}
		}
		from, m.Start[j+1] = to, kept
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
}

package presolve

import (
	"slices"
	"sort"

	"github.com/dikin-solver/dikin/sparse"
)

// span is a run of indices that stay together: count of them, from full in the
// original problem and from reduced in the reduced one.
type span struct{ full, reduced, count int }

// selection is an ordered choice of rows or columns, held as runs so that a large
// block that stays whole costs nothing.
type selection []span

func (s selection) len() int {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1].reduced + s[len(s)-1].count
}

// add appends count indices, starting at first.
func (s *selection) add(first, count int) {
	if last := len(*s) - 1; last >= 0 && (*s)[last].full+(*s)[last].count == first {
		(*s)[last].count += count
	} else if count > 0 {
		*s = append(*s, span{first, s.len(), count})
	}
}

// isIdentity reports whether s is 0, 1, …, n − 1.
func (s selection) isIdentity(n int) bool {
	return s.len() == n && (n == 0 || len(s) == 1 && s[0].full == 0)
}

// positions returns the place in s of each index below n, or −1.
func (s selection) positions(n int) []int {
	position := make([]int, n)
	for i := range position {
		position[i] = -1
	}
	for _, run := range s {
		for k := range run.count {
			position[run.full+k] = run.reduced + k
		}
	}
	return position
}

// gather returns the selected entries of full, with zeros for the indices beyond it.
// It returns full itself if that is all it selects.
func (s selection) gather(full []float64) []float64 {
	if s.isIdentity(len(full)) {
		return full
	}
	reduced := make([]float64, s.len())
	s.gatherTo(reduced, full)
	return reduced
}

// gatherTo writes the selected entries of full, ignoring the indices beyond it.
func (s selection) gatherTo(reduced, full []float64) {
	for _, run := range s {
		copy(reduced[run.reduced:run.reduced+run.count], full[min(run.full, len(full)):])
	}
}

// scatter writes reduced to the selected entries of full, ignoring those beyond it.
func (s selection) scatter(full, reduced []float64) {
	for _, run := range s {
		copy(full[min(run.full, len(full)):], reduced[run.reduced:run.reduced+run.count])
	}
}

// submatrix returns the given rows and columns of m, of which those beyond m are
// empty. It returns m itself if that is all they select.
func submatrix(m *sparse.Matrix, rows, columns selection) *sparse.Matrix {
	if rows.isIdentity(m.Rows) && columns.isIdentity(m.Cols) {
		return m
	}
	extent := m.Rows
	for _, run := range rows {
		extent = max(extent, run.full+run.count)
	}
	position := rows.positions(extent)
	sub := sparse.Zeros(rows.len(), columns.len())
	sub.Index, sub.Value = make([]int, 0, m.Start[m.Cols]), make([]float64, 0, m.Start[m.Cols])
	column := new(columnSorter)
	for _, run := range columns {
		for k := range run.count {
			from := len(sub.Index)
			if j := run.full + k; j < m.Cols {
				indices, values := m.Column(j)
				for e, i := range indices {
					if position[i] >= 0 {
						sub.Index, sub.Value = append(sub.Index, position[i]), append(sub.Value, values[e])
					}
				}
			}
			if !slices.IsSorted(sub.Index[from:]) {
				column.index, column.value = sub.Index[from:], sub.Value[from:]
				sort.Sort(column)
			}
			sub.Start[run.reduced+k+1] = len(sub.Index)
		}
	}
	return sub
}

type columnSorter struct {
	index []int
	value []float64
}

func (c *columnSorter) Len() int           { return len(c.index) }
func (c *columnSorter) Less(i, j int) bool { return c.index[i] < c.index[j] }
func (c *columnSorter) Swap(i, j int) {
	c.index[i], c.index[j] = c.index[j], c.index[i]
	c.value[i], c.value[j] = c.value[j], c.value[i]
}

// Package assemble turns the entries of a file into canonical matrices, and
// rewrites their rows for the cones of the standard form.
package assemble

import (
	"cmp"
	"iter"
	"slices"

	"github.com/dikin-solver/dikin/format/internal/text"
	"github.com/dikin-solver/dikin/sparse"
)

// The bytes that a reader reserves for an entry of a matrix, and for a row or a
// variable. They estimate its peak.
const (
	entryBytes = 56
	IndexBytes = 128
)

// Entries collects the entries of a matrix with the lines that gave them. An
// entry given twice is an error, since programs differ on whether it is added
// or replaced.
type Entries struct {
	file *text.File
	// Chunks of growing size are never copied.
	full    [][]entry
	current []entry
	count   int
	// Hint is appended to the message about an entry given twice.
	Hint string
}

// keptBytes is the size of an entry.
const keptBytes = 24

type entry struct {
	row, col int32
	line     int
	value    float64
}

// NewEntries returns an empty collection whose memory is charged to f.
func NewEntries(f *text.File) *Entries { return &Entries{file: f} }

// Len returns the number of entries added, zeros included.
func (e *Entries) Len() int { return e.count }

// Expect makes room for count entries, so that adding them cannot fail, or
// refuses them before it allocates any.
func (e *Entries) Expect(count int) error {
	if count <= cap(e.current)-len(e.current) {
		return nil
	}
	if err := e.file.Reserve(int64(count), entryBytes); err != nil {
		return err
	}
	e.full, e.current = append(e.full, e.current), make([]entry, 0, count)
	return nil
}

// Add records an entry of the current line. Its indices are at most
// text.MaxIndex. It fails at the memory limit.
func (e *Entries) Add(row, col int, value float64) error {
	if len(e.current) == cap(e.current) {
		size := min(max(e.count/2, 64), 1<<15)
		if err := cmp.Or(e.file.Keep(size*keptBytes), e.Expect(size)); err != nil {
			return err
		}
	}
	e.current = append(e.current, entry{int32(row), int32(col), e.file.Line, value})
	e.count++
	return nil
}

func (e *Entries) all() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for _, chunk := range append(e.full, e.current) {
			for _, x := range chunk {
				if !yield(x) {
					return
				}
			}
		}
	}
}

// Lines returns the first two lines that gave an entry, with 0 for each that
// is missing. It takes time linear in the number of entries.
func (e *Entries) Lines(row, col int) (first, second int) {
	for x := range e.all() {
		if int(x.row) == row && int(x.col) == col {
			if first > 0 {
				return first, x.line
			}
			first = x.line
		}
	}
	return first, 0
}

// Matrix returns the entries, without the zeros, as a matrix that holds them
// all.
func (e *Entries) Matrix(rows, cols int) (*sparse.Matrix, error) {
	// next[j+1] walks from the start of column j to that of column j+1.
	next := make([]int, cols+2)
	for x := range e.all() {
		next[int(x.col)+2]++
	}
	for j := range cols {
		next[j+2] += next[j+1]
	}
	index, value := make([]int, e.count), make([]float64, e.count)
	for x := range e.all() {
		k := next[x.col+1]
		index[k], value[k] = int(x.row), x.value
		next[x.col+1]++
	}
	m := &sparse.Matrix{Rows: rows, Cols: cols, Start: next[:cols+1], Index: index, Value: value}
	var column []term
	from, kept := 0, 0
	for j := range cols {
		to := m.Start[j+1]
		column = sortColumn(index[from:to], value[from:to], column)
		for k, previous := from, -1; k < to; k++ {
			if index[k] == previous {
				return nil, e.repeated(previous, j)
			}
			if previous = index[k]; value[k] != 0 {
				index[kept], value[kept] = index[k], value[k]
				kept++
			}
		}
		from, m.Start[j+1] = to, kept
	}
	m.Index, m.Value = index[:kept], value[:kept]
	return m, nil
}

// Vector returns the entries, which are all in column 0, as a dense vector.
func (e *Entries) Vector(length int) ([]float64, error) {
	m, err := e.Matrix(length, 1)
	if err != nil {
		return nil, err
	}
	v := make([]float64, length)
	for k, i := range m.Index {
		v[i] = m.Value[k]
	}
	return v, nil
}

func (e *Entries) repeated(row, col int) error {
	first, second := e.Lines(row, col)
	return e.file.ErrorAt(second, "duplicate entry: line %d gives it already%s", first, e.Hint)
}

type term struct {
	row   int
	value float64
}

// sortColumn orders a column by its rows, and returns the workspace for reuse.
func sortColumn(rows []int, values []float64, work []term) []term {
	if slices.IsSorted(rows) {
		return work
	}
	work = work[:0]
	for k, i := range rows {
		work = append(work, term{i, values[k]})
	}
	slices.SortFunc(work, func(a, b term) int { return cmp.Compare(a.row, b.row) })
	for k, t := range work {
		rows[k], values[k] = t.row, t.value
	}
	return work
}

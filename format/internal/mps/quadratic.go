package mps

import (
	"slices"

	"github.com/dikin-solver/dikin/format/internal/assemble"
	"github.com/dikin-solver/dikin/format/internal/text"
	"github.com/dikin-solver/dikin/sparse"
)

// beginQuadratic starts the section that gives Q in cᵀx + ½xᵀQx. QMATRIX lists
// all of Q; QUADOBJ and QSECTION list each pair of mirrored entries once.
func (r *reader) beginQuadratic(rest [][]byte) error {
	if r.quadratic != "" {
		return r.Errorf("%s repeats the quadratic objective of %s", r.section, r.quadratic)
	}
	if len(rest) > 0 && (r.objective < 0 || r.rowNames.find(rest[0]) != r.objective) {
		return r.Errorf("%s is not the objective, and quadratic constraints are not supported in MPS", text.Quote(rest[0]))
	}
	r.quadratic, r.handle = r.section, r.quadraticLine
	if r.section != "QMATRIX" {
		r.q.Hint = "; " + r.section + " lists one triangle, and QMATRIX both"
	}
	return nil
}

func (r *reader) quadraticLine(words [][]byte) error {
	if len(words) != 3 && len(words) != 5 {
		return r.shapeError("a column and then one or two pairs of a column and a number")
	}
	j, err := r.findColumn(words[0])
	if err != nil {
		return err
	}
	var space [2]rowValue
	pairs := space[:len(words)/2]
	for k := range pairs {
		if pairs[k].row, err = r.findColumn(words[2*k+1]); err != nil {
			return err
		}
		if pairs[k].value, err = r.Float(words[2*k+2]); err != nil {
			return unfitError{err}
		}
	}
	for k := 0; k < len(pairs) && err == nil; k++ {
		if i := pairs[k].row; r.section == "QMATRIX" {
			err = r.q.Add(i, j, pairs[k].value)
		} else {
			err = r.q.Add(min(i, j), max(i, j), pairs[k].value)
		}
	}
	return err
}

// upperTriangle returns that of Q.
func (r *reader) upperTriangle() (*sparse.Matrix, error) {
	n := len(r.columns)
	q, err := r.q.Matrix(n, n)
	if err != nil || r.quadratic != "QMATRIX" {
		return q, err
	}
	var upper sparse.Builder
	for j := range n {
		rows, values := q.Column(j)
		for k, i := range rows {
			mirrorRows, mirrorValues := q.Column(i)
			at, found := slices.BinarySearch(mirrorRows, j)
			if !found || !assemble.Mirrored(values[k], mirrorValues[at]) {
				line, _ := r.q.Lines(i, j)
				return nil, r.ErrorAt(line, "QMATRIX is not symmetric in the columns %s and %s; it lists both triangles, and QUADOBJ one",
					text.Quote(r.columnNames.name(j)), text.Quote(r.columnNames.name(i)))
			}
			if i <= j {
				upper.Add(i, j, values[k])
			}
		}
	}
	return upper.Matrix(n, n), nil
}

package mps

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/assemble"
	"github.com/dikin-solver/dikin/format/internal/text"
	"github.com/dikin-solver/dikin/sparse"
)

// interval is what a row or a variable is confined to, with the last line that
// set a side.
type interval struct {
	lower, upper float64
	line         int
}

func (in interval) isPoint() bool  { return in.lower == in.upper }
func (in interval) hasLower() bool { return !in.isPoint() && in.lower > -conic.Infinity }
func (in interval) hasUpper() bool { return !in.isPoint() && in.upper < conic.Infinity }

// problem assembles the standard form.
func (r *reader) problem() (*conic.Problem, error) {
	if r.objectiveName != nil && r.objective < 0 {
		return nil, r.Errorf("OBJNAME names %s, which is not a row of type N", text.Quote(r.objectiveName))
	}
	intervals, err := r.intervals()
	if err != nil {
		return nil, err
	}
	a, err := r.a.Matrix(len(intervals), len(r.columns))
	if err != nil {
		return nil, err
	}
	p := &conic.Problem{Name: r.name, Maximise: r.maximise, C: make([]float64, a.Cols)}
	if r.objective >= 0 {
		p.Constant = 0 - r.rows[r.objective].sides[0]
		copyRow(p.C, a, r.objective)
	}
	rows, b := sides(intervals)
	a, _ = rows.Apply(a, nil)
	p.A, p.B, p.Cones = a.CSC(), b, rows.Cones
	if r.q.Len() > 0 {
		q, err := r.upperTriangle()
		if err != nil {
			return nil, err
		}
		p.P = q.CSC()
	}
	return p, nil
}

// intervals returns those of the rows and then of the columns, and gives each
// column a row of the identity below the rows of the file.
func (r *reader) intervals() ([]interval, error) {
	if err := r.a.Expect(len(r.columns)); err != nil {
		return nil, err
	}
	all := make([]interval, 0, len(r.rows)+len(r.columns))
	for i := range r.rows {
		all = append(all, r.rows[i].interval())
	}
	for j := range r.columns {
		if err := r.a.Add(len(all), j, 1); err != nil {
			return nil, err
		}
		all = append(all, r.bounds(j))
	}
	for _, in := range all {
		if math.IsInf(in.lower, 1) || math.IsInf(in.upper, -1) {
			return nil, r.ErrorAt(in.line, "no number lies in the interval from %v to %v that this line leaves", in.lower, in.upper)
		}
	}
	return all, nil
}

// sides returns the map from rows confined to intervals to the rows of
// Ax + s = b, and b.
func sides(intervals []interval) (*assemble.Rows, []float64) {
	var rows assemble.Rows
	b := make([]float64, 0, len(intervals))
	add := func(source int, sign, side float64) {
		rows.Add(len(b), source, sign)
		b = append(b, sign*side+0)
	}
	for i, in := range intervals {
		if in.isPoint() {
			add(i, 1, in.upper)
		}
	}
	equalities := len(b)
	for i, in := range intervals {
		if in.hasLower() {
			add(i, -1, in.lower)
		}
		if in.hasUpper() {
			add(i, 1, in.upper)
		}
	}
	rows.Append(barrier.Zero(equalities))
	rows.Append(barrier.Nonnegative(len(b) - equalities))
	return &rows, b
}

// copyRow writes the entries of a row of a to dst.
func copyRow(dst []float64, a *sparse.Matrix, row int) {
	for j := range dst {
		rows, values := a.Column(j)
		if k, found := slices.BinarySearch(rows, row); found {
			dst[j] = values[k]
		}
	}
}

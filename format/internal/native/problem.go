package native

import (
	"io"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/jsontree"
	"github.com/dikin-solver/dikin/format/internal/restate"
	"github.com/dikin-solver/dikin/format/internal/text"
	"github.com/dikin-solver/dikin/sparse"
)

// ReadProblem reads a problem.
func ReadProblem(f *text.File) (*conic.Problem, error) {
	d, root, err := open(f, problemFormat, problemVersion)
	if err != nil {
		return nil, err
	}
	p := &conic.Problem{C: d.Finite(root, "c")}
	if root.Has("name") {
		p.Name = d.String(root, "name")
	}
	if root.Has("maximise") {
		p.Maximise = d.Bool(root, "maximise")
	}
	if root.Has("constant") {
		if p.Constant = d.Float(root, "constant"); math.IsNaN(p.Constant) {
			d.Failf(root.Member("constant"), `"constant" is null, not a number`)
		}
	}
	used := 0 // One past the last variable that is in P or A.
	matrix := func(key string, rows int) *sparse.Matrix {
		m := readMatrix(d, d.Object(root, key), rows, len(p.C), key == "P")
		used = max(used, slices.Index(m.Start, m.Start[m.Cols]))
		return m
	}
	if root.Has("P") {
		p.P = matrix("P", len(p.C)).CSC()
	}
	if root.Has("A") || root.Has("b") || root.Has("cones") {
		p.B = d.Finite(root, "b")
		p.A = matrix("A", len(p.B)).CSC()
		p.Cones = readCones(d, root, len(p.B))
	}
	if d.Close(root); d.Err != nil {
		return nil, d.Err
	}
	// Only c gives the number of variables, so no other count contradicts [1,5].
	if c := root.Member("c"); c.Tight && used < len(p.C) && !slices.ContainsFunc(p.C, func(x float64) bool { return x != math.Trunc(x) }) {
		f.WarnAt(c.Line, "c has %d entries, but the matrices use only the first %d%s", len(p.C), used, commaHint(true))
	}
	return p, nil
}

// commaHint explains a surplus of numbers in an array, if there is one.
func commaHint(surplus bool) string {
	if surplus {
		return "; is there a decimal comma? It parts two numbers"
	}
	return ""
}

// readMatrix reads triplets. Repeated ones are summed.
func readMatrix(d *jsontree.Decoder, v *jsontree.Value, rows, cols int, upper bool) *sparse.Matrix {
	i, j, values := d.Whole(v, "rows", 0, rows-1), d.Whole(v, "columns", 0, cols-1), d.Finite(v, "values")
	if len(i) != len(values) || len(j) != len(values) {
		d.Failf(v, "the matrix has %d rows, %d columns and %d values, which must be as many%s",
			len(i), len(j), len(values), commaHint(len(values) > len(i)))
	}
	d.Close(v)
	var b sparse.Builder
	for k := 0; k < len(values) && d.Err == nil; k++ {
		if upper && i[k] > j[k] {
			d.Failf(v, "P is given by its upper triangle, but has an entry at (%v, %v)", i[k], j[k])
		}
		b.Add(int(i[k]), int(j[k]), values[k])
	}
	return b.Matrix(rows, cols)
}

// WriteProblem writes a problem whose cones are all built in.
func WriteProblem(w io.Writer, p *restate.Problem) error {
	e := begin(w, problemFormat, problemVersion)
	if p.Name != "" {
		e.key("name").string(p.Name)
	}
	if p.Maximise {
		e.key("maximise").Raw("true")
	}
	if len(p.P.Value) > 0 {
		e.key("P").matrix(p.P)
	}
	e.key("c").numbers(p.C)
	if p.Constant != 0 {
		e.key("constant").number(p.Constant)
	}
	e.key("A").matrix(p.A)
	writeArray(e.key("b"), slices.Values(p.B), func(b float64) {
		if math.IsInf(b, 1) {
			b = conic.Infinity
		}
		e.number(b)
	})
	if err := e.key("cones").cones(p.Cones); err != nil {
		return err
	}
	return e.end()
}

func (e encoder) matrix(m *sparse.Matrix) {
	e.Raw("{\n    \"rows\": ")
	e.ints(slices.Values(m.Index))
	e.Raw(",\n    \"columns\": ")
	e.ints(func(yield func(int) bool) {
		for j := range m.Cols {
			for range m.Start[j+1] - m.Start[j] {
				if !yield(j) {
					return
				}
			}
		}
	})
	e.Raw(",\n    \"values\": ")
	e.numbers(m.Value)
	e.Raw("\n  }")
}

package cbf

import (
	"io"
	"slices"
	"strconv"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/format/internal/assemble"
	"github.com/dikin-solver/dikin/format/internal/restate"
	"github.com/dikin-solver/dikin/format/internal/text"
)

type writer struct {
	*text.Writer
	p *restate.Problem
	// cones holds the lines of CON, which have rows entries in all.
	cones []scalarCone
	rows  int
	psd   matrices
	// places holds, for each row of A, where the file has it.
	places []place
}

// scalarCone is a cone in the terms of CBF.
type scalarCone struct {
	kind    kind
	dim     int
	weights []float64
}

// place is a scalar constraint, or a position in svec of a matrix constraint.
type place struct {
	matrix int32 // −1 for a scalar
	index  int32
}

// Write writes p with free variables, in the oldest version that has its cones.
func Write(out io.Writer, p *restate.Problem) error {
	if err := p.MoveQuadratic(); err != nil {
		return err
	}
	if err := p.Rewrite("CBF", reorder); err != nil {
		return err
	}
	w := &writer{Writer: text.NewWriter(out), p: p}
	for _, cone := range p.Cones {
		w.place(cone)
	}
	w.structure()
	w.objective()
	w.coefficients("ACOORD", "BCOORD", false)
	w.coefficients("HCOORD", "DCOORD", true)
	return w.Flush()
}

// reorder is the rule that puts the rows of a cone in the order of CBF.
func reorder(rows *assemble.Rows, cone barrier.Cone, source int) bool {
	_, isMatrix := cone.(barrier.PSD)
	d, ok := scalarConeOf(cone)
	if d.kind == exponential || d.kind == dualExponential {
		rows.Reverse(cone, source)
	} else {
		rows.Copy(cone, source, 1)
	}
	return ok || isMatrix
}

func scalarConeOf(cone barrier.Cone) (d scalarCone, ok bool) {
	d.dim = cone.Dim()
	switch c := cone.(type) {
	case barrier.Zero:
		d.kind = zero
	case barrier.Nonnegative:
		d.kind = nonnegative
	case barrier.SecondOrder:
		d.kind = quadratic
	case barrier.Exponential:
		d.kind = exponential
	case barrier.DualExponential:
		d.kind = dualExponential
	case barrier.Power:
		d.kind, d.weights = power, []float64{c.Alpha, 1 - c.Alpha}
	case barrier.DualPower:
		d.kind, d.weights = dualPower, []float64{c.Alpha, 1 - c.Alpha}
	case barrier.GenPower:
		d.kind, d.weights = power, c.Alpha
	case barrier.DualGenPower:
		d.kind, d.weights = dualPower, c.Alpha
	default:
		return d, false
	}
	return d, true
}

func (w *writer) place(cone barrier.Cone) {
	if order, ok := cone.(barrier.PSD); ok {
		for k := range cone.Dim() {
			w.places = append(w.places, place{int32(len(w.psd.orders)), int32(k)})
		}
		w.psd.orders = append(w.psd.orders, int(order))
		return
	}
	d, _ := scalarConeOf(cone)
	for k := range d.dim {
		w.places = append(w.places, place{-1, int32(w.rows + k)})
	}
	w.cones, w.rows = append(w.cones, d), w.rows+d.dim
}

// section begins one, with the counts on its first line.
func (w *writer) section(keyword string, counts ...int) {
	w.End()
	w.Word(keyword).End()
	if len(counts) > 0 {
		w.Ints(counts...).End()
	}
}

func (w *writer) structure() {
	if name := text.OneLine(w.p.Name); name != "" {
		w.Word("#").Word(name).End()
	}
	version := 1
	var tables [2]weightTable
	names := make([]string, len(w.cones))
	for k, d := range w.cones {
		switch names[k] = kindNames[d.kind]; d.kind {
		case exponential, dualExponential:
			version = max(version, 2)
		case power, dualPower:
			version, names[k] = 3, "@"+strconv.Itoa(tables[d.kind-power].add(d.weights))+":"+names[k]
		}
	}
	w.Word("VER").End()
	w.Ints(version).End()
	w.weights("POWCONES", tables[0])
	w.weights("POW*CONES", tables[1])
	if w.section("OBJSENSE"); w.p.Maximise {
		w.Word("MAX").End()
	} else {
		w.Word("MIN").End()
	}
	if n := len(w.p.C); n > 0 {
		w.section("VAR", n, 1)
		w.Word(kindNames[free]).Ints(n).End()
	}
	if len(w.psd.orders) > 0 {
		w.section("PSDCON", len(w.psd.orders))
		for _, order := range w.psd.orders {
			w.Ints(order).End()
		}
	}
	if len(names) > 0 {
		w.section("CON", w.rows, len(names))
		for k, d := range w.cones {
			w.Word(names[k]).Ints(d.dim).End()
		}
	}
}

// weightTable is the content of POWCONES or POW*CONES.
type weightTable struct {
	rows  [][]float64
	total int
}

// add returns the number of the weights, which a run of equal cones shares.
func (t *weightTable) add(weights []float64) int {
	if len(t.rows) == 0 || !slices.Equal(t.rows[len(t.rows)-1], weights) {
		t.rows, t.total = append(t.rows, weights), t.total+len(weights)
	}
	return len(t.rows) - 1
}

func (w *writer) weights(keyword string, t weightTable) {
	if len(t.rows) > 0 {
		w.section(keyword, len(t.rows), t.total)
	}
	for _, weights := range t.rows {
		w.Ints(len(weights)).End()
		for _, weight := range weights {
			w.Float(weight).End()
		}
	}
}

func (w *writer) objective() {
	w.counted("OBJACOORD", func(line func() bool) {
		for j, cost := range w.p.C {
			if cost != 0 && line() {
				w.Ints(j).Float(cost).End()
			}
		}
	})
	if w.p.Constant != 0 {
		w.section("OBJBCOORD")
		w.Float(w.p.Constant).End()
	}
}

// coefficients writes −A and b, for the scalar rows or for those of matrices.
func (w *writer) coefficients(linear, constant string, ofMatrices bool) {
	w.counted(linear, func(line func() bool) {
		for j := range w.p.C {
			rows, values := w.p.A.Column(j)
			for k, i := range rows {
				if at := w.places[i]; (at.matrix >= 0) == ofMatrices && line() {
					w.coordinate(at, -values[k], j)
				}
			}
		}
	})
	w.counted(constant, func(line func() bool) {
		for i, value := range w.p.B {
			if at := w.places[i]; value != 0 && (at.matrix >= 0) == ofMatrices && line() {
				w.coordinate(at, value)
			}
		}
	})
}

func (w *writer) coordinate(at place, value float64, variable ...int) {
	if at.matrix < 0 {
		w.Ints(int(at.index)).Ints(variable...).Float(value).End()
		return
	}
	i, j, value := assemble.Unpacked(int(at.index), value)
	w.Ints(int(at.matrix)).Ints(variable...).Ints(i, j).Float(value).End()
}

// counted writes a section unless it is empty. It runs body twice: to count the
// lines, with line returning false, and then to write them.
func (w *writer) counted(keyword string, body func(line func() bool)) {
	count := 0
	if body(func() bool { count++; return false }); count > 0 {
		w.section(keyword, count)
		body(func() bool { return true })
	}
}

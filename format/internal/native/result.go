package native

import (
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/jsontree"
	"github.com/dikin-solver/dikin/format/internal/text"
)

// Assignment is the result for a quadratic assignment instance.
type Assignment struct {
	Status                               conic.Status
	LowerBound, IntegerBound, UpperBound float64
	Permutation                          []int
	ProvedOptimal                        bool
	Iterations                           int
	Elapsed                              time.Duration
	Method                               string
}

// figure is a number of a result, which is NaN if the file does not give it.
type figure struct {
	key   string
	value *float64
}

func solutionFigures(s *conic.Solution) []figure {
	return []figure{
		{"objective", &s.Objective}, {"dual_objective", &s.DualObjective},
		{"primal_residual", &s.PrimalResidual}, {"dual_residual", &s.DualResidual}, {"gap", &s.Gap},
	}
}

func (a *Assignment) figures() []figure {
	return []figure{{"lower_bound", &a.LowerBound}, {"integer_bound", &a.IntegerBound}, {"upper_bound", &a.UpperBound}}
}

// summary is what both kinds of result have.
type summary struct {
	status     *conic.Status
	figures    []figure
	iterations *int
	elapsed    *time.Duration
	method     *string
}

// ReadResult reads a solution file, and returns the one of the two it holds.
func ReadResult(f *text.File) (s *conic.Solution, a *Assignment, err error) {
	d, root, err := open(f, resultFormat, resultVersion)
	if err != nil {
		return nil, nil, err
	}
	switch kind := d.Keyword(root, "kind"); kind {
	case "conic":
		s = readSolution(d, root)
	case "qap":
		a = readAssignment(d, root)
	default:
		d.Failf(root.Member("kind"), `"kind" is "conic" or "qap", not %s`, text.Quote([]byte(kind)))
	}
	if d.Close(root); d.Err != nil {
		return nil, nil, d.Err
	}
	return s, a, nil
}

func readSolution(d *jsontree.Decoder, root *jsontree.Value) *conic.Solution {
	s := new(conic.Solution)
	summary{&s.Status, solutionFigures(s), &s.Iterations, &s.Elapsed, &s.Method}.read(d, root)
	vector := func(key string) []float64 {
		if !root.Has(key) {
			return nil
		}
		return d.Floats(root, key)
	}
	s.X, s.S, s.Z = vector("x"), vector("s"), vector("z")
	return s
}

func readAssignment(d *jsontree.Decoder, root *jsontree.Value) *Assignment {
	a := new(Assignment)
	summary{&a.Status, a.figures(), &a.Iterations, &a.Elapsed, &a.Method}.read(d, root)
	a.ProvedOptimal = root.Has("proved_optimal") && d.Bool(root, "proved_optimal")
	for _, p := range d.Whole(root, "permutation", 1, text.MaxIndex) {
		a.Permutation = append(a.Permutation, int(p)-1)
	}
	return a
}

func (s summary) read(d *jsontree.Decoder, root *jsontree.Value) {
	if status := []byte(d.Keyword(root, "status")); s.status.UnmarshalText(status) != nil {
		d.Failf(root.Member("status"), "%s is not a status", text.Quote(status))
	}
	for _, f := range s.figures {
		if *f.value = math.NaN(); root.Has(f.key) {
			*f.value = d.Float(root, f.key)
		}
	}
	if root.Has("iterations") {
		*s.iterations = d.Count(root, "iterations")
	}
	if root.Has("seconds") {
		if seconds := d.Float(root, "seconds"); seconds > 0 {
			*s.elapsed = time.Duration(math.Round(min(seconds*float64(time.Second), 1<<62)))
		}
	}
	if root.Has("method") {
		*s.method = d.String(root, "method")
	}
}

// write begins a solution file.
func (s summary) write(w io.Writer, kind string) encoder {
	e := begin(w, resultFormat, resultVersion)
	e.key("kind").string(kind)
	e.key("status").string(s.status.String())
	for _, f := range s.figures {
		e.key(f.key).number(*f.value)
	}
	e.key("iterations").Ints(*s.iterations)
	e.key("seconds").number(s.elapsed.Seconds())
	e.key("method").string(*s.method)
	return e
}

// WriteSolution writes a solution, a certificate or a best iterate.
func WriteSolution(w io.Writer, s *conic.Solution) error {
	e := summary{&s.Status, solutionFigures(s), &s.Iterations, &s.Elapsed, &s.Method}.write(w, "conic")
	e.key("x").numbers(s.X)
	e.key("s").numbers(s.S)
	e.key("z").numbers(s.Z)
	return e.end()
}

// WriteAssignment writes a, with its permutation counted from 1.
func WriteAssignment(w io.Writer, a *Assignment) error {
	e := summary{&a.Status, a.figures(), &a.Iterations, &a.Elapsed, &a.Method}.write(w, "qap")
	e.key("proved_optimal").Raw(strconv.FormatBool(a.ProvedOptimal))
	writeArray(e.key("permutation"), slices.Values(a.Permutation), func(p int) { e.Ints(p + 1) })
	return e.end()
}

package mps

import (
	"bytes"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/format/internal/text"
)

// column is a variable with its bounds.
type column struct {
	interval
	// given has a bit for each type of bound that the file has set.
	given uint16
}

func (r *reader) columnLine(words [][]byte) error {
	if len(words) == 3 && text.Is(bytes.Trim(words[1], `'"`), "MARKER") && !text.IsNumber(words[2]) {
		return r.marker(bytes.Trim(words[2], `'"`))
	}
	if words = r.uncommented(words); len(words) == 0 {
		return r.shapeError("a column, a row and a number")
	}
	var space [2]rowValue
	pairs, err := r.pairs(words[1:], space[:0], false)
	if err != nil {
		return err
	}
	if name := words[0]; len(r.columns) == 0 || !bytes.Equal(name, r.columnNames.name(r.current)) {
		if r.current = r.columnNames.find(name); r.current < 0 {
			if r.current, err = r.declare(&r.columnNames, name); err != nil {
				return err
			}
			r.columns = append(r.columns, column{interval: interval{upper: math.Inf(1)}})
			if !r.marked && (name[0] == '*' || name[0] == '#') {
				r.marked = true
				r.WarnAt(r.Line, "%s is taken for a column; to make the line a comment, begin it with *", text.Quote(name))
			}
		}
		if r.integer {
			err = r.Discrete("the variable %s is integer", text.Quote(name))
		}
	}
	for k := 0; k < len(pairs) && err == nil; k++ {
		err = r.a.Add(pairs[k].row, r.current, pairs[k].value)
	}
	return err
}

func (r *reader) marker(kind []byte) error {
	if r.integer = text.Is(kind, "INTORG"); !r.integer && !text.Is(kind, "INTEND") {
		return r.Errorf("a marker is INTORG or INTEND, not %s", text.Quote(kind))
	}
	return nil
}

// The types of bound. Those from boundFree on need no number.
const (
	boundUpper = iota
	boundLower
	boundFixed
	boundIntegerUpper
	boundIntegerLower
	boundSemicontinuous
	boundSemiInteger
	boundFree
	boundMinus
	boundPlus
	boundBinary
)

var boundNames = [...]string{"UP", "LO", "FX", "UI", "LI", "SC", "SI", "FR", "MI", "PL", "BV"}

// The types that set the lower bound, and those that also allow 0.
const (
	setsLower  = 1<<boundLower | 1<<boundFixed | 1<<boundIntegerLower | 1<<boundFree | 1<<boundMinus | 1<<boundBinary
	allowsZero = 1<<boundSemicontinuous | 1<<boundSemiInteger
)

// boundLine reads "type set column value", where the set may be missing, and
// the value too if the type needs none.
func (r *reader) boundLine(words [][]byte) error {
	const shape = "a type, a set, a column and, for most types, a number"
	if len(words) < 2 || len(words) > 4 {
		return r.shapeError(shape)
	}
	kind := slices.IndexFunc(boundNames[:], func(name string) bool { return text.Is(words[0], name) })
	if kind < 0 {
		return r.Errorf("%s is not a type of bound", text.Quote(words[0]))
	}
	words = words[1:]
	var set []byte
	if len(words) == 3 || len(words) == 2 && r.beginsWithSet(kind, words) {
		set, words = words[0], words[1:]
	}
	if kind < boundFree && len(words) == 1 {
		return r.shapeError(shape)
	}
	j, err := r.findColumn(words[0])
	if err != nil {
		return err
	}
	value := 0.0
	if len(words) == 2 {
		if value, err = r.Extended(words[1]); err != nil {
			return unfitError{err}
		}
	}
	if !r.inSet(set) {
		return nil
	}
	return r.bound(j, kind, value)
}

// beginsWithSet tells "set column" from "column value".
func (r *reader) beginsWithSet(kind int, words [][]byte) bool {
	if kind < boundFree {
		return !text.IsNumber(words[1]) && r.columnNames.find(words[1]) >= 0
	}
	return !text.IsNumber(words[1]) || r.columnNames.find(words[1]) >= 0
}

func (r *reader) bound(j, kind int, value float64) error {
	c, name := &r.columns[j], r.columnNames.name(j)
	before := c.interval
	switch kind {
	case boundUpper, boundIntegerUpper, boundSemicontinuous, boundSemiInteger:
		c.upper = value
	case boundLower, boundIntegerLower:
		c.lower = value
	case boundFixed:
		c.lower, c.upper = value, value
	case boundFree:
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case boundMinus:
		c.lower = math.Inf(-1)
	case boundPlus:
		c.upper = math.Inf(1)
	case boundBinary:
		c.lower, c.upper = 0, 1
	}
	if c.given&(1<<kind) != 0 && c.interval != before {
		return r.Errorf("duplicate bound: the column %s has another of type %s already", text.Quote(name), boundNames[kind])
	}
	c.given, c.line = c.given|1<<kind, r.Line
	switch kind {
	case boundIntegerUpper, boundIntegerLower, boundBinary, boundSemiInteger:
		return r.Discrete("the variable %s is integer", text.Quote(name))
	case boundSemicontinuous:
		return r.Discrete("the variable %s is semi-continuous, which needs an integer one", text.Quote(name))
	}
	return nil
}

// bounds returns the values that column j may take.
func (r *reader) bounds(j int) interval {
	c := r.columns[j]
	if c.upper < 0 && c.given&setsLower == 0 {
		c.lower = math.Inf(-1)
		if !r.freedBelow {
			r.freedBelow = true
			r.WarnAt(c.line, "the column %s has a negative upper bound and no lower one; each such column is unbounded below",
				text.Quote(r.columnNames.name(j)))
		}
	}
	if c.given&allowsZero != 0 {
		c.lower, c.upper = min(c.lower, 0), max(c.upper, 0)
	}
	return c.interval
}

package jsontree

import (
	"math"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin/format/internal/text"
)

type kind int

const (
	number kind = iota // null is a NaN
	boolean
	str
	array
	object
)

var kindNames = [...]string{"a number", "true or false", "a string", "an array", "an object"}

// Value is a node of the tree.
type Value struct {
	// Line is where the value begins.
	Line int
	// Tight says that a digit follows a comma of the array with no space, as it
	// would follow a decimal comma.
	Tight bool

	kind     kind
	taken    bool
	key      string
	number   float64
	text     string
	numbers  []float64
	children []*Value
}

// Decoder takes members out of objects by their keys. It keeps the first
// error, and gives zero values after it.
type Decoder struct {
	File *text.File
	Err  error
}

// Failf records an error at the line of v.
func (d *Decoder) Failf(v *Value, format string, args ...any) {
	if d.Err == nil {
		d.Err = d.File.ErrorAt(v.Line, format, args...)
	}
}

// Member returns the first member of v with the key, in any case, or nil.
func (v *Value) Member(key string) *Value {
	if i := slices.IndexFunc(v.children, func(c *Value) bool { return strings.EqualFold(c.key, key) }); i >= 0 {
		return v.children[i]
	}
	return nil
}

// Has reports whether v has a member with the key.
func (v *Value) Has(key string) bool { return v.Member(key) != nil }

func (d *Decoder) take(v *Value, key string, want kind) *Value {
	switch m := v.Member(key); {
	case m == nil:
		d.Failf(v, "the object has no %q", key)
	case m.kind != want:
		d.Failf(m, "%q must be %s", key, kindNames[want])
	case d.Err == nil:
		m.taken = true
		return m
	}
	return new(Value)
}

// Close fails if v has a member that was not taken, since a misspelt key would
// otherwise change the problem in silence.
func (d *Decoder) Close(v *Value) {
	for _, m := range v.children {
		switch {
		case m.taken || d.Err != nil:
		case v.Member(m.key) != m:
			d.Failf(m, "the key %s appears twice", text.Quote([]byte(m.key)))
		default:
			d.Failf(m, "the key %s is unknown here", text.Quote([]byte(m.key)))
		}
	}
}

// Object returns a member that is an object.
func (d *Decoder) Object(v *Value, key string) *Value { return d.take(v, key, object) }

// String returns a member that is a string.
func (d *Decoder) String(v *Value, key string) string { return d.take(v, key, str).text }

// Keyword returns in lower case a member that is a string.
func (d *Decoder) Keyword(v *Value, key string) string { return strings.ToLower(d.String(v, key)) }

// Bool returns a member that is true or false.
func (d *Decoder) Bool(v *Value, key string) bool { return d.take(v, key, boolean).number != 0 }

// Float returns a member that is a number, or NaN for null.
func (d *Decoder) Float(v *Value, key string) float64 { return d.take(v, key, number).number }

// Count returns a member that is a whole number from 0 to text.MaxIndex.
func (d *Decoder) Count(v *Value, key string) int {
	m := d.take(v, key, number)
	if !isWithin(m.number, 0, text.MaxIndex) {
		d.Failf(m, "%q must be a whole number from 0 to %d", key, text.MaxIndex)
		return 0
	}
	return int(m.number)
}

// Floats returns a member that is an array of numbers, with NaN for null.
func (d *Decoder) Floats(v *Value, key string) []float64 {
	m := d.take(v, key, array)
	if len(m.children) > 0 {
		d.Failf(m.children[0], "%q must hold only numbers", key)
	}
	return m.numbers
}

// Finite is Floats with no null.
func (d *Decoder) Finite(v *Value, key string) []float64 {
	numbers := d.Floats(v, key)
	if k := slices.IndexFunc(numbers, math.IsNaN); k >= 0 {
		d.Failf(v.Member(key), "%q has null, not a number, at position %d", key, k)
	}
	return numbers
}

// Whole is Floats with only whole numbers from low to high.
func (d *Decoder) Whole(v *Value, key string, low, high int) []float64 {
	numbers := d.Floats(v, key)
	if k := slices.IndexFunc(numbers, func(x float64) bool { return !isWithin(x, low, high) }); k >= 0 {
		d.Failf(v.Member(key), "%q has %v at position %d, not a whole number from %d to %d", key, numbers[k], k, low, high)
	}
	return numbers
}

// Objects returns a member that is an array of objects.
func (d *Decoder) Objects(v *Value, key string) []*Value {
	m := d.take(v, key, array)
	if len(m.numbers) > 0 || slices.ContainsFunc(m.children, func(c *Value) bool { return c.kind != object }) {
		d.Failf(m, "%q must hold only objects", key)
		return nil
	}
	return m.children
}

func isWithin(x float64, low, high int) bool {
	return x == math.Trunc(x) && float64(low) <= x && x <= float64(high)
}

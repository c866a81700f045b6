// Package jsontree parses JSON into a tree that keeps the line of each value,
// stores an array of numbers as a []float64, and stays within a memory limit.
// Package encoding/json does none of the three.
package jsontree

import (
	"errors"
	"io"
	"slices"

	"github.com/dikin-solver/dikin/format/internal/text"
)

// MaxDepth bounds the nesting of arrays and objects.
const MaxDepth = 32

// valueBytes is what a node of the tree costs, with the pointers to it.
const valueBytes = 144

type parser struct {
	*text.File
	// next is the first byte that is not consumed, or 0 once err is set.
	next byte
	err  error
	word []byte
}

// Parse reads a file that holds one JSON object.
func Parse(f *text.File) (*Value, error) {
	p := &parser{File: f}
	f.Line = 1
	p.advance()
	if p.skipSpace(); errors.Is(p.err, io.EOF) {
		return nil, f.ErrorAt(0, "the file is empty")
	}
	if p.skipTitle(); p.next != '{' {
		return nil, p.unexpected("a JSON object")
	}
	root := new(Value)
	if err := p.value(root, 1); err != nil {
		return nil, err
	}
	if p.skipSpace(); !errors.Is(p.err, io.EOF) {
		return nil, p.unexpected("the end of the file")
	}
	return root, nil
}

func (p *parser) value(v *Value, depth int) (err error) {
	if depth > MaxDepth {
		return p.Errorf("the JSON is nested deeper than the limit of %d levels", MaxDepth)
	}
	p.skipSpace()
	v.Line = p.Line
	switch {
	case p.accept('{'):
		v.kind = object
		return p.list('}', func() error { return p.member(v, depth) })
	case p.accept('['):
		v.kind = array
		var full [][]float64
		if err = p.list(']', func() error { return p.element(v, &full, depth) }); err == nil && full != nil {
			v.numbers = slices.Concat(append(full, v.numbers)...)
		}
	case p.accept('"'):
		v.kind = str
		v.text, err = p.restOfString()
	default:
		v.kind, v.number, err = p.scalar()
	}
	return err
}

// list reads items parted by commas up to the closing bracket.
func (p *parser) list(closing byte, item func() error) error {
	for first := true; !p.accept(closing); first = false {
		if !first && !p.accept(',') {
			return p.unexpected("a comma or " + string(closing))
		}
		if err := item(); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) member(v *Value, depth int) error {
	if !p.accept('"') {
		if p.next-'0' <= 9 {
			return p.Errorf("expected a key after the comma, not a digit; write decimals with a point")
		}
		return p.unexpected("a key in double quotes")
	}
	key, err := p.restOfString()
	if err != nil {
		return err
	}
	if !p.accept(':') {
		return p.unexpected("a colon")
	}
	return p.child(v, key, depth)
}

func (p *parser) child(v *Value, key string, depth int) error {
	if err := p.Hold(valueBytes); err != nil {
		return err
	}
	child := &Value{key: key}
	v.children = append(v.children, child)
	return p.value(child, depth+1)
}

// element reads a number or null into v.numbers, and anything else as a child.
// Chunks of numbers move to full as they fill, so that each is copied once.
func (p *parser) element(v *Value, full *[][]float64, depth int) error {
	v.Tight = v.Tight || len(v.numbers) > 0 && p.next-'0' <= 9
	if p.skipSpace(); p.next == '{' || p.next == '[' || p.next == '"' || p.next|0x20 == 't' || p.next|0x20 == 'f' {
		return p.child(v, "", depth)
	}
	_, x, err := p.scalar()
	if size := len(v.numbers); err == nil && size == cap(v.numbers) {
		if size > 0 {
			*full = append(*full, v.numbers)
		}
		size = min(2*size+4, 1<<16)
		v.numbers, err = make([]float64, 0, size), p.Hold(8*size)
	}
	v.numbers = append(v.numbers, x)
	return err
}

// Package qaplib reads quadratic assignment instances in the format of QAPLIB.
package qaplib

import (
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/format/internal/text"
)

// maxOrder keeps the 2n² entries within text.MaxIndex.
const maxOrder = 1<<15 - 1

// maxSurplus is how far the numbers after the matrices are counted.
const maxSurplus = 1 << 20

// Read reads n and two matrices of order n. A second number that is alone with
// n on its line is the optimum. It is never taken for an entry, since a file
// that had lost its last number would then pass.
func Read(f *text.File) (a, b *mat.Dense, err error) {
	s := text.NewScanner(f, text.Syntax{Comments: `"*#%`})
	if s.Next() && (!text.IsNumber(s.PeekWord()) || hasProse(s)) {
		s.SkipTitle()
	}
	word := s.NextWord()
	if word == nil {
		return nil, nil, s.CutShort("before the size n")
	}
	n, err := s.Int(word, "the size n", 1, maxOrder)
	if err != nil {
		return nil, nil, err
	}
	need, header := 2*n*n, s.Line
	if err := s.Reserve(int64(need), 24); err != nil {
		return nil, nil, err
	}
	var values []float64
	count, besideN := 0, 0
	for word := s.NextWord(); word != nil; word = s.NextWord() {
		value, err := s.Float(word)
		if err != nil {
			return nil, nil, err
		}
		switch count++; {
		case count <= need+1:
			err = text.Append(f, &values, value)
		case count-need > maxSurplus:
			err = s.Errorf("two matrices of order %d need %d numbers, but the file has %d and more", n, need, count)
		}
		if err != nil {
			return nil, nil, err
		}
		if s.Line == header {
			besideN++
		}
	}
	if err := s.End(); err != nil {
		return nil, nil, err
	}
	after := "n"
	if besideN == 1 && (n > 1 || count > need) {
		values, count, after = values[1:], count-1, "n and the optimum"
	}
	if count != need {
		return nil, nil, s.Errorf("two matrices of order %d need %d numbers, but the file has %d after %s", n, need, count, after)
	}
	return mat.NewDense(n, n, values[:n*n:n*n]), mat.NewDense(n, n, values[n*n:]), nil
}

// hasProse reports whether the second word of the line begins with a letter, as
// in the title "12 facilities".
func hasProse(s *text.Scanner) bool {
	defer s.Rewind()
	s.Word()
	first, _ := utf8.DecodeRune(s.Word())
	return unicode.IsLetter(first)
}

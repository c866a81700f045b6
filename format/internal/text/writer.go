package text

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// Writer writes lines of words. It keeps the first error for Flush.
type Writer struct {
	*bufio.Writer
	// begun says that the next word needs a space before it.
	begun bool
}

// NewWriter returns a buffered writer on w.
func NewWriter(w io.Writer) *Writer { return &Writer{Writer: bufio.NewWriterSize(w, bufferSize)} }

// Raw writes s as it is. The next word follows it without a space.
func (w *Writer) Raw(s string) *Writer {
	_, _ = w.WriteString(s)
	w.begun = false
	return w
}

// Word writes a word.
func (w *Writer) Word(s string) *Writer { return w.put(append(w.start(), s...)) }

// Ints writes each number as a word.
func (w *Writer) Ints(numbers ...int) *Writer {
	for _, n := range numbers {
		w.put(strconv.AppendInt(w.start(), int64(n), 10))
	}
	return w
}

// Float writes the shortest word that reads back as v, and 0 for −0.
func (w *Writer) Float(v float64) *Writer {
	if v == 0 {
		v = 0
	}
	return w.put(strconv.AppendFloat(w.start(), v, 'g', -1, 64))
}

// End ends the line.
func (w *Writer) End() { w.Raw("\n") }

func (w *Writer) start() []byte {
	if w.begun {
		return append(w.AvailableBuffer(), ' ')
	}
	return w.AvailableBuffer()
}

func (w *Writer) put(word []byte) *Writer {
	_, _ = w.Write(word)
	w.begun = true
	return w
}

// OneLine returns a name with a space for each character that is not
// printable, so that it cannot break out of its line.
func OneLine(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, name))
}

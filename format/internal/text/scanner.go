package text

import (
	"errors"
	"io"
	"strings"
)

// Syntax is what a format counts as space and as a comment.
type Syntax struct {
	// Separators part words, as white space does.
	Separators string
	// Comments holds the characters that begin a comment at the start of a word.
	Comments string
	// Margin, unless it is 0, begins a comment in the first column only.
	Margin byte
}

// The classes of a byte.
const (
	letter = iota
	comment
	space
)

// Scanner splits a file into lines, and a line into words. Lines may end in
// LF, CR LF or CR. The slices that it returns last until the next line is read.
type Scanner struct {
	*File
	// OnComment, if set, sees each line that holds only a comment, and may end
	// the reading with an error.
	OnComment func(comment []byte) error

	class      [256]uint8
	margin     byte
	buffer     []byte
	unread     []byte // the part of buffer after the current line
	line, rest []byte
	afterCR    bool
	inputErr   error // why there is no more to buffer
	err        error
}

// NewScanner returns a scanner that stands before the first line.
func NewScanner(f *File, syntax Syntax) *Scanner {
	s := &Scanner{File: f, margin: syntax.Margin, buffer: make([]byte, bufferSize)}
	// Ctrl-Z ends the files of some DOS programs.
	for _, c := range []byte(" \t\v\f\x1a" + syntax.Separators) {
		s.class[c] = space
	}
	for _, c := range []byte(syntax.Comments) {
		s.class[c] = comment
	}
	return s
}

// Next moves to the next line that has a word. It returns false at the end of
// the file or on an error, which Err then gives.
func (s *Scanner) Next() bool {
	for idle := 0; s.err == nil && s.readLine(); {
		if s.More() && s.line[0] != s.margin {
			return true
		}
		if len(s.rest) > 0 && s.OnComment != nil {
			s.err = s.OnComment(s.rest)
		}
		if idle += len(s.line) + 1; idle > MaxIdle {
			s.err = s.Errorf("blank lines and comments run on past the limit of %d MiB", MaxIdle>>20)
		}
	}
	s.line, s.rest = nil, nil
	return false
}

// Err returns the error that stopped Next, or nil at the end of the file.
func (s *Scanner) Err() error { return s.err }

// CutShort returns the error for a Next that failed where more had to follow.
// The arguments complete the sentence "the file ends ...".
func (s *Scanner) CutShort(format string, args ...any) error {
	switch {
	case s.err != nil:
		return s.err
	case s.Line == 0:
		return s.Errorf("the file is empty")
	}
	return s.Errorf("the file ends "+format+"; is it cut short?", args...)
}

// Text returns the whole of the current line.
func (s *Scanner) Text() []byte { return s.line }

// More reports whether the line has another word.
func (s *Scanner) More() bool {
	for i, c := range s.rest {
		if class := s.class[c]; class != space {
			s.rest = s.rest[i:]
			return class == letter
		}
	}
	s.rest = nil
	return false
}

// Word returns the next word of the line, or nil if there is none.
func (s *Scanner) Word() []byte {
	word := s.PeekWord()
	s.rest = s.rest[len(word):]
	return word
}

// PeekWord returns what Word would, and leaves it to be read.
func (s *Scanner) PeekWord() []byte {
	if !s.More() {
		return nil
	}
	for i, c := range s.rest {
		if s.class[c] == space {
			return s.rest[:i]
		}
	}
	return s.rest
}

// Words reads words of the line into dst until either runs out, and returns
// the part of dst that it filled.
func (s *Scanner) Words(dst [][]byte) [][]byte {
	for i := range dst {
		if dst[i] = s.Word(); dst[i] == nil {
			return dst[:i]
		}
	}
	return dst
}

// NextWord returns the next word on this line or a later one, or nil where
// Next would return false.
func (s *Scanner) NextWord() []byte {
	if !s.More() && !s.Next() {
		return nil
	}
	return s.Word()
}

// Rewind returns to the start of the line.
func (s *Scanner) Rewind() { s.rest = s.line }

// SkipLine drops the rest of the line.
func (s *Scanner) SkipLine() { s.rest = nil }

// SkipTitle drops the current line as a title that has no comment mark.
func (s *Scanner) SkipTitle() {
	s.WarnAt(s.Line, "%s is taken for a title", Quote(s.line))
	s.SkipLine()
}

func (s *Scanner) readLine() bool {
	if s.afterCR && (len(s.unread) > 0 || s.fill()) && s.unread[0] == '\n' {
		s.unread = s.unread[1:]
	}
	for seen := 0; ; {
		for i, c := range s.unread[seen:] {
			switch {
			case c > '\r':
			case c == '\n' || c == '\r':
				s.take(seen+i, 1)
				s.afterCR = c == '\r'
				return true
			case c == 0:
				s.err = s.ErrorAt(s.Line+1, "a zero byte: this is not a text file")
				return false
			}
		}
		if seen = len(s.unread); s.fill() {
			continue
		}
		if !errors.Is(s.inputErr, io.EOF) {
			s.err = s.ErrorAt(s.Line+1, "%w", s.inputErr)
		} else if seen > 0 {
			s.take(seen, 0)
			return true
		}
		return false
	}
}

// take makes the next length bytes the current line.
func (s *Scanner) take(length, ending int) {
	s.line, s.unread = s.unread[:length], s.unread[length+ending:]
	s.rest = s.line
	s.Line++
}

// fill reads more input behind the unread bytes, and reports whether any came.
func (s *Scanner) fill() bool {
	kept := len(s.unread)
	if s.inputErr == nil && kept > MaxLine {
		s.inputErr = errLongLine
	}
	if s.inputErr != nil {
		return false
	}
	if kept == len(s.buffer) {
		s.buffer = make([]byte, min(4*kept+4, MaxLine+1))
	}
	if kept > 0 && &s.unread[0] != &s.buffer[0] {
		copy(s.buffer, s.unread)
	}
	n, err := io.ReadAtLeast(s.File, s.buffer[kept:], 1)
	s.unread, s.inputErr = s.buffer[:kept+n], err
	return n > 0
}

var errLongLine = errors.New("the line is longer than the limit of 64 MiB")

// Is reports whether word is the keyword in any mixture of cases.
func Is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && strings.EqualFold(string(word), keyword)
}

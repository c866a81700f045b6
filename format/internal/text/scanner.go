package text

import "strings"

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
	idle       int   // the bytes of the current run of lines that say nothing
	ignored    bool  // the current line belongs to that run
	unended    bool  // the last line has no line end
	openLine   int   // that line, if it ends in a number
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
	if !s.ignored {
		s.idle = 0
	}
	for s.err == nil && s.readLine() {
		if s.More() && s.line[0] != s.margin {
			if s.ignored = false; s.unended && strings.IndexByte("0123456789.", s.line[len(s.line)-1]) >= 0 {
				s.openLine = s.Line
			}
			return true
		}
		if len(s.rest) > 0 && s.OnComment != nil {
			s.err = s.OnComment(s.rest)
		}
		s.Ignore()
	}
	s.line, s.rest = nil, nil
	return false
}

// Ignore counts the current line as a comment, towards the limit on a run of them.
func (s *Scanner) Ignore() {
	s.ignored = true
	if s.idle += len(s.line) + 1; s.idle > MaxIdle {
		s.err = s.Errorf("blank lines and comments run on past the limit of %d MiB", MaxIdle>>20)
	}
}

// End is Err for a format that has no end mark. It warns of the one cut within a
// line that leaves the line valid: that within the last number.
func (s *Scanner) End() error {
	if s.err == nil && s.openLine > 0 {
		s.WarnAt(s.openLine, "the file ends in a number with no line end after it; is it cut short?")
	}
	return s.err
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

// Is reports whether word is the keyword in any mixture of cases.
func Is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && strings.EqualFold(string(word), keyword)
}

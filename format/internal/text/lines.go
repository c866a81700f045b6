package text

import (
	"errors"
	"io"
)

// readLine moves to the next line, whatever it holds.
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
		if s.err != nil {
			return false
		}
		if !errors.Is(s.inputErr, io.EOF) {
			s.err = s.ErrorAt(s.Line+1, "%w", s.inputErr)
		} else if seen > 0 {
			s.take(seen, 0)
			s.unended = true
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
		size := min(4*kept+4, MaxLine+1)
		if s.err = s.Keep(size); s.err != nil {
			return false
		}
		s.buffer = make([]byte, size)
	}
	if kept > 0 && &s.unread[0] != &s.buffer[0] {
		copy(s.buffer, s.unread)
	}
	n, err := io.ReadAtLeast(s.File, s.buffer[kept:], 1)
	s.unread, s.inputErr = s.buffer[:kept+n], err
	return n > 0
}

var errLongLine = errors.New("the line is longer than the limit of 64 MiB")

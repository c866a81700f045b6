package jsontree

import (
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/dikin-solver/dikin/format/internal/text"
)

func (p *parser) advance() {
	if p.err != nil {
		return
	}
	previous := p.next
	if p.next, p.err = p.ReadByte(); p.err == nil && (previous == '\n' || previous == '\r' && p.next != '\n') {
		p.Line++
	}
}

// skipSpace also skips comments, from # or // to the end of the line.
func (p *parser) skipSpace() {
	if p.next <= '#' && p.next != '"' || p.next == '/' {
		p.skip(false)
	}
}

// skipTitle drops a first line that begins no JSON, if an object follows it.
func (p *parser) skipTitle() {
	if line := p.Line; p.next != '{' && p.next != '[' {
		if p.skip(true); p.next == '{' {
			p.WarnAt(line, "the line is taken for a title")
		}
	}
}

// skip moves past space and comments, from within a comment or not.
func (p *parser) skip(inComment bool) {
	for idle := 0; p.next != 0; idle++ {
		switch c := p.next; {
		case c == '\n' || c == '\r':
			inComment = false
		case inComment || c == ' ' || c == '\t' || c == 0x1a:
		case c == '#' || c == '/' && p.follows('/'):
			inComment = true
		default:
			return
		}
		if p.advance(); idle > text.MaxIdle {
			p.next, p.err = 0, errors.New("white space and comments run on past the limit of 16 MiB")
		}
	}
}

// follows reports whether c comes after the next byte.
func (p *parser) follows(c byte) bool {
	after, _ := p.Peek(1) // The error recurs when reading reaches it.
	return len(after) == 1 && after[0] == c
}

// accept consumes c if it comes next after white space.
func (p *parser) accept(c byte) bool {
	if p.skipSpace(); p.next != c {
		return false
	}
	p.advance()
	return true
}

func (p *parser) unexpected(want string) error {
	switch {
	case errors.Is(p.err, io.EOF):
		return p.Errorf("the file ends before %s; is it cut short?", want)
	case p.err != nil:
		return p.Errorf("%w", p.err)
	}
	return p.Errorf("expected %s, not %s", want, text.Quote([]byte{p.next}))
}

// scalar reads a number, a Boolean as 0 or 1, or null as NaN.
func (p *parser) scalar() (kind, float64, error) {
	const longest = 2000
	for p.word = p.word[:0]; isWordByte(p.next); p.advance() {
		if p.word = append(p.word, p.next); len(p.word) > longest {
			return 0, 0, p.Errorf("the number is longer than the limit of %d characters", longest)
		}
	}
	switch {
	case len(p.word) == 0:
		return 0, 0, p.unexpected("a value")
	case text.Is(p.word, "null"):
		return number, math.NaN(), nil
	case text.Is(p.word, "true"):
		return boolean, 1, nil
	case text.Is(p.word, "false"):
		return boolean, 0, nil
	}
	x, err := p.Float(p.word)
	return number, x, err
}

func isWordByte(c byte) bool {
	return c-'0' <= 9 || c == '.' || c == '-' || c == '+' || (c|0x20)-'a' < 26
}

// restOfString reads a string after its opening quote.
func (p *parser) restOfString() (string, error) {
	const longest = 1 << 20
	p.word = append(p.word[:0], '"')
	hasEscape := false
	for escaped := false; p.next != '"' || escaped; p.advance() {
		if p.next < ' ' && p.next != '\t' {
			return "", p.unexpected("the closing quote")
		}
		escaped = !escaped && p.next == '\\'
		hasEscape = hasEscape || escaped
		if p.word = append(p.word, p.next); len(p.word) > longest {
			return "", p.Errorf("the string is longer than the limit of 1 MiB")
		}
	}
	p.advance()
	s := string(p.word[1:])
	if hasEscape {
		// A bad escape leaves s as written: in Shift JIS it is half a character.
		_ = json.Unmarshal(append(p.word, '"'), &s)
	}
	return s, p.Hold(len(s))
}

package text

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// scan lists each word with its line.
func scan(t *testing.T, r io.Reader) string {
	t.Helper()
	f, err := Open(r, "test", Options{})
	if err != nil {
		t.Fatal(err)
	}
	var out []string
	s := NewScanner(f, Syntax{Separators: ",", Comments: "#", Margin: '*'})
	for word := s.NextWord(); word != nil; word = s.NextWord() {
		out = append(out, fmt.Sprintf("%d:%s", s.Line, word))
	}
	if s.Err() != nil {
		return s.Err().Error()
	}
	return strings.Join(out, " ")
}

func TestScanner(t *testing.T) {
	long := strings.Repeat("x", 3*bufferSize)
	for _, test := range []struct{ in, want string }{
		{"a b\r\n\r\nc\rd\n\ne", "1:a 1:b 3:c 4:d 6:e"},
		{"* no\n * yes\na,b#c # no\n\x1a", "2:* 2:yes 3:a 3:b#c"},
		{"a\n" + long + " b\nc\n", "1:a 2:" + long + " 2:b 3:c"},
		{strings.Repeat(" ", bufferSize-1) + "\r\na", "2:a"},
		{"\xff\xfea\x00\x3d\xd8\x00\xde \x00\x3d\xd8b\x00", "1:a😀 1:\ufffdb"},
		{"\xff\xfea\x00\n\x00b", "test: line 2: the file is cut short in the middle of a character"},
		{"first\nsec\x00ond", "test: line 2: a zero byte: this is not a text file"},
	} {
		for _, r := range []io.Reader{strings.NewReader(test.in), iotest.OneByteReader(strings.NewReader(test.in))} {
			if got := scan(t, r); got != test.want {
				t.Errorf("%.40q gives %.80q, want %.80q", test.in, got, test.want)
			}
		}
	}
}

func TestScannerReportsAFailedRead(t *testing.T) {
	got := scan(t, io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(io.ErrClosedPipe)))
	if want := "test: line 2: " + io.ErrClosedPipe.Error(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

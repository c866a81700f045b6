package format

import (
	"bytes"
	"io"
	"path/filepath"
	"strings"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/cbf"
	"github.com/dikin-solver/dikin/format/internal/mps"
	"github.com/dikin-solver/dikin/format/internal/native"
	"github.com/dikin-solver/dikin/format/internal/restate"
	"github.com/dikin-solver/dikin/format/internal/sdpa"
	"github.com/dikin-solver/dikin/format/internal/text"
)

// codec is the reader and the writer of a format.
type codec struct {
	read  func(*text.File) (*conic.Problem, error)
	write func(io.Writer, *restate.Problem) error
}

var (
	sparseSDPA = &codec{sdpa.ReadSparse, sdpa.WriteSparse}
	anySDPA    = &codec{sdpa.Read, sdpa.WriteDense}
	mpsCodec   = &codec{mps.Read, mps.Write}
	cbfCodec   = &codec{cbf.Read, cbf.Write}
	jsonCodec  = &codec{native.ReadProblem, native.WriteProblem}
)

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// byExtension returns the format that path names, or nil, and the base of path
// without the extensions that it knows.
func byExtension(path string) (stem string, format *codec) {
	stem = filepath.Base(path)
	if e := extension(stem); e == ".gz" || e == ".bz2" {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	switch extension(stem) {
	case ".dat-s", ".sdpa":
		format = sparseSDPA
	case ".dat":
		format = anySDPA
	case ".mps", ".qps":
		format = mpsCodec
	case ".cbf":
		format = cbfCodec
	case ".json":
		format = jsonCodec
	default:
		return stem, nil
	}
	return strings.TrimSuffix(stem, filepath.Ext(stem)), format
}

// byContent recognises JSON by its opening, MPS by a line ROWS, CBF by a line
// VER, and otherwise SDPA by a number at its start. A title may come first.
func byContent(f *text.File) (*codec, error) {
	const window = 1 << 20
	head, err := f.Head(window)
	lines, numeric := 0, false
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || bytes.ContainsAny(line[:1], `"*#`) || bytes.HasPrefix(line, []byte("//")):
			continue
		case lines < 2 && opensObject(line):
			return jsonCodec, nil
		case text.Is(line, "ROWS"):
			return mpsCodec, nil
		case text.Is(line, "VER") || len(line) > 3 && text.Is(line[:3], "VER") && line[3] <= ' ':
			return cbfCodec, nil
		case lines < 2 && bytes.ContainsAny(line[:1], "0123456789+({"):
			numeric = true
		}
		if lines++; lines > 16 {
			break
		}
	}
	switch {
	case numeric:
		return anySDPA, nil
	case err != nil:
		return nil, err
	case len(bytes.TrimSpace(head)) == 0 && len(head) < window:
		return nil, f.Errorf("the file is empty")
	}
	return nil, f.Errorf("neither the extension nor the content is that of SDPA, MPS, QPS, CBF or Dikin JSON")
}

// opensObject reports whether a line has a brace and then no number, which would
// make it one of SDPA.
func opensObject(line []byte) bool {
	rest, ok := bytes.CutPrefix(line, []byte("{"))
	rest = bytes.TrimSpace(rest)
	return ok && (len(rest) == 0 || bytes.ContainsAny(rest[:1], `"/#`))
}

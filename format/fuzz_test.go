package format_test

import (
	"bytes"
	"strings"
	"testing"
	"unicode"

	"github.com/dikin-solver/dikin/format"
)

var fuzzOptions = format.Options{Relax: true, MaxMemory: 1e6}

// fuzz runs a reader on changes to sample files. It must not panic, and its
// errors must name the file and be safe to print.
func fuzz(f *testing.F, name string, read func(t *testing.T, data []byte) error, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(sample(f, seed)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := read(t, data); err != nil &&
			(!strings.HasPrefix(err.Error(), name+": ") || strings.ContainsFunc(err.Error(), unicode.IsControl)) {
			t.Errorf("the error is %q", err)
		}
	})
}

// fuzzProblem also asks that what is read is a valid problem, unless its
// numbers have overflowed.
func fuzzProblem(f *testing.F, name string, seeds ...string) {
	fuzz(f, name, func(t *testing.T, data []byte) error {
		p, err := format.Read(bytes.NewReader(data), name, fuzzOptions)
		if err == nil {
			if _, err := p.Canonical(); err != nil && !strings.Contains(err.Error(), "finite") {
				t.Errorf("the problem is invalid: %v", err)
			}
		}
		return err
	}, seeds...)
}

func FuzzSparseSDPA(f *testing.F) { fuzzProblem(f, "a.dat-s", "eigenvalue.dat-s") }
func FuzzDenseSDPA(f *testing.F)  { fuzzProblem(f, "a.dat", "eigenvalue.dat") }
func FuzzMPS(f *testing.F)        { fuzzProblem(f, "a.mps", "blend.qps") }
func FuzzCBF(f *testing.F)        { fuzzProblem(f, "a.cbf", "cones.cbf") }
func FuzzJSON(f *testing.F)       { fuzzProblem(f, "a.json", "problem-v1.json") }

func FuzzAnyFormat(f *testing.F) {
	f.Add([]byte(gzipped(sample(f, "blend.qps"))))
	f.Add([]byte("\xff\xfeV\x00E\x00R\x00\r\x001\x00"))
	fuzzProblem(f, "a", "eigenvalue.dat-s", "constant.cbf.bz2", "problem-v1.json")
}

func FuzzQAPLIB(f *testing.F) {
	fuzz(f, "a", func(_ *testing.T, data []byte) error {
		_, _, err := format.ReadQAPLIB(bytes.NewReader(data), "a", fuzzOptions)
		return err
	}, "triangle.qap")
}

func FuzzResult(f *testing.F) {
	fuzz(f, "a", func(_ *testing.T, data []byte) error {
		_, err := format.ReadResult(bytes.NewReader(data), "a", fuzzOptions)
		return err
	}, "solution-v1.json", "assignment-v1.json")
}

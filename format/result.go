package format

import (
	"fmt"
	"io"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/native"
	"github.com/dikin-solver/dikin/format/internal/text"
)

// Result is what a solution file holds. Exactly one of its fields is set.
type Result struct {
	// Solution may be an optimum, a certificate or a best iterate. The file keeps
	// all of it but Factorisations and FactorTime.
	Solution   *conic.Solution
	Assignment *Assignment
}

// Assignment is the result for a quadratic assignment instance. Its fields are
// those of the same names in qap.Result.
type Assignment struct {
	Status                               conic.Status
	LowerBound, IntegerBound, UpperBound float64
	// Permutation counts from 0 here, and from 1 in the file.
	Permutation   []int
	ProvedOptimal bool
	Iterations    int
	Elapsed       time.Duration
	Method        string
}

// ReadResult reads a solution file of any version up to the one that
// [WriteResultFile] writes. A number that was not finite comes back as NaN.
// Nothing that the file claims is checked: [conic.Verify] does that.
func ReadResult(r io.Reader, name string, o Options) (Result, error) {
	f, err := text.Open(r, name, text.Options(o))
	if err != nil {
		return Result{}, err
	}
	solution, assignment, err := native.ReadResult(f)
	return Result{solution, (*Assignment)(assignment)}, err
}

// WriteResultFile writes a solution file, which is JSON, compressed if path ends
// in .gz. Finite numbers read back exactly. The file is replaced whole or not at
// all.
func WriteResultFile(path string, r Result) error {
	if (r.Solution == nil) == (r.Assignment == nil) {
		return fmt.Errorf("%s: a result is either a solution or an assignment", path)
	}
	return writeFile(path, func(w io.Writer) error {
		if r.Solution != nil {
			return native.WriteSolution(w, r.Solution)
		}
		return native.WriteAssignment(w, (*native.Assignment)(r.Assignment))
	})
}

// Package report presents the results of a benchmark run as a table, CSV, benchstat
// input and plots.
package report

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// Run is everything that one run of the suite found.
type Run struct {
	Command, Date       string
	Processor, OS, Arch string
	GoVersion           string
	Cores, Threads      int
	Backends            []Backend
	Notes               []string // on back ends that are missing or not what their names say
	Rows                []Row
}

// Backend is a build of the worker, with the kernel that it chose.
type Backend struct{ Name, Kernel string }

// Row is a case with one record for each back end. A record with no outcome was not
// meant to run.
type Row struct {
	suite.Case
	Records []suite.Record
}

// baseline is the back end to which the others are compared: OpenBLAS, or else the first.
func (r *Run) baseline() int {
	return max(0, slices.IndexFunc(r.Backends, func(b Backend) bool { return b.Name == "openblas" }))
}

// ratio returns the time of back end k over that of the baseline, if both count.
func (r *Run) ratio(row Row, k int) (float64, bool) {
	record, base := &row.Records[k], &row.Records[r.baseline()]
	if !record.Counts() || !base.Counts() || base.Time() == 0 {
		return 0, false
	}
	return record.Time() / base.Time(), true
}

// Save writes every form of the report into a folder, which must exist.
func (r *Run) Save(folder string) error {
	if err := saveTexts(folder, map[string]func(io.Writer){
		"table.txt": r.WriteTable, "results.csv": r.writeCSV, "benchstat.txt": r.writeBenchstat,
	}); err != nil {
		return err
	}
	if err := r.saveProfiles(folder); err != nil {
		return err
	}
	return r.saveGrowth(folder)
}

func saveTexts(folder string, writers map[string]func(io.Writer)) error {
	for name, write := range writers {
		var text bytes.Buffer
		write(&text)
		if err := os.WriteFile(filepath.Join(folder, name), text.Bytes(), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// Bench compares Dikin's back ends: its own kernels, gonum alone, and OpenBLAS. Run it
// inside the module, as go run ./bench; docs/benchmarks.md describes its flags and method.
// As go run ./bench peers it compares Dikin with other solvers; see docs/peers.md.
//
// It exits with 1 if an answer was wrong, a worker failed or the run was interrupted,
// and with 2 if it could not run at all.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dikin-solver/dikin/bench/internal/cli"
	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

var errIncomplete = errors.New(`some times are missing: see "not counted" above`)

func main() { cli.Main("bench", run, errIncomplete) }

func run(ctx context.Context, args []string, out, progress io.Writer) error {
	if len(args) > 0 && args[0] == "peers" {
		return runPeers(ctx, args, out, progress)
	}
	o, err := parseOptions(args, progress)
	if err != nil {
		return err
	}
	cases, err := o.cases()
	if err != nil {
		return err
	}
	if o.list {
		for _, c := range cases {
			fmt.Fprintln(out, c.Name())
		}
		return nil
	}
	binaries, err := os.MkdirTemp("", "dikin-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(binaries)
	workers, notes, err := buildWorkers(ctx, o.backends, binaries, progress)
	if err != nil {
		return err
	}
	if workers, err = withRanks(ctx, workers, cases, binaries, progress); err != nil {
		return err
	}
	results := describeRun(args, o.threads)
	results.Notes = notes
	folder, err := o.resultsFolder()
	if err != nil {
		return err
	}
	s := scheduler{options: o, progress: progress}
	for _, w := range workers {
		results.Backends = append(results.Backends, w.Backend)
		s.players = append(s.players, player{w.Name, w.measure})
	}
	results.Rows = s.play(ctx, cases)

	results.WriteTable(out)
	if err := results.Save(folder); err != nil {
		return err
	}
	fmt.Fprintln(out, "\nThe table, CSV, benchstat input and plots are in", folder)
	if ctx.Err() != nil || anyFault(results.Rows) {
		return errIncomplete
	}
	return nil
}

func anyFault(rows []report.Row) bool {
	for _, row := range rows {
		for _, record := range row.Records {
			if record.Outcome == suite.Wrong || record.Outcome == suite.Failed {
				return true
			}
		}
	}
	return false
}

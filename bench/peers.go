package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/bench/internal/peer"
	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// repeatWithin is the time within which a solver may take further turns at an instance.
const repeatWithin = 2 * time.Second

type peerOptions struct {
	options
	peers          []string
	python         string
	shift, vectors time.Duration
}

func parsePeerOptions(args []string, usage io.Writer) (*peerOptions, error) {
	o := &peerOptions{options: options{groups: []string{suite.Solves}, methods: dikin.MethodNames()[:1]}}
	flags := flag.NewFlagSet("bench peers", flag.ContinueOnError)
	flags.SetOutput(usage)
	listFlag(flags, &o.problems, "problems", "`paths` of manifests, or of folders that hold one")
	listFlag(flags, &o.sets, "sets", "`patterns` for the sets of a manifest")
	listFlag(flags, &o.names, "names", "`patterns` for the names of a manifest")
	choiceFlag(flags, &o.backends, "backends", []string{"go", "openblas"})
	choiceFlag(flags, &o.peers, "peers", slices.Concat([]string{"csdp", "sdpa"}, peer.LibraryNames()))
	flags.DurationVar(&o.budget, "limit", time.Minute, "time limit of one turn")
	flags.IntVar(&o.repeats, "repeats", 3, fmt.Sprintf("the most turns at an instance, while they fit in %v", repeatWithin))
	flags.IntVar(&o.threads, "threads", runtime.GOMAXPROCS(0), "threads for every solver")
	flags.Float64Var(&o.tolerance, "tol", dikin.DefaultTolerance, "tolerance for every solver")
	flags.DurationVar(&o.shift, "shift", time.Second, "shift of the geometric means")
	flags.DurationVar(&o.vectors, "vectors", time.Second, "run a program again for its vectors if it took less than this")
	flags.StringVar(&o.python, "python", peer.Interpreter, "`interpreter` that has the libraries")
	flags.StringVar(&o.out, "out", "", "`folder` for the results (default bench/results/DATE-TIME)")
	switch err := o.parse(flags, args); {
	case err != nil:
		return nil, err
	case o.problems == nil:
		return nil, errors.New("give a manifest with -problems")
	case o.budget == 0 || o.tolerance == 0 || o.shift < 0:
		return nil, errors.New("-limit and -tol must be positive, and -shift must not be negative")
	}
	return o, nil
}

// runPeers compares Dikin with other solvers. The first argument is the word "peers".
func runPeers(ctx context.Context, args []string, out, progress io.Writer) error {
	o, err := parsePeerOptions(args[1:], progress)
	if err != nil {
		return err
	}
	cases, err := o.cases()
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "dikin-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	f := &field{
		peerOptions: o, scratch: scratch, environment: peerEnvironment(o.threads),
		results: &report.Peers{Run: *describeRun(args, o.threads), Limit: o.budget, Shift: o.shift},
	}
	defer f.close()
	if err := f.enterAll(ctx, cases, progress); err != nil {
		return err
	}
	folder, err := o.resultsFolder()
	if err != nil {
		return err
	}
	s := scheduler{options: &o.options, players: f.players, progress: progress, repeatWithin: min(repeatWithin, o.budget)}
	f.results.Rows = s.play(ctx, cases)

	f.results.WriteTable(out)
	if err := f.results.Save(folder); err != nil {
		return err
	}
	fmt.Fprintln(out, "\nThis table, those of the instances, CSV and plots are in", folder)
	if ctx.Err() != nil || slices.ContainsFunc(f.results.Rows, func(row report.Row) bool {
		return anyFault([]report.Row{{Records: row.Records[:f.results.Builds]}})
	}) {
		return errIncomplete
	}
	return nil
}

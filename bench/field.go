package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/bench/internal/peer"
	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/bench/internal/workload"
	"github.com/dikin-solver/dikin/conic"
)

// field is the builds of Dikin and then its peers. On an SDPA file whole programs are
// compared, and on any other file calls of libraries.
type field struct {
	*peerOptions
	scratch     string
	environment []string
	results     *report.Peers
	players     []player
	libraries   []*peer.Library
	input       input
}

func peerEnvironment(threads int) []string {
	count := strconv.Itoa(threads)
	return append(workerEnvironment(os.Environ(), threads), "OMP_NUM_THREADS="+count, "RAYON_NUM_THREADS="+count)
}

// enterAll enters the chosen solvers that have a case to run. A missing peer is a note.
func (f *field) enterAll(ctx context.Context, cases []suite.Case, progress io.Writer) error {
	workers, notes, err := buildWorkers(ctx, f.backends, f.scratch, progress)
	if err != nil {
		return err
	}
	f.results.Notes, f.results.Builds = notes, len(workers)
	programs := slices.ContainsFunc(cases, isSDPA)
	libraries := slices.ContainsFunc(cases, func(c suite.Case) bool { return !isSDPA(c) })
	for _, w := range workers {
		if err := f.enterDikin(ctx, w, programs); err != nil {
			return err
		}
	}
	for _, name := range f.peers {
		var version string
		switch program, ok := map[string]peer.Program{"csdp": peer.CSDP(), "sdpa": peer.SDPA()}[name]; {
		case ok && programs:
			version, err = f.enterProgram(ctx, name, program)
		case !ok && libraries:
			version, err = f.enterLibrary(name)
		default:
			continue
		}
		note := name + ": version " + version
		if err != nil {
			note = fmt.Sprintf("%s is left out (%v); build/install-peers.sh installs it.", name, err)
		}
		fmt.Fprintln(progress, note)
		f.results.Notes = append(f.results.Notes, note)
	}
	return nil
}

// turn is how a solver takes one at a kind of file.
type turn func(context.Context, suite.Request) suite.Result

// enter adds a solver with its turns at SDPA files and at others. It sits out where one is nil.
func (f *field) enter(solver report.Backend, onSDPA, onOthers turn) {
	f.results.Backends = append(f.results.Backends, solver)
	f.players = append(f.players, player{solver.Name, func(ctx context.Context, request suite.Request) suite.Result {
		take := onOthers
		if request.Peers = true; isSDPA(request.Case) {
			take = onSDPA
		}
		if take == nil {
			return suite.Result{}
		}
		return take(ctx, request)
	}})
}

func (f *field) enterDikin(ctx context.Context, w worker, asProgram bool) error {
	path := filepath.Join(f.scratch, "dikin-"+w.Name)
	program := peer.Dikin(path)
	if asProgram {
		if err := w.build.compile(ctx, "cmd/dikin", path); err != nil {
			return err
		}
		if err := program.Find(); err != nil {
			return err
		}
	}
	f.enter(report.Backend{Name: "dikin-" + w.Name, Kernel: w.Kernel}, f.programTurn(program), w.measure)
	return nil
}

func (f *field) enterProgram(ctx context.Context, name string, program peer.Program) (string, error) {
	if err := program.Find(); err != nil {
		return "", err
	}
	version, kernel := program.Identify(ctx, f.environment)
	f.enter(report.Backend{Name: name, Kernel: cmp.Or(kernel, "unknown, so it may not be on OpenBLAS")}, f.programTurn(program), nil)
	return version, nil
}

func (f *field) enterLibrary(name string) (string, error) {
	library, err := peer.StartLibrary(name, f.python, f.environment)
	if err != nil {
		return "", err
	}
	f.libraries = append(f.libraries, library)
	f.enter(report.Backend{Name: name}, nil, func(ctx context.Context, request suite.Request) suite.Result {
		problem, err := f.input.problem(request.File)
		if err != nil {
			return judge(nil, err, request)
		}
		answer, err := library.Solve(ctx, problem, f.settings())
		result := judge(answer, err, request)
		if err == nil {
			result.Verified = suite.Check(problem, &answer.Solution, f.tolerance)
		}
		return result
	})
	return library.Version, nil
}

// programTurn times a run that writes no vectors, since that can take longer than the
// solve. A short run is made once more for them.
func (f *field) programTurn(program peer.Program) turn {
	grades := map[string]suite.Grade{}
	return func(ctx context.Context, request suite.Request) suite.Result {
		file, err := f.input.plainFile(request.File, f.scratch)
		if err != nil {
			return judge(nil, err, request)
		}
		answer, err := program.Solve(ctx, file, nil, f.settings(), f.environment)
		result := judge(answer, err, request)
		if _, done := grades[request.File]; !done && result.Outcome == suite.Checked && result.Seconds < f.vectors.Seconds() {
			problem, err := f.input.problem(request.File)
			if err == nil {
				answer, err = program.Solve(ctx, file, problem, f.settings(), f.environment)
			}
			if err == nil {
				grades[request.File] = suite.Check(problem, &answer.Solution, f.tolerance)
			} else {
				result.Detail = "no vectors: " + err.Error()
			}
		}
		result.Verified = grades[request.File]
		return result
	}
}

func (f *field) settings() peer.Settings {
	return peer.Settings{Tolerance: f.tolerance, Threads: f.threads, MinTime: workload.MinTime}
}

func judge(answer *peer.Answer, err error, request suite.Request) suite.Result {
	switch {
	case errors.Is(err, peer.ErrUnsupported):
		return suite.Result{Outcome: suite.Refused, Detail: err.Error()}
	case err != nil:
		return suite.Result{Outcome: suite.Failed, Detail: strings.ReplaceAll(err.Error(), "\n", "; ")}
	}
	if answer.EitherInfeasible { // the benefit of the doubt
		answer.Status = conic.AlmostPrimalInfeasible
		if slices.Contains(request.Reference.Statuses, conic.DualInfeasible.String()) {
			answer.Status = conic.AlmostDualInfeasible
		}
	}
	result := suite.Result{Seconds: answer.Seconds, CPUSeconds: answer.CPUSeconds, PeakBytes: answer.PeakBytes}
	result.Judge(&answer.Solution, answer.Words, request.Reference)
	return result
}

func (f *field) close() {
	for _, library := range f.libraries {
		library.Close()
	}
}

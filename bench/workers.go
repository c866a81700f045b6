package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

const module = "github.com/dikin-solver/dikin"

// build is the way to compile one back end.
type build struct{ name, tags, cgo string }

var builds = []build{{"go", "", "0"}, {"gonum", "noasm", "0"}, {"openblas", "openblas", "1"}}

func backendNames() (names []string) {
	for _, b := range builds {
		names = append(names, b.name)
	}
	return names
}

// worker is a compiled back end. A build tag chooses the back end, so each needs a
// program of its own; a process for each turn also gives each its own peak memory.
type worker struct {
	report.Backend
	build build
	path  string
}

// buildWorkers compiles the named back ends into a folder. The lack of OpenBLAS is a
// note, unless nothing else is left to run.
func buildWorkers(ctx context.Context, names []string, folder string, progress io.Writer) (workers []worker, notes []string, err error) {
	for _, b := range builds {
		if !slices.Contains(names, b.name) {
			continue
		}
		fmt.Fprintf(progress, "building the %s back end\n", b.name)
		w := worker{Backend: report.Backend{Name: b.name}, build: b, path: filepath.Join(folder, b.name+".exe")}
		identity, err := w.compile(ctx)
		switch {
		case err != nil && (b.name != "openblas" || len(workers) == 0 || ctx.Err() != nil):
			return nil, nil, fmt.Errorf("building the %s back end: %w", b.name, err)
		case err != nil:
			fmt.Fprintln(progress, err)
			notes = append(notes, "OpenBLAS is not available (it needs cgo, OpenBLAS and LAPACKE), so the rest are compared without it.")
			fmt.Fprintln(progress, notes[len(notes)-1])
			continue
		case identity.Backend != b.name:
			notes = append(notes, fmt.Sprintf("On this processor the %s build falls back to %s.", b.name, identity.Backend))
		}
		w.Kernel = identity.Kernel
		workers = append(workers, w)
	}
	return workers, notes, nil
}

func (w worker) compile(ctx context.Context) (identity suite.Identity, err error) {
	if err := w.build.compile(ctx, "bench/internal/worker", w.path); err != nil {
		return identity, err
	}
	return identity, w.call(ctx, 1, nil, &identity, "identify")
}

// compile builds the program in a folder of the module.
func (b build) compile(ctx context.Context, folder, path string) error {
	command := exec.CommandContext(ctx, "go", "build", "-tags="+b.tags, "-o", path, module+"/"+folder)
	command.Env = append(os.Environ(), "CGO_ENABLED="+b.cgo)
	_, err := output(command)
	return err
}

// measure runs one turn. The worker is killed when ctx ends.
func (w worker) measure(ctx context.Context, request suite.Request) (result suite.Result) {
	if err := w.call(ctx, request.Threads, request, &result); err != nil {
		firstLine, _, _ := strings.Cut(err.Error(), "\n")
		return suite.Result{Outcome: suite.Failed, Detail: firstLine}
	}
	return result
}

func (w worker) call(ctx context.Context, threads int, request, reply any, args ...string) error {
	input, err := json.Marshal(request)
	if err != nil {
		return err
	}
	command := exec.CommandContext(ctx, w.path, args...)
	if w.Name == suite.MPI {
		command, threads = onRanks(ctx, threads, w.path, args...), 1
	}
	command.Stdin, command.Env = bytes.NewReader(input), workerEnvironment(os.Environ(), threads)
	text, err := output(command)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, reply)
}

// workerEnvironment lets OpenBLAS choose its best kernel, and gives it and the Go
// runtime the same number of threads.
func workerEnvironment(inherited []string, threads int) []string {
	kept := slices.DeleteFunc(slices.Clone(inherited), func(setting string) bool {
		return strings.HasPrefix(setting, "OPENBLAS_CORETYPE=") || strings.HasPrefix(setting, "OPENBLAS_L2_SIZE=")
	})
	return append(kept, "GOMAXPROCS="+strconv.Itoa(threads), "OPENBLAS_NUM_THREADS="+strconv.Itoa(threads))
}

func moduleRoot() (string, error) {
	text, err := output(exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module))
	return strings.TrimSpace(string(text)), err
}

// output runs a command, and puts what it says on standard error into any error.
func output(command *exec.Cmd) ([]byte, error) {
	var complaint strings.Builder
	command.Stderr = &complaint
	text, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, strings.TrimSpace(complaint.String()))
	}
	return text, nil
}

package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// withRanks adds the MPI back end if any case is for it.
func withRanks(ctx context.Context, workers []worker, cases []suite.Case, folder string, progress io.Writer) ([]worker, error) {
	if !slices.ContainsFunc(cases, func(c suite.Case) bool { return c.Group == suite.Cluster }) {
		return workers, nil
	}
	fmt.Fprintf(progress, "building the %s back end\n", suite.MPI)
	w := worker{Backend: report.Backend{Name: suite.MPI}, build: build{suite.MPI, "openblas,mpi", "1"}, path: filepath.Join(folder, "mpi.exe")}
	identity, err := w.compile(ctx)
	if err != nil {
		return nil, fmt.Errorf("the group %s needs what build/install-mpi.sh installs: %w", suite.Cluster, err)
	}
	w.Kernel = identity.Kernel
	return append(workers, w), nil
}

// plays reports whether a back end takes part in a case. The ranks are compared with
// the threads of the same library.
func plays(backend string, c suite.Case) bool {
	if c.Group == suite.Cluster {
		return backend == suite.MPI || backend == "openblas"
	}
	return backend != suite.MPI
}

// onRanks returns the command that runs a program on ranks of this machine.
func onRanks(ctx context.Context, ranks int, path string, args ...string) *exec.Cmd {
	options := []string{
		"--quiet", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "-np", strconv.Itoa(ranks), path,
	}
	if os.Geteuid() == 0 {
		options = slices.Insert(options, 0, "--allow-run-as-root")
	}
	command := exec.CommandContext(ctx, "mpirun", append(options, args...)...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) } // so that it ends the ranks
	return command
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/dnn"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/qap"
)

const defaultQAPMethod = "auto"

// qapFiles holds the flags that only qap has.
type qapFiles struct{ checkpoint, export string }

func (a *app) qapCommand() *cobra.Command {
	var files qapFiles
	c := command("qap FILE", "Bound a quadratic assignment instance in QAPLIB format", func(ctx context.Context, args []string) error {
		if err := a.checkQAPFiles(args[0], files); err != nil {
			return err
		}
		if files.export != "" {
			return a.exportQAP(ctx, args[0], files.export)
		}
		return a.qap(ctx, args[0], files.checkpoint)
	})
	a.addSolving(c, dnn.MethodNames())
	a.addTolerance(c, "the accuracy of the relaxation (default 1e-7 for auto and split, else 1e-8)")
	a.addPlot(c, "the lower and upper bounds")
	c.Flags().StringVar(&files.checkpoint, "checkpoint", "", "save to `FILE` every minute and at the end, and resume from it if it exists")
	c.Flags().StringVar(&files.export, "export", "", "write the relaxation for other solvers to `FILE`, such as out.dat-s, instead of solving it")
	return c
}

func readInstance(r io.Reader, name string, o format.Options) (qap.Instance, error) {
	a, b, err := format.ReadQAPLIB(r, name, o)
	return qap.Instance{A: a, B: b}, err
}

func (a *app) qap(ctx context.Context, path, checkpoint string) error {
	instance, err := load(ctx, a, path, readInstance)
	if errors.Is(err, context.Canceled) {
		none := &format.Assignment{
			Status: conic.Interrupted, Method: cmp.Or(a.method, defaultQAPMethod),
			LowerBound: math.NaN(), IntegerBound: math.NaN(), UpperBound: math.NaN(),
		}
		return cmp.Or(a.report(assignmentFields(none)), errInconclusive)
	}
	if err != nil {
		return err
	}
	r, err := qap.Solve(ctx, instance, qap.Settings{
		Method: a.method, Tolerance: a.tolerance, MaxIterations: a.maxIterations, TimeLimit: a.timeLimit,
		Threads: a.threads, MaxMemory: a.maxMemory, Log: a.log(), Checkpoint: checkpoint, Observer: a.plotBounds(path),
	})
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	result := &format.Assignment{
		Status: r.Status, LowerBound: r.LowerBound, IntegerBound: r.IntegerBound, UpperBound: r.UpperBound,
		Permutation: r.Permutation, ProvedOptimal: r.ProvedOptimal, Iterations: r.Iterations, Elapsed: r.Elapsed, Method: r.Method,
	}
	err = a.conclude(r.Status, assignmentFields(result), format.Result{Assignment: result})
	if r.CheckpointErr != nil && (err == nil || errors.Is(err, errInconclusive)) {
		return fmt.Errorf("the checkpoint was not saved: %w", r.CheckpointErr)
	}
	return err
}

func assignmentFields(r *format.Assignment) []field {
	fromOne := make([]int, len(r.Permutation))
	for i, p := range r.Permutation {
		fromOne[i] = p + 1
	}
	return []field{
		word("status", r.Status.String()),
		exact("lower_bound", r.LowerBound),
		exact("integer_bound", r.IntegerBound),
		exact("upper_bound", r.UpperBound),
		{"permutation", fromOne, strings.Trim(fmt.Sprint(fromOne), "[]")},
		truth("proved_optimal", r.ProvedOptimal),
		whole("iterations", r.Iterations),
		number("seconds", "%.3f", r.Elapsed.Seconds()),
		word("method", r.Method),
		word("backend", blas.Backend()),
	}
}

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

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/qap"
)

const defaultQAPMethod = "auto"

func (a *app) qapCommand() *cobra.Command {
	c := command("qap FILE", "Bound a quadratic assignment instance in QAPLIB format", a.qap)
	a.addSolving(c, append([]string{defaultQAPMethod}, dikin.MethodNames()...))
	a.addTolerance(c, "the accuracy of the relaxation (default 1e-7 for auto, else 1e-8)")
	return c
}

func readInstance(r io.Reader, name string, o format.Options) (qap.Instance, error) {
	a, b, err := format.ReadQAPLIB(r, name, o)
	return qap.Instance{A: a, B: b}, err
}

func (a *app) qap(ctx context.Context, args []string) error {
	path := args[0]
	if err := a.checkSolutionPath(path); err != nil {
		return err
	}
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
		Threads: a.threads, MaxMemory: a.maxMemory, Log: a.log(),
	})
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	result := &format.Assignment{
		Status: r.Status, LowerBound: r.LowerBound, IntegerBound: r.IntegerBound, UpperBound: r.UpperBound,
		Permutation: r.Permutation, ProvedOptimal: r.ProvedOptimal, Iterations: r.Iterations, Elapsed: r.Elapsed, Method: r.Method,
	}
	return a.conclude(r.Status, assignmentFields(result), format.Result{Assignment: result})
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

package workload

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/qap"
)

func targetJob(ctx context.Context, request suite.Request) (job, error) {
	t := request.Target
	if request.Family == suite.Yardstick {
		kernel, order, _ := strings.Cut(t.Against, "-")
		if n, err := strconv.Atoi(order); err == nil {
			return kernels[kernel](blas.Engine{Threads: request.Threads}, n), nil
		}
		return sdpaJob(request)
	}
	settings := qap.Settings{
		Method: request.Method, Threads: request.Threads, Tolerance: t.Tolerance, TimeLimit: time.Duration(t.Seconds * float64(time.Second)),
	}
	return boundsJob(ctx, request.Case, settings, func(in qap.Instance, r *qap.Result, result *suite.Result) error {
		result.Detail = fmt.Sprintf("%.4f ≤ %.10g", r.LowerBound, r.UpperBound)
		if t.Seconds > 0 && r.Status == conic.TimeLimit {
			return checkEnclosure(in, r, request.Reference)
		}
		if err := checkBounds(in, r, request.Reference); err != nil {
			return err
		}
		return checkTarget(t, r)
	})
}

func checkTarget(t *suite.Target, r *qap.Result) error {
	switch {
	case t.Lower != 0 && !(r.LowerBound >= t.Lower) || t.Integer != 0 && !(r.IntegerBound >= t.Integer):
		return fmt.Errorf("%w: the bound is %.10g, short of %.10g", errUnsolved, r.LowerBound, max(t.Lower, t.Integer))
	case t.Proved && !r.ProvedOptimal:
		return fmt.Errorf("%w: the bounds %.10g and %.10g prove nothing", errUnsolved, r.LowerBound, r.UpperBound)
	}
	return nil
}

// sdpaParameters are SDPA's defaults, but for the two tolerances and with no
// matrices in its output.
const sdpaParameters = "100\n%[1]g\n1e2\n2\n-1e5\n1e5\n0.1\n0.2\n0.9\n%[1]g\nNOPRINT\nNOPRINT\nNOPRINT\n%%+10.16e\n"

// sdpaJob exports the instance before the clock starts. SDPA often stops short of its
// tolerance on these problems, so its time counts if it comes near the bound at all.
func sdpaJob(request suite.Request) (job, error) {
	if _, err := exec.LookPath("sdpa"); err != nil {
		return job{run: func() error { return fmt.Errorf("%w: sdpa is not installed", errRefused) }}, nil
	}
	instance, err := loadInstance(request.Case)
	if err != nil {
		return job{}, err
	}
	problem, err := qap.Export(instance, qap.Settings{})
	if err != nil {
		return job{}, err
	}
	var folder, log string
	var setUpErr error
	return job{
		reset: func() {
			if folder, setUpErr = os.MkdirTemp("", "dikin-sdpa"); setUpErr == nil {
				setUpErr = errors.Join(format.WriteFile(filepath.Join(folder, "in.dat-s"), problem),
					os.WriteFile(filepath.Join(folder, "param.sdpa"), fmt.Appendf(nil, sdpaParameters, request.Target.Tolerance), 0o600))
			}
		},
		run: func() error {
			defer os.RemoveAll(folder)
			if setUpErr != nil {
				return setUpErr
			}
			command := exec.Command("sdpa",
				"-ds", "in.dat-s", "-o", "out", "-p", "param.sdpa", "-numThreads", strconv.Itoa(request.Threads))
			command.Dir = folder
			text, err := command.Output()
			log = string(text)
			return err
		},
		check: func(result *suite.Result) error { return checkSDPA(log, request.Target.Lower, result) },
	}, nil
}

func checkSDPA(log string, bound float64, result *suite.Result) error {
	field := func(name string) (value string) {
		_, rest, _ := strings.Cut(log, name)
		_, _ = fmt.Sscanf(rest, " = %s", &value) // a field that is missing stays empty
		return value
	}
	objective, err := strconv.ParseFloat(field("objValPrimal"), 64)
	if err != nil || !(math.Abs(objective+bound) <= 1e-3*math.Abs(bound)) {
		return fmt.Errorf("%w: SDPA ends with %q at %q", errUnsolved, field("phase.value"), field("objValPrimal"))
	}
	result.Iterations, _ = strconv.Atoi(field("Iteration"))
	result.Detail, result.PeakBytes = fmt.Sprintf("%.4f, %s", -objective, field("phase.value")), 0
	return nil
}

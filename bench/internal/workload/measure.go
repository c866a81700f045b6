// Package workload sets up, times and checks the benchmark cases.
package workload

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/blas"
)

// MinTime is how long a worker repeats a short case.
const MinTime = 100 * time.Millisecond

// job is a case that is ready to run any number of times. Only run is timed.
type job struct {
	flops float64
	reset func() // restores what run overwrites; may be nil
	run   func() error
	check func(*suite.Result) error // judges the last run, and adds what it knows of it
}

// An error of run or check means a wrong answer, unless it wraps one of these.
var (
	errRefused  = errors.New("refused")
	errUnsolved = errors.New("no verdict")
)

// Measure runs a case at least once and for at least minTime, checks every run, and
// returns the median time.
func Measure(ctx context.Context, request suite.Request, minTime time.Duration) suite.Result {
	if request.Peers {
		return measureBesidePeers(request, minTime)
	}
	j, err := prepare(ctx, request)
	if err != nil {
		return suite.Result{Outcome: suite.Failed, Detail: err.Error()}
	}
	return j.measure(minTime)
}

func prepare(ctx context.Context, request suite.Request) (job, error) {
	var families map[string]func(blas.Engine, int) job
	switch request.Group {
	case suite.Solves, suite.Nuclear, suite.Scaling:
		return solveJob(ctx, request)
	case suite.QAP:
		return qapJob(ctx, request)
	case suite.Cluster:
		if request.Family == "grid" {
			return qapJob(ctx, request)
		}
		return solveJob(ctx, request)
	case suite.Targets:
		return targetJob(ctx, request)
	case suite.Kernels:
		families = kernels
	case suite.Schur:
		families = assemblies
	case suite.Sparse:
		families = grids
	}
	setUp, ok := families[request.Family]
	if !ok {
		return job{}, fmt.Errorf("there is no case %s", request.Name())
	}
	return setUp(blas.Engine{Threads: request.Threads}, request.Size), nil
}

func (j job) measure(minTime time.Duration) suite.Result {
	result := suite.Result{Outcome: suite.Checked, Flops: j.flops}
	var times []float64
	runtime.GC() // so that no run pays for the garbage of the set-up
	for begin := time.Now(); times == nil || time.Since(begin) < minTime; {
		if j.reset != nil {
			j.reset()
		}
		start := time.Now()
		err := j.run()
		times = append(times, time.Since(start).Seconds())
		if len(times) == 1 {
			result.PeakBytes = peakBytes()
		}
		if err == nil {
			err = j.check(&result)
		}
		if err != nil {
			return suite.Result{Outcome: outcomeOf(err), Detail: err.Error()}
		}
	}
	if len(times) > 1 {
		times = times[1:] // the first run touched new pages and started threads
	}
	result.Seconds = suite.Median(times)
	return result
}

func outcomeOf(err error) suite.Outcome {
	switch {
	case errors.Is(err, errRefused):
		return suite.Refused
	case errors.Is(err, errUnsolved):
		return suite.Unsolved
	}
	return suite.Wrong
}

// peakBytes returns the peak resident memory of this process on Linux, and elsewhere
// the memory that the Go runtime has reserved.
func peakBytes() int64 {
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		_, rest, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes int64
		if _, err := fmt.Sscan(rest, &kibibytes); err == nil {
			return kibibytes << 10
		}
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys)
}

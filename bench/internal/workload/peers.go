package workload

import (
	"context"
	"os"
	"runtime/debug"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/conic"
)

// cpuTime returns the user and system time of this process, or 0 where that is not known.
var cpuTime = func() time.Duration { return 0 }

// measureBesidePeers times dikin.Solve just as the peers' script times their calls.
func measureBesidePeers(request suite.Request, minTime time.Duration) suite.Result {
	problem, err := loadProblem(request.Case)
	if err != nil {
		return suite.Result{Outcome: suite.Failed, Detail: err.Error()}
	}
	settings := dikin.Settings{Threads: request.Threads, Tolerance: request.Tolerance}
	var solution *conic.Solution
	var cpu []float64
	j := job{
		run: func() error {
			start := cpuTime()
			solution, err = dikin.Solve(context.Background(), problem, settings)
			cpu = append(cpu, (cpuTime() - start).Seconds())
			return err
		},
		check: func(*suite.Result) error { return nil }, // the last run is judged below
	}
	before := resetPeak()
	result := j.measure(minTime)
	if err != nil {
		return suite.Result{Outcome: suite.Refused, Detail: err.Error()}
	}
	result.PeakBytes -= before
	result.CPUSeconds = suite.Median(cpu[min(1, len(cpu)-1):])
	result.Verified = suite.Check(problem, solution, request.Tolerance)
	result.Judge(solution, solution.Status.String(), request.Reference)
	return result
}

// resetPeak gives back the garbage of the set-up, and returns the resident memory from
// which the peak then starts again.
func resetPeak() int64 {
	debug.FreeOSMemory()
	if os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) != nil {
		return 0 // the whole peak is charged to the solve
	}
	return peakBytes()
}

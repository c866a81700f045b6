package main

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

func TestFlagsChooseCases(t *testing.T) {
	for args, want := range map[string]string{
		"-groups targets":                        "targets/large/50/auto",
		"-sets gem? -sizes 1":                    "kernels/gemm/32 kernels/gemv/128",
		"-groups kernels -names 4000,8*":         "kernels/cholesky/4000 kernels/eigenvectors/800 kernels/eigenvalues/800",
		"-sets theta,grid -sizes 1 -methods hsd": "solves/theta/50/hsd qap/grid/5/hsd",
	} {
		var out strings.Builder
		err := run(t.Context(), strings.Fields("-list "+args), &out, io.Discard)
		if got := strings.Fields(out.String()); err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: %v, %v", args, got, err)
		}
	}
}

func TestBadUsage(t *testing.T) {
	for args, want := range map[string]string{
		"-groups kernel": "not one of kernels", "-backends mkl": "not one of go", "-repeats 0": "at least 1",
		"-budget -1s": "negative", "-tol NaN": "between", "-names [": "pattern", "-sets none": "no case matches",
		"-problems absent": "absent", "file.mps": "-problems",
	} {
		if err := run(t.Context(), strings.Fields("-list "+args), io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", args, err)
		}
	}
}

func TestWorkerEnvironment(t *testing.T) {
	got := workerEnvironment([]string{"OPENBLAS_CORETYPE=Haswell", "A=b", "OPENBLAS_L2_SIZE=1"}, 3)
	if !slices.Equal(got, []string{"A=b", "GOMAXPROCS=3", "OPENBLAS_NUM_THREADS=3"}) {
		t.Errorf("the environment is %q", got)
	}
}

// fakeScheduler has one player for each letter, and logs their turns.
func fakeScheduler(letters string, turns *string, answer func(ctx context.Context, name string) suite.Result) *scheduler {
	s := &scheduler{options: &options{repeats: 3, budget: time.Hour}, progress: io.Discard}
	for _, name := range strings.Split(letters, "") {
		s.players = append(s.players, player{name, func(ctx context.Context, _ suite.Request) suite.Result {
			*turns += name
			return answer(ctx, name)
		}})
	}
	return s
}

func TestTurnsRotateAndEndWithAWrongAnswer(t *testing.T) {
	var turns string
	rows := fakeScheduler("abc", &turns, func(_ context.Context, name string) suite.Result {
		if name == "b" && len(turns) > 3 {
			return suite.Result{Outcome: suite.Wrong}
		}
		return suite.Result{Outcome: suite.Checked, Seconds: 1}
	}).play(t.Context(), suite.Generated(1)[:1])
	if r := rows[0].Records; turns != "abcbcaca" || len(r[0].Samples) != 3 || r[1].Counts() || !anyFault(rows) {
		t.Errorf("the turns were %s, with the records %+v", turns, r)
	}
}

func TestLargerSizesAreSkippedAfterAnOverrun(t *testing.T) {
	var turns string
	s := fakeScheduler("a", &turns, func(ctx context.Context, _ string) suite.Result {
		<-ctx.Done()
		return suite.Result{Outcome: suite.Failed}
	})
	s.budget = time.Nanosecond
	rows := s.play(t.Context(), suite.Generated(2)[:3])
	for i, want := range []suite.Outcome{suite.OverBudget, suite.Skipped, suite.OverBudget} {
		if got := rows[i].Records[0].Outcome; got != want {
			t.Errorf("%s is %s, want %s", rows[i].Name(), got, want)
		}
	}
	if turns != "aa" || anyFault(rows) {
		t.Errorf("the turns were %s", turns)
	}
}

func TestInterruptKeepsWhatWasMeasured(t *testing.T) {
	var turns string
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rows := fakeScheduler("ab", &turns, func(ctx context.Context, _ string) suite.Result {
		if ctx.Err() != nil {
			return suite.Result{Outcome: suite.Failed}
		}
		cancel()
		return suite.Result{Outcome: suite.Checked, Seconds: 1}
	}).play(ctx, suite.Generated(1))
	if len(rows) != 1 || !rows[0].Records[0].Counts() || rows[0].Records[1].Outcome != suite.Skipped {
		t.Errorf("the rows are %+v", rows)
	}
}

func TestWeakerBoundDoesNotCount(t *testing.T) {
	var turns string
	records := fakeScheduler("abc", &turns, func(_ context.Context, name string) suite.Result {
		return suite.Result{Outcome: suite.Checked, Bound: map[string]float64{"a": 99, "b": 100, "c": 99.9999}[name]}
	}).playCase(t.Context(), suite.Case{Group: suite.QAP})
	if records[0].Outcome != suite.Wrong || !records[1].Counts() || !records[2].Counts() {
		t.Errorf("the records are %+v", records)
	}
}

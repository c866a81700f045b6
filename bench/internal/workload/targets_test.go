package workload

import (
	"testing"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

func TestTargetThatIsMissedDoesNotCount(t *testing.T) {
	for target, want := range map[suite.Target]suite.Outcome{
		{Proved: true}: suite.Checked, {Seconds: 1e-9}: suite.Checked, {Lower: 1e9}: suite.Unsolved, {Integer: 1e9}: suite.Unsolved,
	} {
		request := suite.Request{Case: suite.Case{Group: suite.Targets, Size: 4, Target: &target}, Threads: 1}
		if got := Measure(t.Context(), request, 0); got.Outcome != want {
			t.Errorf("%+v: %+v, want %s", target, got, want)
		}
	}
}

func TestSDPAMustComeNearTheBound(t *testing.T) {
	const log = "phase.value  = pdFEAS\n   Iteration = 21\nobjValPrimal = -5.6798e+02\n"
	var result suite.Result
	if err := checkSDPA(log, 567.985, &result); err != nil || result.Iterations != 21 || result.Detail != "567.9800, pdFEAS" {
		t.Errorf("got %+v and the error %v", result, err)
	}
	if checkSDPA(log, 600, &result) == nil || checkSDPA("", 600, &result) == nil {
		t.Error("a run that ended far from the bound counts")
	}
}

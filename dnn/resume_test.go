package dnn

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/checkpoint"
)

func TestResumeGoesOn(t *testing.T) {
	p, value := planted(1, shape{10, 0, 2, 2})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range paths {
		whole := mustSolve(t.Context(), t, p, Settings{Method: method})
		s := Settings{Method: method, Checkpoint: filepath.Join(t.TempDir(), "state"), MaxIterations: 2 * whole.Iterations / 3}
		first := mustSolve(t.Context(), t, p, s)
		if idle := mustSolve(cancelled, t, p, s); idle.LowerBound != first.LowerBound || idle.Iterations != first.Iterations {
			t.Errorf("%s: the bound %v after %d iterations comes back as %v after %d",
				method, first.LowerBound, first.Iterations, idle.LowerBound, idle.Iterations)
		}
		s.MaxIterations = 0
		second := mustSolve(t.Context(), t, p, s)
		if first.Status != conic.IterationLimit || second.Status != conic.Optimal || second.CheckpointErr != nil ||
			second.LowerBound > value || second.Iterations-first.Iterations >= whole.Iterations {
			t.Errorf("%s: %v after %d iterations, then %v after %d, against %d at one go",
				method, first.Status, first.Iterations, second.Status, second.Iterations, whole.Iterations)
		}
	}
}

func TestCheckpointIsSavedOnTheWay(t *testing.T) {
	p, _ := planted(2, shape{10, 0, 2, 2})
	path := filepath.Join(t.TempDir(), "state")
	r, err := newRun(p, Settings{Method: "split", Checkpoint: path, MaxIterations: checkPeriod + 1})
	if err != nil {
		t.Fatal(err)
	}
	r.saved = time.Now().Add(-savePeriod)
	r.split(t.Context(), nil)
	if s, err := checkpoint.ReadFile(path); err != nil || s.Iterations != 1 || len(s.Y) != len(r.c) {
		t.Errorf("the checkpoint is %+v, with the error %v", s, err)
	}
}

func TestBadCheckpointsAreRefusedAndKept(t *testing.T) {
	p, _ := planted(3, shape{6, 0, 0, 0})
	other, _ := planted(4, shape{6, 0, 0, 0})
	s := Settings{Checkpoint: filepath.Join(t.TempDir(), "state")}
	mustSolve(t.Context(), t, p, s)
	saved, err := os.ReadFile(s.Checkpoint)
	if err != nil {
		t.Fatal(err)
	}
	for want, c := range map[string]struct {
		p    *Program
		file string
	}{
		"another instance": {other, string(saved)},
		"damaged":          {p, string(saved[:len(saved)/2])},
		"not a checkpoint": {p, "3 1 2"},
	} {
		if err := os.WriteFile(s.Checkpoint, []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Solve(t.Context(), c.p, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
		if after, _ := os.ReadFile(s.Checkpoint); string(after) != c.file {
			t.Errorf("%s: the file was changed", want)
		}
	}
	s.Checkpoint = filepath.Join(s.Checkpoint+"-missing", "state")
	if _, err := Solve(t.Context(), p, s); err == nil {
		t.Error("a checkpoint that cannot be written was accepted")
	}
}

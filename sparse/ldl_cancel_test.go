package sparse

import (
	"context"
	"errors"
	"testing"

	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

func analyseWith(upper *Matrix, negative []bool, tail []int, limits symbolic.Thresholds) *LDLAnalysis {
	a, _ := analyseLDL(context.Background(), upper, negative, nil, tail, limits) // only ctx can fail it
	return a
}

func analyse(upper *Matrix, negative []bool, tail []int) *LDLAnalysis {
	return analyseWith(upper, negative, tail, symbolic.DefaultThresholds)
}

// countdown is a context that ends after so many polls.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnalysisEndsAtAnyPoll(t *testing.T) {
	const side = 16
	var cube Builder
	for v := range side * side * side {
		for _, step := range []int{0, 1, side, side * side} {
			if v >= step {
				cube.Add(v-step, v, 1)
			}
		}
	}
	upper := cube.Matrix(side*side*side, side*side*side)
	whole := &countdown{t.Context(), 1 << 20}
	if _, err := AnalyseLDL(whole, upper, nil, nil); err != nil {
		t.Fatal(err)
	}
	polls := 1<<20 - whole.left
	if polls < 20 {
		t.Errorf("the ordering polled its context only %d times", polls)
	}
	for left := 0; left < polls; left += 1 + polls/10 {
		if _, err := AnalyseLDL(&countdown{t.Context(), left}, upper, nil, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled after %d of %d polls, the analysis returned %v", left, polls, err)
		}
	}
}

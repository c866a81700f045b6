package qap_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/qap"
)

func TestObserverSeesTheBoundsClose(t *testing.T) {
	in := qap.Instance{
		A: mat.NewDense(4, 4, []float64{0, 5, 2, 4, 5, 0, 3, 0, 2, 3, 0, 7, 4, 0, 7, 0}),
		B: mat.NewDense(4, 4, []float64{0, 1, 2, 6, 1, 0, 1, 2, 2, 1, 0, 3, 6, 2, 3, 0}),
	}
	for _, method := range []string{"hsd", "split"} {
		var seen []qap.Progress
		r, err := qap.Solve(t.Context(), in, qap.Settings{Method: method, Threads: 1, Observer: func(p qap.Progress) { seen = append(seen, p) }})
		if err != nil || len(seen) < 3 {
			t.Fatalf("%s: saw %v, with the error %v", method, seen, err)
		}
		for k, p := range seen[1:] {
			if p.Iteration < seen[k].Iteration || p.LowerBound < seen[k].LowerBound || p.UpperBound > seen[k].UpperBound {
				t.Errorf("%s: %v follows %v", method, p, seen[k])
			}
		}
		if last := seen[len(seen)-1]; last != (qap.Progress{Iteration: r.Iterations, LowerBound: r.LowerBound, UpperBound: r.UpperBound}) {
			t.Errorf("%s: saw %v last, but the result is %+v", method, last, r)
		}
	}
}

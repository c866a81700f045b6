package restate

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/sparse"
)

// MoveQuadratic replaces ½xᵀPx by one more variable t. With P = LLᵀ,
//
//	t ≥ ½‖Lᵀx‖²  ⇔  ‖(t − ½, Lᵀx)‖ ≤ t + ½.
//
// A maximisation takes −P and −t. It fails unless that matrix is positive
// semidefinite to within the rounding errors of the factorisation.
func (p *Problem) MoveQuadratic() error {
	if len(p.P.Value) == 0 {
		return nil
	}
	n, sense := len(p.C), 1.0
	if p.Maximise {
		sense = -1
	}
	e, err := newElimination(p.P, sense)
	if err != nil {
		return err
	}
	var a sparse.Builder
	a.Add(0, n, -1)
	a.Add(1, n, -1)
	rank, err := e.run(func(k, j int, value float64) { a.Add(2+k, j, -value) })
	if err != nil {
		return err
	}
	b := make([]float64, 2+rank)
	b[0], b[1] = 0.5, -0.5
	p.P = sparse.Zeros(n, n)
	p.extend(sense, &a, b, barrier.SecondOrder(len(b)))
	return nil
}

package qap

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/dnn"
)

// relaxed is an iterate of the relaxation of a subproblem.
type relaxed struct {
	*subproblem
	dnn.Iterate
}

// weights returns the diagonal of Y as a matrix, with the fixed assignments.
func (r *relaxed) weights() *mat.Dense {
	w := mat.NewDense(r.whole.n, r.whole.n, nil)
	for i, a := range r.fixed {
		if a >= 0 {
			w.Set(i, a, 1)
		}
	}
	for u := range r.n * r.n {
		w.Set(r.rows[u/r.n], r.columns[u%r.n], r.Y.At(u, u))
	}
	return w
}

// indexOf returns the position in x of an assignment that is free here.
func (r *relaxed) indexOf(i, a int) int {
	return slices.Index(r.rows, i)*r.n + slices.Index(r.columns, a)
}

// startFor carries the iterate over to s, or returns nil unless s keeps all that
// is fixed here.
//
// The slack S is a quadratic form, and is folded as the cost is. The terms 2·g·xᵤ
// of the newly fixed assignments are multiplied by the sum of the row of xᵤ, which
// is 1, and their constant by the square of the sum of x over n. The form then
// stays semidefinite on the face, so that the earlier bound carries over.
func (r *relaxed) startFor(s *subproblem) *dnn.Iterate {
	if r == nil || len(r.fixed) != len(s.fixed) {
		return nil
	}
	var settled []int
	for i, a := range s.fixed {
		if r.fixed[i] >= 0 && r.fixed[i] != a {
			return nil
		}
	}
	for i, a := range s.fixed {
		if a != r.fixed[i] {
			settled = append(settled, r.indexOf(i, a))
		}
	}
	n := s.n
	source, g, constant := make([]int, n*n), make([]float64, n*n), 0.0
	for u := range source {
		source[u] = r.indexOf(s.rows[u/n], s.columns[u%n])
	}
	for _, f := range settled {
		for u := range g {
			g[u] += r.Slack.At(source[u], f)
		}
		for _, other := range settled {
			constant += r.Slack.At(f, other) / float64(n*n)
		}
	}
	it := &dnn.Iterate{Y: mat.NewSymDense(n*n, nil), Slack: mat.NewSymDense(n*n, nil), Penalty: r.Penalty}
	for u := range n * n {
		for v := range u + 1 {
			slack := r.Slack.At(source[u], source[v]) + constant
			if u/n == v/n {
				slack += g[u] + g[v]
			}
			it.Y.SetSym(u, v, r.Y.At(source[u], source[v]))
			it.Slack.SetSym(u, v, slack)
		}
	}
	return it
}

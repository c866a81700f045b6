package driver

import (
	"context"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
	"github.com/dikin-solver/dikin/sparse"
)

// SolveEqualities is an attempt on a linear model with no cone, and so no barrier and no
// path. Regularised Newton steps converge to a solution, or else the steps themselves
// converge to a certificate.
func SolveEqualities(ctx context.Context, job *Job) {
	const passes, regularisation, far = 10, 1e-7, 1e12
	m := job.Model
	point, step, r := m.NewPoint(), m.NewPoint(), m.NewResiduals()
	done := func(length float64) bool {
		point.Tau = 1
		m.Evaluate(r, point)
		return job.Monitor.Done(ctx, point, r, length)
	}
	system := job.NewSystem(make([]newton.Scaling, len(m.Blocks)))
	if done(0) || system.Factor(ctx, newton.Regularisation{Variables: regularisation, Equalities: regularisation}) != nil {
		return
	}
	for range passes {
		system.Solve(step, r.Dual, r.Primal, nil)
		if point.Add(-1, step); done(1) {
			return
		}
	}
	point.Add(-far, step)
	done(far)
}

// seekContradiction looks for a proof of infeasibility in the equalities alone. A method
// that assumes them independent has no path to follow if they contradict each other.
func (r *run) seekContradiction(ctx context.Context, reduced *reduction) {
	if alone := reduced.equalities(); len(alone.Problem.B) > 0 {
		r.fallBack(ctx, alone, Attempt{Name: "seeking a contradiction among the equalities", Run: SolveEqualities}, nil)
	}
}

// equalities returns the problem of r with no objective and no other constraint.
func (r *reduction) equalities() *reduction {
	p := r.feasibility().Problem
	place, b := make([]int, 0, len(p.B)), []float64(nil)
	for _, cone := range p.Cones {
		_, kept := cone.(barrier.Zero)
		for range cone.Dim() {
			row := -1
			if kept {
				row = len(b)
				b = append(b, p.B[len(place)])
			}
			place = append(place, row)
		}
	}
	var a sparse.Builder
	for j := range p.C {
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if place[i] >= 0 {
				a.Add(place[i], j, values[k])
			}
		}
	}
	whole := newVectors(p)
	p.A, p.B, p.Cones = a.Matrix(len(b), len(p.C)), b, []barrier.Cone{barrier.Zero(len(b))}
	return &reduction{Problem: p, Restore: func(claim conic.Status, x, _, z, fullX, fullS, fullZ []float64) {
		for i, k := range place {
			if k >= 0 {
				whole.Z[i] = z[k]
			}
		}
		r.Restore(claim, x, whole.S, whole.Z, fullX, fullS, fullZ)
	}}
}

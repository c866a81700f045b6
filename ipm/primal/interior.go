package primal

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
)

// InteriorPoint runs Phase I alone. It ignores the objective of p, and returns the
// solution of the problem whose objective is zero.
//
// If interior is true, the status is Optimal and S = b − Ax lies strictly inside
// every cone, near the centre that Phase I follows. The equalities hold to the
// tolerance. Optimal with interior false gives a point that is feasible to the
// tolerance, where no interior could be told from rounding error. PrimalInfeasible
// comes with its certificate. Errors and the other statuses are those of Solve.
func (m Method) InteriorPoint(ctx context.Context, p *conic.Problem, s ipm.Settings) (solution *conic.Solution, interior bool, err error) {
	if p != nil {
		p = &conic.Problem{Name: p.Name, C: make([]float64, len(p.C)), A: p.A, B: p.B, Cones: p.Cones}
	}
	constraints, err := p.Canonical()
	if err != nil {
		return nil, false, err
	}
	search := strategy{theory: m.Theory, margin: 10, epsilon: 1e-12}
	method := m.description()
	method.Unreduced = true
	// With no interior Phase I may stall, where the path still leads to a verdict.
	method.Attempts[0].Name = "along the path"
	method.Attempts = slices.Insert(method.Attempts, 0, driver.Attempt{
		Run: func(ctx context.Context, job *driver.Job) { interior = search.findInterior(ctx, job) },
	})
	solution, err = driver.Solve(ctx, p, s, method)
	if err != nil || !interior || solution.Status != conic.Optimal {
		return solution, false, err
	}
	slack, interior := slackInside(constraints, solution.X)
	if interior {
		solution.S = slack
	}
	return solution, interior, nil
}

// findInterior runs Phase I, and has the monitor judge the last iterate as a
// solution with no multipliers. It reports whether that iterate is interior.
func (st strategy) findInterior(ctx context.Context, job *driver.Job) bool {
	s := st.newSolver(job)
	interior := s.phaseOne(ctx) && s.Settle()
	if !s.ended {
		clear(s.Point.Z)
		s.Model.Evaluate(s.Residuals, s.Point)
		s.done(ctx, false)
	}
	return interior || s.Model.Degree == 0
}

// slackInside returns b − Ax with zeros for the equalities, and reports whether it
// is strictly inside the other cones.
func slackInside(p *conic.Canonical, x []float64) ([]float64, bool) {
	slack := slices.Clone(p.B)
	p.A.MulVec(slack, -1, x)
	rest := slack
	for _, cone := range p.Cones {
		s := rest[:cone.Dim()]
		rest = rest[len(s):]
		switch cone.(type) {
		case barrier.Zero:
			clear(s)
			continue
		case barrier.Nonnegative:
			for i := range s {
				s[i] = min(s[i], conic.Infinity)
			}
		}
		if len(s) > 0 && !cone.Contains(s) {
			return nil, false
		}
	}
	return slack, true
}

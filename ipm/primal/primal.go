// Package primal is a purely primal barrier method: Matsukawa and Yoshise's Phase I
// finds an interior point, and the path of η⟨c, x⟩ + f(s) leads from there to the
// optimum. It takes every cone and a linear objective. It asks a cone only for the
// oracles of barrier.Cone, and never for its dual or its conjugate barrier.
package primal

import (
	"context"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/phaseone"
	"github.com/dikin-solver/dikin/ipm/internal/tune"
)

// Method is the method. Its zero value takes long steps.
type Method struct {
	// Theory takes the short steps for which the complexity bounds are proved.
	Theory bool
}

// Name returns "primal".
func (Method) Name() string { return "primal" }

// Solve implements ipm.Method.
func (m Method) Solve(ctx context.Context, p *conic.Problem, s ipm.Settings) (*conic.Solution, error) {
	s.Start = nil // the method makes its own
	if m.Theory {
		return driver.Solve(ctx, p, s, m.description(shortSteps...))
	}
	return driver.Solve(ctx, p, s, m.description(longSteps...))
}

// description returns the method with the given attempts.
func (m Method) description(attempts ...driver.Attempt) driver.Method {
	limit := 1000
	if m.Theory {
		limit = 1000000
	}
	return driver.Method{Name: m.Name(), Takes: driver.PrimalScope, MaxIterations: limit, Bytes: phaseone.Bytes, Attempts: attempts}
}

var (
	shortSteps = []driver.Attempt{{Run: strategy{theory: true, margin: 1e2, epsilon: 1e-6, price: shortStep}.run}}
	longSteps  = []driver.Attempt{
		{Run: strategy{margin: tune.Get("MARGIN", 1e3), epsilon: tune.Get("EPS", 1e-6), price: tune.Get("PRICE", 1)}.run},
		{Name: "from a smaller start", Restarts: true, Run: strategy{margin: tune.Get("MARGIN2", 3), epsilon: tune.Get("EPS2", 1e-6), price: 1}.run},
		{Name: "from a larger start, with the cost in Phase I", Restarts: true, Run: strategy{margin: tune.Get("MARGIN3", 1e5), epsilon: tune.Get("EPS3", 1), price: 1}.run},
	}
)

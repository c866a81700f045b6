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
	return driver.Solve(ctx, p, s, m.description())
}

func (m Method) description() driver.Method {
	d := driver.Method{Name: m.Name(), Takes: driver.PrimalScope, MaxIterations: 1000, Bytes: phaseone.Bytes}
	d.Attempts = []driver.Attempt{
		{Run: strategy{margin: tune.Get("MARGIN", 10), epsilon: tune.Get("EPS", 1e-4), price: tune.Get("PRICE", 1)}.run},
	}
	if m.Theory {
		d.MaxIterations = 100000
		d.Attempts = []driver.Attempt{{Run: strategy{theory: true, margin: 10, epsilon: 1e-4, price: shortStep}.run}}
	}
	return d
}

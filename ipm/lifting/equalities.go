package lifting

import (
	"context"

	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// solveEqualities takes the place of the path where there is no cone, and so no
// barrier. Regularised Newton steps then converge to a solution, or else the steps
// themselves converge to a certificate.
func (f *follower) solveEqualities(ctx context.Context) {
	const passes, regularisation, far = 10, 1e-7, 1e12
	r := newton.Regularisation{Variables: regularisation, Equalities: regularisation}
	if f.done(0, false) || f.system.Factor(ctx, r) != nil {
		return
	}
	for range passes {
		f.setResiduals(&f.point)
		f.system.Solve(f.step.Point, f.rx, f.rz, nil)
		if f.point.Add(-1, f.step.Point); f.done(1, false) {
			return
		}
	}
	f.point.Add(-far, f.step.Point)
	f.done(far, false)
}

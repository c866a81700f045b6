package domain

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// The paper assumes independent columns, and has no equalities. The regularisation δ
// of the Newton system absorbs dependent ones, unless b or c breaks the dependence.
// Then there is no path, but a least-squares solution has a part of size 1/δ that is
// a certificate: a z on the equalities with Aᵀz = 0, or an x with Ax = 0.

// projections is the number of solves that remove the other part.
const projections = 2

// provesInfeasible makes such a z of the solution for b, and reports whether it ends
// the attempt. It uses rest as scratch.
func (s *solver) provesInfeasible(ctx context.Context, ray, rest *model.Point) bool {
	r := s.residuals
	clear(ray.X)
	clear(ray.S)
	for pass := 0; ; pass++ {
		for _, c := range s.sets.sets {
			clear(c.rows.Of(ray.Z))
		}
		if s.Model.Evaluate(r, ray); pass == projections || r.NormAz == 0 {
			return s.offer(ctx, ray, r.Support, blas.NormInf(ray.Z), r.NormAz)
		}
		s.system.solve(rest, r.Dual, s.rz, s.g)
		blas.Axpy(-1, rest.Z, ray.Z)
	}
}

// provesUnbounded does the same with the x of the solution for c.
func (s *solver) provesUnbounded(ctx context.Context, ray, rest *model.Point) bool {
	r := s.residuals
	clear(ray.S)
	clear(ray.Z)
	for pass := 0; ; pass++ {
		if s.Model.Evaluate(r, ray); pass == projections || r.NormAxs == 0 {
			return s.offer(ctx, ray, r.Cost, blas.NormInf(ray.X), r.NormAxs)
		}
		s.system.solve(rest, s.rx, r.Primal, s.g)
		blas.Axpy(-1, rest.X, ray.X)
	}
}

// offer shows the monitor a ray with the given value of bᵀz or cᵀx, if its residual
// is no more than rounding error, and reports whether the attempt is over.
func (s *solver) offer(ctx context.Context, ray *model.Point, value, size, residual float64) bool {
	if !(residual < 1e-13*size && math.Abs(value) > max(1e9*residual, 1e-9*size)) {
		return false
	}
	ray.Scale(-1 / value)
	ray.Tau = 1
	s.Model.Evaluate(s.residuals, ray)
	return s.Monitor.Done(ctx, ray, s.residuals, 0)
}

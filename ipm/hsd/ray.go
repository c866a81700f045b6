package hsd

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
)

// provesRay projects an iterate that is nearly a certificate onto Aᵀz = 0 or onto
// Ax + s = 0, in the norm of the factored system, and reports whether the monitor
// accepts the result. Dependent equalities can keep the iterates themselves from
// getting there.
func (s *solver) provesRay() bool {
	const rounds = 2 // the second removes the error of the regularisation
	claim, m := s.Monitor.Suspects(), s.Model
	if claim == conic.Optimal || len(s.point.Dense) > 0 {
		return false
	}
	if s.ray == nil {
		s.ray = m.NewVectors()
	}
	ray, change := s.trial, s.ray
	ray.CopyFrom(s.point)
	rx, rz := s.embedding.Scratch()
	for range rounds {
		clear(rx)
		clear(rz)
		if claim == conic.PrimalInfeasible {
			m.A.MulTransVec(rx, -1, ray.Z)
		} else {
			m.P.MulSymVec(rx, -1, ray.X)
			m.A.MulVec(rz, -1, ray.X)
			blas.Axpy(-1, ray.S, rz)
		}
		s.system.Solve(change, rx, rz, nil)
		ray.Add(1, change)
	}
	return s.Monitor.Accepts(claim, ray)
}

package augmented

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// primalDual is the subspace of (5.8), with a slack κ on the gap:
//
//	Ax + s = bτ,   Aᵀz + cτ = 0,   cᵀx + bᵀz + κ = ετ.
//
// A vector is (s, z, τ, κ, x). With the multipliers y, −ξ and η of the three
// equations, a projection falls into two Newton systems of the model,
//
//	Aᵀy = −cη,   Ax + s = bτ,        y + Mₛs = gₛ,
//	Aᵀz = −cτ,   Aξ + σ = bη − g_z,   σ + M_z·z = 0,
//
// bordered by the equations for τ and κ and by the gap. M and g are multiplied by
// the mean complementarity μ, which gives both systems the sizes that they have in
// a primal-dual method.
type primalDual struct {
	*anchor
	model       *model.Model
	cone        *product
	epsilon, mu float64
	// sides are the systems for s and for z.
	sides [2]side
	// unit is the τ of the iterate, and the unit of the columns.
	unit float64
	// tauWeight and kappaWeight are the entries of μM, and border is the matrix of
	// the last two equations in τ and η.
	tauWeight, kappaWeight float64
	border                 [2][2]float64

	residuals          *model.Residuals
	mirror, rhs, drift []float64
}

// side is a system with its solutions for rz = b·unit and for rx = −c·unit.
type side struct {
	*system
	forB, forC *model.Point
}

func newPrimalDual(job *driver.Job, epsilon float64) *primalDual {
	m := job.Model
	l := &primalDual{
		anchor: newAnchor(dualOfPrimalDual(m)), model: m, cone: dualOfPrimalDual(m),
		epsilon: epsilon, residuals: m.NewResiduals(),
	}
	l.mirror, l.rhs, l.drift = l.cone.vector(), l.cone.vector(), l.cone.vector()
	for k := range l.sides {
		l.sides[k] = side{newSystem(m, job.Engine, job.NewSystem), m.NewVectors(), m.NewVectors()}
	}
	return l
}

// dualOfPrimalDual returns K* × K × R₊² × {0}, the cone dual to that of the vectors.
func dualOfPrimalDual(m *model.Model) *product {
	cones := make([]barrier.Cone, len(m.Blocks))
	for k, b := range m.Blocks {
		cones[k] = b.Cone
	}
	return new(product).add(true, cones...).add(false, cones...).add(false, barrier.Nonnegative(2), barrier.Zero(len(m.C)))
}

// view names the parts of a vector. Only τ and κ are copies.
func (l *primalDual) view(v []float64) model.Point {
	rows := len(l.model.B)
	return model.Point{S: v[:rows], Z: v[rows : 2*rows], Tau: v[2*rows], Kappa: v[2*rows+1], X: v[2*rows+2:]}
}

func (l *primalDual) factor(ctx context.Context, w pair) error {
	shifted := l.shift(w.vector)
	if w.vector == nil {
		l.cone.mirror(l.mirror, shifted)
		return l.factorAt(ctx, shifted, l.view(l.mirror))
	}
	l.cone.mirror(l.mirror, w.vector)
	v := l.view(w.image)
	if err := l.factorAt(ctx, shifted, v); err != nil {
		return err
	}
	l.model.Evaluate(l.residuals, &v)
	floats.ScaleTo(l.sides[0].rz, -1, l.residuals.Primal)
	floats.ScaleTo(l.sides[1].rx, -1, l.residuals.Dual)
	clear(l.rhs)
	l.solve(l.drift, l.view(l.rhs), -l.gap(&v))
	blas.Axpy(1, l.drift, w.image)
	return nil
}

// factorAt factors both systems and their border. l.mirror holds the iterate in
// the cones, and v is its neighbour in the subspace.
func (l *primalDual) factorAt(ctx context.Context, shifted []float64, v model.Point) error {
	u, w := l.view(l.mirror), l.view(shifted)
	if l.mu, l.unit = u.Complementarity()/(l.model.Degree+1), v.Tau; v.Tau < u.Tau/4 {
		l.unit = u.Tau
	}
	l.tauWeight, l.kappaWeight = l.mu*w.Tau*w.Tau, l.mu*w.Kappa*w.Kappa
	normX, normZ := u.Tau+blas.Norm2(v.X), u.Tau+max(blas.Norm2(u.Z), blas.Norm2(v.Z))
	// An error may move the gap by a small share of the complementarity.
	allowed := 1e-4 * u.Complementarity()
	goal := newton.Goal{Dual: allowed/normX + rounding*normZ, Primal: allowed/normZ + rounding*normX, Steps: refinements}
	l.cone.mirror(l.rhs, shifted)
	points, weights := [...][]float64{l.view(l.rhs).S, w.Z}, [...]float64{l.mu, 1 / l.mu}
	for k, s := range l.sides {
		if err := s.factor(ctx, points[k], weights[k], goal, func() float64 { return l.findColumns(s, v) }); err != nil {
			return err
		}
	}
	s, z := l.sides[0], l.sides[1]
	l.border[0][0], l.border[1][0] = l.lastEquations(s.forB, z.forC, l.unit, 0)
	l.border[0][1], l.border[1][1] = l.lastEquations(s.forC, z.forB, 0, l.unit)
	return nil
}

// findColumns solves for c and b. Near the solution these columns are close to the z
// and the x of v, so they are found as differences from those.
func (l *primalDual) findColumns(s side, v model.Point) float64 {
	x := v.X
	floats.ScaleTo(s.rx, -l.unit, l.model.C)
	l.model.A.MulTransVec(s.rx, -1, v.Z)
	length := s.solve(floats.ScaleTo(s.forC.Z, -1, v.Z))
	s.forC.CopyFrom(s.d)
	blas.Axpy(1, v.Z, s.forC.Z)
	floats.ScaleTo(s.rz, l.unit, l.model.B)
	l.model.A.MulVec(s.rz, -1, x)
	length = max(length, s.solve(nil))
	s.forB.CopyFrom(s.d)
	blas.Axpy(1, x, s.forB.X)
	return length
}

// gap returns cᵀx + bᵀz + κ − ετ.
func (l *primalDual) gap(v *model.Point) float64 {
	return blas.Dot(l.model.C, v.X) + blas.Dot(l.model.B, v.Z) + v.Kappa - l.epsilon*v.Tau
}

// lastEquations returns the left-hand sides of the equation for τ and of the gap,
// for the solutions of the two systems and κ = −η/kappaWeight.
func (l *primalDual) lastEquations(s, z *model.Point, tau, eta float64) (forTau, gap float64) {
	forTau = l.tauWeight*tau - blas.Dot(l.model.B, s.Z) - blas.Dot(l.model.C, z.X) - l.epsilon*eta
	return forTau, l.gap(&model.Point{X: s.X, Z: z.Z, Tau: tau, Kappa: -eta / l.kappaWeight})
}

// solve writes the v for the weighted g and the given gap, with the right-hand
// sides that the systems hold.
func (l *primalDual) solve(v []float64, g model.Point, gap float64) {
	s, z := l.sides[0], l.sides[1]
	s.solve(g.S)
	floats.ScaleTo(z.rz, -1, g.Z)
	z.solve(nil)

	r0, r1 := l.lastEquations(s.d, z.d, 0, 0)
	r0, r1 = g.Tau-r0, gap-g.Kappa/l.kappaWeight-r1
	b := &l.border
	determinant := b[0][0]*b[1][1] - b[0][1]*b[1][0]
	tau, eta := (r0*b[1][1]-b[0][1]*r1)/determinant, (b[0][0]*r1-r0*b[1][0])/determinant
	s.d.Add(tau, s.forB)
	s.d.Add(eta, s.forC)
	z.d.Add(tau, z.forC)
	z.d.Add(eta, z.forB)

	parts, rows := l.view(v), len(g.S)
	copy(parts.S, s.d.S)
	copy(parts.Z, z.d.Z)
	copy(parts.X, s.d.X)
	v[2*rows], v[2*rows+1] = tau*l.unit, (g.Kappa-eta*l.unit)/l.kappaWeight
}

func (l *primalDual) project(v, y, g []float64) {
	floats.ScaleTo(l.rhs, l.mu, g)
	weighted, rows := l.view(l.rhs), len(l.model.B)
	l.solve(v, weighted, 0)
	clear(y)
	multipliers, parts := l.view(y), l.view(v)
	for k := range l.model.Blocks {
		if b := &l.model.Blocks[k]; b.Shape != model.Equality {
			copy(b.Of(multipliers.S), b.Of(l.sides[0].d.Z))
			floats.AddTo(b.Of(multipliers.Z), b.Of(weighted.Z), b.Of(l.sides[1].d.S))
		}
	}
	y[2*rows], y[2*rows+1] = weighted.Tau-l.tauWeight*parts.Tau, weighted.Kappa-l.kappaWeight*parts.Kappa
	blas.Scal(1/l.mu, y)
}

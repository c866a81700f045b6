package lifting

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// linearise factors the Hessian at the scaling point, and finds the Newton step
// (3.4) and its decrement. It fails if the point is outside the cone, the system
// has no finite solution, or ctx ends.
func (p *path) linearise(ctx context.Context) bool {
	u := &p.point
	if !p.barrier.Update(u.S, p.mu) {
		return false
	}
	p.barrier.Gradient(p.gradient)
	err := p.system.FactorBalanced(ctx, p.refiner, func() float64 {
		if p.bounded {
			p.solveColumn()
		}
		for i, g := range p.gradient {
			p.g[i] = -p.mu*g - u.Z[i]
		}
		clear(p.rx)
		clear(p.rz)
		return p.solve(&p.step, p.mu/u.slack-u.multiplier)
	})
	if err != nil {
		return false
	}
	p.decrement = p.norm(&p.step)
	return !math.IsNaN(p.decrement)
}

// setResiduals sets rx and rz to the dual and the primal residual of z.
func (p *path) setResiduals(z *pair) {
	for j, c := range p.model.C {
		p.rx[j] = (1 + z.multiplier) * c
	}
	p.model.A.MulTransVec(p.rx, 1, z.Z)
	for i, b := range p.model.B {
		p.rz[i] = z.S[i] - b
	}
	p.model.A.MulVec(p.rz, 1, z.X)
}

// solve writes the solution of
//
//	Aᵀdz + c·dζ = rx,   A·dx + ds = rz,   dz + μ∇²f(s)·ds = g,
//	cᵀdx + dκ = 0,      dζ + μ·dκ/κ² = rowTarget
//
// at the scaling point (s, κ), and returns the length of its weighted error. The
// bounding row is dense, so it borders the factored system.
func (p *path) solve(d *pair, rowTarget float64) float64 {
	p.barrier.Target(p.target, p.g)
	p.system.Solve(d.Point, p.rx, p.rz, p.target)
	length := p.refiner.Refine(d.Point, p.rx, p.rz, p.goal(1))
	d.slack, d.multiplier = 0, 0
	if p.bounded {
		h := p.point.slack * p.point.slack / p.mu
		d.multiplier = (blas.Dot(p.model.C, d.X) + h*rowTarget) / (h + p.costWeight())
		d.Add(d.multiplier, p.column)
		d.slack = -blas.Dot(p.model.C, d.X)
	}
	return length
}

func (p *path) solveColumn() {
	for j, c := range p.model.C {
		p.rx[j] = -c
	}
	clear(p.rz)
	p.system.Solve(p.column, p.rx, p.rz, nil)
	// The column enters a direction times dζ, which is about μ/κ.
	p.refiner.Refine(p.column, p.rx, p.rz, p.goal(p.point.slack/p.mu))
}

// costWeight returns the squared dual local norm of c without the bounding row,
// divided by μ.
func (p *path) costWeight() float64 {
	return max(0, -blas.Dot(p.model.C, p.column.X))
}

// goal asks that the errors of a direction, divided by scale, move the duality gap
// by a small part of itself.
func (p *path) goal(scale float64) newton.Goal {
	const share = 1e-3
	allowed := share * scale * p.mu * max(1, p.degree())
	return newton.Goal{
		Dual: allowed / (1 + blas.Norm2(p.point.X)), Primal: allowed / (1 + blas.Norm2(p.point.Z)), Steps: 10,
	}
}

// norm returns the local norm of the primal part of d at the scaling point.
func (p *path) norm(d *pair) float64 {
	p.barrier.Product(p.target, d.S)
	length := math.Sqrt(math.Abs(blas.Dot(p.target, d.S)))
	if p.bounded {
		return math.Hypot(length, d.slack/p.point.slack)
	}
	return length
}

package lifting

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// pair is a primal-dual point or direction. The paper's x is S with slack, and
// its s is Z with multiplier.
type pair struct {
	*model.Point
	// slack and multiplier belong to the bounding row, and are 0 without it.
	slack, multiplier float64
}

func (p *pair) copyFrom(q *pair) {
	p.CopyFrom(q.Point)
	p.slack, p.multiplier = q.slack, q.multiplier
}

func (p *pair) addPrimal(alpha float64, d *pair) {
	blas.Axpy(alpha, d.X, p.X)
	blas.Axpy(alpha, d.S, p.S)
	p.slack += alpha * d.slack
}

func (p *pair) addDual(alpha float64, d *pair) {
	blas.Axpy(alpha, d.Z, p.Z)
	p.multiplier += alpha * d.multiplier
}

// setAlong overwrites p with q + alpha·d.
func (p *pair) setAlong(q *pair, alpha float64, d *pair) {
	p.copyFrom(q)
	p.addPrimal(alpha, d)
	p.addDual(alpha, d)
}

func (p *pair) gap() float64 { return blas.Dot(p.S, p.Z) + p.slack*p.multiplier }

// path is a point and the central path near it: that of the problem in which the
// point is primal and dual feasible,
//
//	minimise ĉᵀx   subject to   Ax + s = b̂,  s ∈ K,  cᵀx + κ = constant,  κ ≥ 0.
//
// The data ĉ = −Aᵀz − ζc and b̂ are never stored, since Newton steps keep them and a
// prediction forward moves them to the model's c and b. The last two constraints
// are the bounding row (6.1) with the multiplier ζ, and hold only if bounded is
// set. F is the barrier of K and of κ together.
type path struct {
	model   *model.Model
	bounded bool

	// mu is the reciprocal of the paper's penalty t.
	mu float64
	// point holds the scaling point u, and the dual point of the last prediction.
	point pair
	// step is the Newton step δ at u, whose dual part leads to the multipliers of
	// (3.4). decrement is its local norm λ.
	step      pair
	decrement float64
	// lifted is the point (3.5), and affine the direction Δz of (4.2).
	lifted, affine pair

	barrier    *hessian.Barrier
	conjugates []barrier.Conjugate // nil for an equality
	system     *newton.System
	refiner    *newton.Refiner
	// column is the change of the solution with the bounding row's multiplier.
	column *model.Point

	trial                       pair
	gradient, rx, rz, g, target []float64
}

// pathPoints bounds the memory of a path's own vectors, counted in points.
const pathPoints = 11

// newPath returns a path with no point yet. system must be built on the scalings of b.
func newPath(m *model.Model, b *hessian.Barrier, system *newton.System) *path {
	newPair := func() pair { return pair{Point: m.NewVectors()} }
	rows := func() []float64 { return make([]float64, len(m.B)) }
	p := &path{
		model: m,
		point: newPair(), step: newPair(), lifted: newPair(), affine: newPair(), trial: newPair(),
		barrier: b, conjugates: make([]barrier.Conjugate, len(m.Blocks)),
		system: system, refiner: system.NewRefiner(), column: m.NewVectors(),
		gradient: rows(), rx: make([]float64, len(m.C)), rz: rows(), g: rows(), target: rows(),
	}
	for k, block := range m.Blocks {
		if block.Shape != model.Equality {
			p.conjugates[k] = barrier.Complete(block.Cone)
		}
	}
	return p
}

// degree returns the parameter ν of F.
func (p *path) degree() float64 {
	if p.bounded {
		return p.model.Degree + 1
	}
	return p.model.Degree
}

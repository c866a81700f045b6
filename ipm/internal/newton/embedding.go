package newton

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// Embedding solves the Newton system of the homogeneous self-dual embedding
//
//	Px + Aᵀz + cτ = 0,   Ax + s − bτ = 0,   κ + cᵀx + bᵀz + xᵀPx/τ = 0.
//
// With rx and rz the first two left-hand sides, τ times the third is
// sᵀz + τκ + xᵀrx − zᵀrz. Its linearisation is used in that form, in which every
// term vanishes at the solution and nothing cancels.
type Embedding struct {
	*Refiner

	point     *model.Point
	residuals *model.Residuals
	// column is the direction with dτ = 1 that changes neither the residuals nor
	// the complementarity, and pivot its value in the last equation.
	column *model.Point
	pivot  float64
	// tauWeight is the coefficient of dτ in the last equation.
	tauWeight      float64
	rx, rz, target []float64
}

// NewEmbedding returns the embedded system over s.
func (s *System) NewEmbedding() *Embedding {
	m := s.model
	e := &Embedding{
		Refiner: s.NewRefiner(), column: m.NewVectors(),
		rx: make([]float64, len(m.C)), rz: make([]float64, len(m.B)), target: make([]float64, len(m.B)),
	}
	e.correct = func(d *model.Point, rx, rz []float64) {
		s.Solve(d, rx, rz, nil)
		d.Add(-e.lastEquation(d)/e.pivot, e.column)
	}
	return e
}

// Linearise prepares the solves at p, after a factorisation. The scaling must
// have H·z = s, and affine is the t of the affine direction.
//
// Near an optimum the column is close to p/τ, so it is found as a difference from
// that, whose right-hand side is small. Towards a ray p/τ grows without bound, and
// the column is found directly.
func (e *Embedding) Linearise(p *model.Point, r *model.Residuals, affine []float64) {
	e.point, e.residuals = p, r
	e.tauWeight = (blas.Dot(p.Z, r.Primal) - blas.Dot(p.X, r.Dual) - blas.Dot(p.S, p.Z)) / p.Tau
	if p.Kappa > p.Tau {
		e.origin = nil
		copy(e.rx, e.system.model.C)
		blas.Scal(-1, e.rx)
		e.system.Solve(e.column, e.rx, e.system.model.B, nil)
	} else {
		e.origin = p
		e.aim(1)
		copy(e.target, affine)
		blas.Scal(2, e.target)
		e.system.Solve(e.column, e.rx, e.rz, e.target)
		e.column.Add(1, p)
		e.column.Scale(1 / p.Tau)
	}
	e.column.Tau, e.column.Kappa = 1, -p.Kappa/p.Tau
	e.pivot = e.lastEquation(e.column)
}

// Direction writes the direction whose full step removes the given share of the
// residuals, and which has κ·dτ + τ·dκ = tauTarget. It returns the length of its
// error, as Refine does.
func (e *Embedding) Direction(d *model.Point, share float64, t []float64, tauTarget float64, goal Goal) float64 {
	e.aim(share)
	e.system.Solve(d, e.rx, e.rz, t)
	e.addColumn(d, share*e.point.Complementarity(), tauTarget)
	return e.Polish(d, goal)
}

// addColumn makes d meet the last equation, which has the given constant.
func (e *Embedding) addColumn(d *model.Point, constant, tauTarget float64) {
	d.Kappa = tauTarget / e.point.Tau
	d.Add(-(constant+e.lastEquation(d))/e.pivot, e.column)
}

// Polish refines a direction for the share of the latest call of Outline.
func (e *Embedding) Polish(d *model.Point, goal Goal) float64 { return e.Refine(d, e.rx, e.rz, goal) }

// Scratch returns a vector over the variables and one over the rows, which the other
// methods overwrite.
func (e *Embedding) Scratch() (rx, rz []float64) { return e.rx, e.rz }

func (e *Embedding) aim(share float64) {
	copy(e.rx, e.residuals.Dual)
	copy(e.rz, e.residuals.Primal)
	blas.Scal(-share, e.rx)
	blas.Scal(-share, e.rz)
}

func (e *Embedding) lastEquation(d *model.Point) float64 {
	p, r := e.point, e.residuals
	return blas.Dot(r.Dual, d.X) - blas.Dot(r.Primal, d.Z) + blas.Dot(p.S, d.Z) + blas.Dot(p.Z, d.S) +
		p.Tau*d.Kappa + e.tauWeight*d.Tau
}

package hsd

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
	"github.com/dikin-solver/dikin/ipm/internal/tune"
)

// start sets the first iterate.
func (s *solver) start(ctx context.Context) {
	m, p := s.Model, s.point
	s.centre(tune.Get("SP", 1), tune.Get("SD", 1))
	mode := tune.Get("START", 1)
	if mode == 0 || !s.cones.Update(p) || s.system.Factor(ctx, newton.Regularisation{Variables: 1e-8, Equalities: 1e-8}) != nil {
		return
	}
	primal, dual := s.direction, s.trial
	cost := s.residuals.Dual
	clear(cost)
	s.system.Solve(primal, cost, m.B, nil)
	blas.Axpy(-1, m.C, cost)
	m.P.MulSymVec(cost, -1, primal.X)
	clear(s.target)
	s.system.Solve(dual, cost, s.target, nil)

	linear := true
	for _, b := range m.Blocks {
		_, soc := b.Cone.(barrier.SecondOrder)
		linear = linear && (b.Shape == model.Equality || b.Shape == model.Diagonal || soc)
	}
	if mode == 2 || !linear {
		s.centre(tune.Get("SP", 1)*max(1, s.size(primal.S)), tune.Get("SD", 1)*max(1, s.size(dual.Z)))
		return
	}
	copy(p.X, primal.X)
	copy(p.S, primal.S)
	copy(p.Z, dual.Z)
	s.shift(p.S, max(0, -1.5*s.least(p.S)))
	s.shift(p.Z, max(0, -1.5*s.least(p.Z)))
	product := blas.Dot(p.S, p.Z)
	ds, dz := 0.5*product/(s.trace(p.Z)+1e-300), 0.5*product/(s.trace(p.S)+1e-300)
	s.shift(p.S, max(ds, tune.Get("MINS", 0.1)))
	s.shift(p.Z, max(dz, tune.Get("MINS", 0.1)))
	if m.Degree > 0 {
		p.Kappa = blas.Dot(p.S, p.Z) / m.Degree
	}
}

func (s *solver) size(v []float64) float64 {
	size := 0.0
	for k := range s.Model.Blocks {
		if b := &s.Model.Blocks[k]; b.Shape == model.Matrix {
			size = max(size, blas.Norm2(b.Of(v)))
		} else if b.Shape != model.Equality {
			size = max(size, blas.NormInf(b.Of(v)))
		}
	}
	return size
}

func (s *solver) least(v []float64) float64 {
	least := math.Inf(1)
	for k := range s.Model.Blocks {
		switch b := &s.Model.Blocks[k]; b.Shape {
		case model.Equality:
		case model.Diagonal:
			for _, x := range b.Of(v) {
				least = min(least, x)
			}
		default:
			least = min(least, v[b.From]-blas.Norm2(b.Of(v)[1:]))
		}
	}
	return least
}

func (s *solver) trace(v []float64) float64 {
	sum := 0.0
	for k := range s.Model.Blocks {
		switch b := &s.Model.Blocks[k]; b.Shape {
		case model.Equality:
		case model.Diagonal:
			for _, x := range b.Of(v) {
				sum += x
			}
		default:
			sum += v[b.From]
		}
	}
	return sum
}

func (s *solver) shift(v []float64, by float64) {
	for k := range s.Model.Blocks {
		switch b := &s.Model.Blocks[k]; b.Shape {
		case model.Equality:
		case model.Diagonal:
			for i := range b.Of(v) {
				v[b.From+i] += by
			}
		default:
			v[b.From] += by
		}
	}
}

// centre puts the point on the central path of the embedding, at x = 0.
func (s *solver) centre(primal, dual float64) {
	for k := range s.Model.Blocks {
		s.Model.Blocks[k].Centre(s.point, primal, dual)
	}
	s.point.Tau, s.point.Kappa = 1, primal*dual
}

package domain

import (
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// system solves
//
//	Aᵀdz = rx,   A·dx + ds = rz,   dz + η∇²f(s)·ds = g.
//
// It hides that the shared Newton system sees some sets in a frame.
type system struct {
	*newton.System
	refiner *newton.Refiner
	barrier *hessian.Barrier // of the sets that have no frame
	frames  []*frame
	reload  func() // enters the frames' rows of A into the Newton system

	target, rz []float64
}

func newSystem(job *driver.Job) *system {
	planned, rows := job.Planned(), len(job.Model.B)
	blocks := framedBlocks(planned)
	s := &system{
		barrier: hessian.New(withoutFrames(planned), job.Engine), frames: newFrames(blocks, job.Model.A, planned.A),
		target: make([]float64, rows), rz: make([]float64, rows),
	}
	scalings, frames := s.barrier.Scalings(), s.frames
	for k := range planned.Blocks {
		if hasFrame(planned.Blocks[k].Cone) {
			scalings[k], frames = frames[0], frames[1:]
		}
	}
	s.System = job.NewSystem(scalings)
	s.refiner, s.reload = s.NewRefiner(), s.Reloader(blocks)
	return s
}

// update moves to s and η, and reports whether the Hessian exists there.
func (s *system) update(slack []float64, eta float64) bool {
	for _, f := range s.frames {
		if !f.update(f.rows.Of(slack), eta) {
			return false
		}
	}
	s.reload()
	return s.barrier.Update(slack, eta)
}

// gradient writes ∇f(s).
func (s *system) gradient(dst []float64) {
	s.barrier.Gradient(dst)
	for _, f := range s.frames {
		f.rows.Cone.Gradient(f.rows.Of(dst), f.point)
	}
}

// product writes ∇²f(s)·v.
func (s *system) product(dst, v []float64) {
	s.barrier.Product(dst, v)
	for _, f := range s.frames {
		f.rows.Cone.HessianProduct(f.rows.Of(dst), f.point, f.rows.Of(v))
	}
}

// solve writes the solution of the regularised system.
func (s *system) solve(d *model.Point, rx, rz, g []float64) {
	s.barrier.Target(s.target, g)
	for _, f := range s.frames {
		t := f.rows.Of(s.target)
		copy(t, f.rows.Of(g))
		f.enterDual(t)
		f.Apply(t, t)
	}
	s.Solve(d, rx, s.framed(rz), s.target)
	s.leave(d)
}

// refine improves a solution, and returns its weighted error.
func (s *system) refine(d *model.Point, rx, rz []float64, goal newton.Goal) float64 {
	for _, f := range s.frames {
		f.enterPrimal(f.rows.Of(d.S))
		f.enterDual(f.rows.Of(d.Z))
	}
	defer s.leave(d)
	return s.refiner.Refine(d, rx, s.framed(rz), goal)
}

// framed returns rz in the frames.
func (s *system) framed(rz []float64) []float64 {
	copy(s.rz, rz)
	for _, f := range s.frames {
		f.enterPrimal(f.rows.Of(s.rz))
	}
	return s.rz
}

// leave takes d out of the frames.
func (s *system) leave(d *model.Point) {
	for _, f := range s.frames {
		f.leavePrimal(f.rows.Of(d.S))
		f.leaveDual(f.rows.Of(d.Z))
	}
}

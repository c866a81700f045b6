package phaseone

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

const refinements = 10

// update moves the barrier to the iterate, and reports whether that is inside.
//
// The system's regularisation suits slacks and multipliers of like size, but on the
// way to a certificate one of them runs off. So the system sees the multipliers times
// a gain, the power of two that makes them as large as the slacks.
func (w *Walker) update() bool {
	if ratio := blas.NormInf(w.Point.S) / (w.Mu * blas.NormInf(w.gradient)); ratio > 0 && ratio < math.Inf(1) {
		w.gain = math.Ldexp(1, math.Ilogb(ratio))
	}
	return w.Barrier.Update(w.Point.S, w.gain*w.Mu)
}

// setDual sets rx to cost·c + weight·Aᵀz.
func (w *Walker) setDual(cost, weight float64, z []float64) {
	for j, c := range w.Model.C {
		w.rx[j] = cost * c
	}
	w.Model.A.MulTransVec(w.rx, weight, z)
}

// goal returns the accuracy of a direction. An error in either line of the system,
// times the multipliers of that line, must be small beside μ.
func (w *Walker) goal() newton.Goal {
	const accuracy, rounding = 1e-2, 1e-14
	x, z := 1+blas.Norm2(w.Point.X), 1+blas.Norm2(w.estimate)
	return newton.Goal{Dual: accuracy*w.Mu/x + rounding*z, Primal: accuracy*w.Mu/z + rounding*x, Steps: refinements}
}

// solveShift sets Shift to the direction for rx and g that removes the residual.
func (w *Walker) solveShift(goal newton.Goal) {
	for i, r := range w.Residuals.Primal {
		w.rz[i] = -r
	}
	w.solve(w.Shift, goal)
}

// solve solves the system for rx, rz and g, and returns its weighted error.
func (w *Walker) solve(d *model.Point, goal newton.Goal) float64 {
	goal.Dual *= w.gain
	blas.Scal(w.gain, w.rx)
	blas.Scal(w.gain, w.g)
	w.Barrier.Target(w.t, w.g)
	w.system.Solve(d, w.rx, w.rz, w.t)
	length := w.refiner.Refine(d, w.rx, w.rz, goal)
	for _, v := range [...][]float64{w.rx, w.g, d.Z} {
		blas.Scal(1/w.gain, v)
	}
	w.doubly.read(d.S)
	return length
}

// Package phaseone is Matsukawa and Yoshise's Phase I: it finds a point with
// Ax + s = b and s inside the cones, from the primal barrier f alone. Its Walker
// also serves a primal method that goes on from there.
//
// The paper assumes that the sets Sγ = {Ax + s − b = γr₀} are bounded, so that f
// has a minimiser on each. Here the function minimised is
//
//	φ(s) = f(s) + wᵀs,   w = −∇f(s₀),
//
// whose level sets are bounded whatever the data, as w is inside the dual cone. It
// has the Hessian of f, cuts off no point, and makes the start s₀ the centre of S₁.
package phaseone

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/hessian"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// Walker takes Newton steps on ⟨c, x⟩/μ + φ(s) at a fixed residual, and steps that
// shrink the residual and μ. The cost is left out until Price is called.
type Walker struct {
	Model   *model.Model
	Barrier *hessian.Barrier
	// Point is the iterate. Its Z is the last estimate known to be in the dual cone.
	Point *model.Point
	// Residuals are those of Point, after Linearise.
	Residuals *model.Residuals
	Mu        float64
	// Newton is the projected Newton direction n̄ of (11) and (12), and Decrement
	// is its local norm. Certified tells whether it gave a new Z.
	Newton    *model.Point
	Decrement float64
	Certified bool
	// Shift is the direction of the last call of Feasibility or Tangent.
	Shift *model.Point
	// Step is the length of the last step, for the log.
	Step float64

	system  *newton.System
	refiner *newton.Refiner
	doubly  doubly
	// gain is the factor on the multipliers within the Newton system; see update.
	gain float64
	// cost is 1 if the cost counts, and otherwise 0.
	cost              float64
	damping, gradient []float64 // w and ∇f
	// estimate is −μ(∇f + ∇²f·n̄), with the multipliers of the equalities.
	estimate     []float64
	rx, rz, g, t []float64
}

// New returns a walker on m. The system must be scaled by the barrier.
func New(m *model.Model, b *hessian.Barrier, system *newton.System) *Walker {
	w := &Walker{
		Model: m, Barrier: b, system: system, refiner: system.NewRefiner(), Residuals: m.NewResiduals(),
		Point: m.NewPoint(), Newton: m.NewVectors(), Shift: m.NewVectors(), rx: make([]float64, len(m.C)),
		doubly: findDoubly(m), gain: 1,
	}
	for _, v := range []*[]float64{&w.damping, &w.gradient, &w.estimate, &w.rz, &w.g, &w.t} {
		*v = make([]float64, len(m.B))
	}
	w.Point.Tau = 1
	return w
}

// Bytes returns the memory of a walker and its barrier.
func Bytes(m *model.Model) int64 {
	_, vectors := m.PointBytes()
	return 8*vectors + 32*int64(len(m.A.Index)) + hessian.Bytes(m)
}

// Start sets the first iterate: x is a least-squares solution, and s is a multiple
// of the cones' centre that is the given number of times larger than its slack. It
// reports whether the system could be solved.
func (w *Walker) Start(ctx context.Context, margin float64) bool {
	p, fit := w.Point, w.Shift
	w.Barrier.Centre(p.S)
	w.doubly.centre(p.S)
	if !w.Barrier.Update(p.S, 1) {
		return false
	}
	clear(w.rx)
	goal := newton.Goal{Dual: 1e-6, Primal: 1e-6, Steps: refinements}
	if w.system.FactorBalanced(ctx, w.refiner, func() float64 {
		w.system.Solve(fit, w.rx, w.Model.B, nil)
		return w.refiner.Refine(fit, w.rx, w.Model.B, goal)
	}) != nil {
		return false
	}
	copy(p.X, fit.X)
	reach := w.Barrier.Reach(fit.S, 1)
	blas.Scal(-1, fit.S)
	w.Mu = margin / w.Barrier.Reach(fit.S, reach)
	blas.Scal(w.Mu, p.S)
	if !w.Barrier.Update(p.S, w.Mu) {
		return false
	}
	w.Barrier.Gradient(w.damping)
	blas.Scal(-1, w.damping)
	blas.Axpy(w.Mu, w.damping, w.estimate)
	return true
}

// Linearise factors the system at the iterate and finds the Newton direction. It
// reports whether that succeeded.
func (w *Walker) Linearise(ctx context.Context) bool {
	w.Barrier.Gradient(w.gradient)
	// Solving for the change of the estimate keeps the right-hand side small.
	for i, z := range w.estimate {
		w.g[i], w.t[i] = -z-w.Mu*w.gradient[i], z-w.Mu*w.damping[i]
	}
	w.setDual(-w.cost, -1, w.t)
	clear(w.rz)
	if w.system.FactorBalanced(ctx, w.refiner, func() float64 { return w.solve(w.Newton, w.goal()) }) != nil {
		return false
	}
	blas.Axpy(1, w.Newton.Z, w.estimate)
	w.Decrement = w.Norm(w.Newton.S)
	if w.Certified = w.Barrier.Certifies(w.Newton.S); w.Certified {
		copy(w.Point.Z, w.estimate)
	}
	w.Model.Evaluate(w.Residuals, w.Point)
	return w.Decrement < math.Inf(1)
}

// Feasibility sets Shift to the direction dʳ of (17), the shortest that removes
// the residual.
func (w *Walker) Feasibility() {
	clear(w.rx)
	clear(w.g)
	// μ is large in Phase I, but a full step must leave no residual.
	goal := w.goal()
	goal.Primal = min(goal.Primal, 1e-10*(1+blas.Norm2(w.Point.X)))
	w.solveShift(goal)
}

// Tangent sets Shift to the tangent of the path on which μ and the residual fall
// together, to 0 at a step of 1. To first order, it is the tangent at the point
// that the given step along Newton leads to.
func (w *Walker) Tangent(step float64) {
	w.Barrier.Product(w.g, w.Newton.S)
	for i, gradient := range w.gradient {
		w.g[i] = w.Mu * (gradient - step*w.g[i])
	}
	w.setDual(0, -w.Mu, w.damping)
	w.solveShift(w.goal())
}

// Price brings in the cost, with the μ at which it changes the Newton direction by
// the given length. It follows Linearise, and reports whether it succeeded.
func (w *Walker) Price(length float64) bool {
	const least = 1e-8 // for a cost that is constant on the feasible set
	clear(w.g)
	clear(w.rz)
	w.setDual(-1, 0, w.g)
	w.solve(w.Shift, w.goal())
	mu := max(w.Mu*w.Norm(w.Shift.S)/length, least)
	blas.Scal(mu/w.Mu, w.estimate)
	blas.Axpy(1, w.Shift.Z, w.estimate)
	w.cost, w.Mu = 1, mu
	return mu < math.Inf(1) && w.update()
}

// Norm returns the local norm of ds.
func (w *Walker) Norm(ds []float64) float64 {
	w.Barrier.Product(w.t, ds)
	return math.Sqrt(math.Abs(blas.Dot(w.t, ds)))
}

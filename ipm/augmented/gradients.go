package augmented

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// gradients is the preconditioned conjugate gradient method.
type gradients struct {
	residual, preconditioned, search, product []float64
}

// krylov is a positive definite system as conjugate gradients see it.
type krylov interface {
	// precondition writes the preconditioner's solution for the residual. On a
	// subspace it removes from the residual what the constraints hold.
	precondition(dst, residual []float64)
	// apply writes the matrix times the search direction.
	apply(dst, search []float64)
	// advance moves the solution along the direction of the last apply.
	advance(step float64, search []float64)
}

func newGradients(f *product) gradients {
	return gradients{f.vector(), f.vector(), f.vector(), f.vector()}
}

// run reduces the residual by the factor accuracy, in the preconditioner's norm.
// It gives up when rounding errors keep the residual from falling.
func (c *gradients) run(ctx context.Context, system krylov, accuracy float64) {
	const patience = 25
	clear(c.search)
	var first, least float64
	for previous, idle := math.Inf(1), 0; idle < patience && ctx.Err() == nil; idle++ {
		system.precondition(c.preconditioned, c.residual)
		square := blas.Dot(c.preconditioned, c.residual)
		if first == 0 {
			first, least = square, square
		}
		if !(square > max(accuracy*accuracy*first, negligible*negligible)) {
			return
		}
		if square < least/2 {
			least, idle = square, 0
		}
		blas.Scal(square/previous, c.search)
		blas.Axpy(1, c.preconditioned, c.search)
		system.apply(c.product, c.search)
		step := square / blas.Dot(c.search, c.product)
		if !(step > 0 && step < math.Inf(1)) {
			return
		}
		system.advance(step, c.search)
		blas.Axpy(-step, c.product, c.residual)
		previous = square
	}
}

// negligible is a length in the local norm that moves no digit of x.
const negligible = 1e-17

// positiveMap is a Q that maps the cone into its dual, given by its action alone.
// Where Qx ≈ −∇F(x) such a Q is no larger than ∇²F(x), so the Newton system is
// within a factor of 2 of ∇²F(x), whatever the data.
type positiveMap struct {
	gradients
	cone  *product
	times func(dst, x []float64)

	x, image []float64
	d        pair
}

func newPositiveMap(cone *product, times func(dst, x []float64)) *positiveMap {
	return &positiveMap{gradients: newGradients(cone), cone: cone, times: times, image: cone.vector()}
}

func (q *positiveMap) multiply(_ context.Context, x pair) error {
	q.times(x.image, x.vector)
	return nil
}

func (q *positiveMap) factor(ctx context.Context, x pair) error {
	q.x = x.vector
	return q.multiply(ctx, x)
}

func (q *positiveMap) solve(ctx context.Context, d pair, g []float64, accuracy float64) {
	q.d = d
	clear(d.vector)
	clear(d.image)
	copy(q.residual, g)
	q.run(ctx, q, accuracy)
}

func (q *positiveMap) precondition(dst, residual []float64) {
	q.cone.inverseHessian(dst, q.x, residual)
}

func (q *positiveMap) apply(dst, search []float64) {
	q.times(q.image, search)
	q.cone.hessian(dst, q.x, search)
	blas.Axpy(1, q.image, dst)
}

func (q *positiveMap) advance(step float64, search []float64) { q.d.add(step, pair{search, q.image}) }

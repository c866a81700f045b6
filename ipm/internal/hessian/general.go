package hessian

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// general is any set with a barrier. It holds a basis bₖ that is orthonormal for
// the Hessian, so that the inverse Hessian is Σ bₖ·bₖᵀ.
//
// At a distance δ from the boundary the Hessian has the condition number 1/δ², and
// its assembled matrix has lost the small eigenvalues once δ < 1e-8. The basis
// comes instead from Gram–Schmidt, which asks for the product with each vector
// after its stiff parts are gone, and so has errors of the order of ε/δ.
type general struct {
	oracles
	basis, images blas.Matrix // the rows are bₖ and ∇²f·bₖ
	weight        float64
	work          []float64
	order         []int
}

func newGeneral(cone barrier.Cone) *general {
	n := cone.Dim()
	return &general{
		oracles: oracles{cone: cone}, basis: blas.NewMatrix(n, n), images: blas.NewMatrix(n, n),
		work: make([]float64, n), order: make([]int, n),
	}
}

func (c *general) update(s []float64, weight float64) bool {
	c.s, c.weight = s, weight
	if !c.cone.Contains(s) {
		return false
	}
	c.sortAxes()
	for k, axis := range c.order {
		b, image := c.basis.Row(k), c.images.Row(k)
		for range 2 { // the second pass removes the rounding errors of the first
			for j := range k {
				blas.Axpy(-blas.Dot(c.images.Row(j), b), c.basis.Row(j), b)
			}
		}
		c.product(image, b)
		// The floor is what rounding b leaves of its squared length.
		square := max(math.Abs(blas.Dot(b, image)), 1e-32*c.work[axis])
		if !(square > 0 && square < infinity) {
			return false
		}
		blas.Scal(1/math.Sqrt(square), b)
		blas.Scal(1/math.Sqrt(square), image)
	}
	return true
}

// sortAxes starts the basis from the unit vectors, the longest in the local norm
// first, which keeps the multipliers of Gram–Schmidt small. It leaves the diagonal
// of the Hessian in work.
func (c *general) sortAxes() {
	c.basis.Zero()
	for i := range c.order {
		unit, image := c.basis.Row(0), c.images.Row(0)
		unit[i] = 1
		c.product(image, unit)
		unit[i], c.work[i] = 0, image[i]
		k := i
		for ; k > 0 && c.work[c.order[k-1]] < image[i]; k-- {
			c.order[k] = c.order[k-1]
		}
		c.order[k] = i
	}
	for k, axis := range c.order {
		c.basis.Set(k, axis, 1)
	}
}

func (c *general) inverseProduct(dst, v []float64) {
	clear(dst)
	for k := range dst {
		blas.Axpy(blas.Dot(c.basis.Row(k), v), c.basis.Row(k), dst)
	}
}

func (c *general) Apply(dst, v []float64) {
	c.inverseProduct(dst, v)
	blas.Scal(1/c.weight, dst)
}

func (c *general) Root(v blas.Matrix) {
	v.TransposeFrom(c.basis)
	for r := range v.Rows {
		blas.Scal(1/math.Sqrt(c.weight), v.Row(r))
	}
}

func (c *general) reach(ds []float64, limit float64) float64 {
	const (
		halvings   = 200
		bisections = 12
	)
	step := limit
	for k := 0; !c.inside(ds, step); k++ {
		if step /= 2; k == halvings {
			return 0
		}
	}
	if step == limit {
		return limit
	}
	width := step
	for range bisections {
		if width /= 2; c.inside(ds, step+width) {
			step += width
		}
	}
	return step
}

func (c *general) inside(ds []float64, step float64) bool {
	copy(c.work, c.s)
	blas.Axpy(step, ds, c.work)
	return c.cone.Contains(c.work)
}

package augmented

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// product is the barrier F of a product of cones. The entries of a zero cone are
// 0 in a point and free in the dual cone. Its oracles never read or write them.
type product struct {
	parts []part
	dim   int
	nu    float64
}

// part is a cone with its entries.
type part struct {
	barrier.Full
	from, to int
}

func (p part) of(v []float64) []float64 { return v[p.from:p.to] }

// add appends the cones, or with dual set their duals under the conjugate barriers.
func (f *product) add(dual bool, cones ...barrier.Cone) *product {
	for _, cone := range cones {
		from := f.dim
		f.dim += cone.Dim()
		if _, zero := cone.(barrier.Zero); zero || from == f.dim {
			continue
		}
		full := barrier.Complete(cone)
		if dual && !isSymmetric(cone) {
			full = &conjugate{Full: full}
		}
		f.parts, f.nu = append(f.parts, part{full, from, f.dim}), f.nu+cone.Parameter()
	}
	return f
}

// isSymmetric reports whether a cone is its own dual, with a barrier that differs
// from its conjugate by a constant and has the Hessian I at the interior point.
func isSymmetric(cone barrier.Cone) bool {
	switch cone.(type) {
	case barrier.Nonnegative, barrier.SecondOrder, barrier.PSD:
		return true
	}
	return false
}

func (f *product) vector() []float64 { return make([]float64, f.dim) }

// interior returns the point x̂.
func (f *product) interior() []float64 {
	x := f.vector()
	for _, p := range f.parts {
		p.Interior(p.of(x))
	}
	return x
}

// value returns F(x), which is +Inf outside the cone.
func (f *product) value(x []float64) (sum float64) {
	for _, p := range f.parts {
		if sum += p.Value(p.of(x)); !(sum < math.Inf(1)) {
			return math.Inf(1)
		}
	}
	return sum
}

// proximity returns F(x) + F*(u) + xᵀu. It is 0 for u = −∇F(x), positive
// elsewhere, and +Inf outside the cones.
func (f *product) proximity(x, u []float64) (sum float64) {
	for _, p := range f.parts {
		x, u := p.of(x), p.of(u)
		if sum += p.Value(x) + p.ConjugateValue(u) + blas.Dot(x, u); !(sum < math.Inf(1)) {
			return math.Inf(1)
		}
	}
	return sum
}

// mirror writes −∇F(x), the point of the dual cone that belongs to x.
func (f *product) mirror(dst, x []float64) {
	clear(dst)
	for _, p := range f.parts {
		p.Gradient(p.of(dst), p.of(x))
	}
	blas.Scal(-1, dst)
}

func (f *product) hessian(dst, x, v []float64) {
	for _, p := range f.parts {
		p.HessianProduct(p.of(dst), p.of(x), p.of(v))
	}
}

func (f *product) inverseHessian(dst, x, v []float64) {
	for _, p := range f.parts {
		p.InverseHessianProduct(p.of(dst), p.of(x), p.of(v))
	}
}

func (f *product) third(dst, x, u, v []float64) {
	for _, p := range f.parts {
		p.ThirdDerivative(p.of(dst), p.of(x), p.of(u), p.of(v))
	}
}

// conjugate is the dual of a cone, under the conjugate barrier f*. Its derivatives
// at z come from those of f at x = −∇f*(z), which it remembers.
type conjugate struct {
	barrier.Full
	z, x []float64
}

func (c *conjugate) mirror(z []float64) []float64 {
	if !slices.Equal(c.z, z) {
		c.z, c.x = append(c.z[:0], z...), append(c.x[:0], z...)
		c.Full.ConjugateGradient(c.x, z)
		blas.Scal(-1, c.x)
	}
	return c.x
}

func (c *conjugate) Interior(dst []float64) {
	x := make([]float64, len(dst))
	c.Full.Interior(x)
	c.Full.Gradient(dst, x)
	blas.Scal(-1, dst)
}

func (c *conjugate) Contains(z []float64) bool          { return c.Full.DualContains(z) }
func (c *conjugate) DualContains(x []float64) bool      { return c.Full.Contains(x) }
func (c *conjugate) Value(z []float64) float64          { return c.Full.ConjugateValue(z) }
func (c *conjugate) ConjugateValue(x []float64) float64 { return c.Full.Value(x) }
func (c *conjugate) ConjugateGradient(dst, x []float64) { c.Full.Gradient(dst, x) }

func (c *conjugate) Gradient(dst, z []float64) {
	copy(dst, c.mirror(z))
	blas.Scal(-1, dst)
}

func (c *conjugate) HessianProduct(dst, z, v []float64) {
	c.Full.InverseHessianProduct(dst, c.mirror(z), v)
}

func (c *conjugate) InverseHessianProduct(dst, z, v []float64) {
	c.Full.HessianProduct(dst, c.mirror(z), v)
}

// ThirdDerivative writes H·∇³f(x)[Hu, Hv] for H = ∇²f*(z).
func (c *conjugate) ThirdDerivative(dst, z, u, v []float64) {
	n := len(z)
	work := make([]float64, 2*n)
	c.HessianProduct(dst, z, u)
	c.HessianProduct(work[:n], z, v)
	c.Full.ThirdDerivative(work[n:], c.mirror(z), dst, work[:n])
	c.HessianProduct(dst, z, work[n:])
}

package scaling

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

const (
	// A cone's centrality may fall to these shares of the μ of the whole problem and
	// of its own sᵀz/ν.
	shareOfMu, shareOfOwn = 0.02, 0.15
	// nearCentral is the δsᵀδz/sᵀz below which δs and δz are mostly rounding error.
	nearCentral = 1e-6
	// The bisections of the searches for the boundary, and for the edge of the neighbourhood.
	reachBisections, centredBisections = 10, 4
)

// nonsymmetric is a block whose steps must keep it near the central path.
type nonsymmetric interface {
	// centred returns the longest step along d, up to the given one, after which the
	// block is centred for the μ that the problem then has.
	centred(d *model.Point, step float64, mu func(step float64) float64) float64
}

// isCentred takes sᵀz and s̃ᵀz̃, and reports whether the harmonic measure ν/s̃ᵀz̃, which is
// the complementarity on the central path and less off it, is a fair share of it.
func isCentred(mu, nu, product, shadowProduct float64) bool {
	return max(shareOfMu*mu, shareOfOwn*product/nu)*shadowProduct <= nu
}

// secant is the primal-dual scaling of any cone with a barrier f. With the
// shadow points z̃ = −∇f(s) and s̃ = −∇f*(z), it meets both H·z = s and H·z̃ = s̃,
// and agrees with the inverse Hessian on what those leave free:
//
//	H = s·sᵀ/sᵀz + δs·δsᵀ/δsᵀδz + Σ bₖ·bₖᵀ/μ.
//
// Here μ = sᵀz/ν, δs = s − μs̃ and δz = z − μz̃, and the bₖ are a basis of the
// vectors orthogonal to z and δz that is orthonormal for the Hessian. On the
// central path δs and δz vanish, and a further bₖ takes the place of their term.
type secant struct {
	block        *model.Block
	cone         barrier.Full
	s, z, ds, dz []float64
	mu           float64     // of the last target
	shadow       []float64   // s̃
	terms        blas.Matrix // H is the sum of the outer squares of its rows
	duals        blas.Matrix // a dual basis of those rows
	x, y, w      []float64   // scratch
}

func newSecant(b *model.Block) *secant {
	n := b.Dim()
	v := make([]float64, 4*n)
	c := &secant{block: b, cone: barrier.Complete(b.Cone), shadow: v[:n], x: v[n : 2*n], y: v[2*n : 3*n], w: v[3*n:]}
	allocateSquares(n, &c.terms, &c.duals)
	return c
}

func (c *secant) update(p *model.Point) bool {
	c.s, c.z = c.block.Of(p.S), c.block.Of(p.Z)
	product := blas.Dot(c.s, c.z)
	if !(product > 0) || !c.cone.Contains(c.s) || !c.cone.DualContains(c.z) {
		return false
	}
	mu := product / c.cone.Parameter()
	c.cone.ConjugateGradient(c.shadow, c.z)
	blas.Scal(-1, c.shadow)

	copy(c.terms.Row(0), c.s)
	copy(c.duals.Row(0), c.z)
	c.normalise(0, product)
	known := 1
	if len(c.s) > 1 {
		deltaS, deltaZ := c.terms.Row(1), c.duals.Row(1)
		c.cone.Gradient(deltaZ, c.s)
		for i, s := range c.s {
			deltaS[i], deltaZ[i] = s-mu*c.shadow[i], c.z[i]+mu*deltaZ[i]
		}
		project(deltaS, c.terms, c.duals, 1)
		project(deltaZ, c.duals, c.terms, 1)
		if distance := blas.Dot(deltaS, deltaZ); distance > nearCentral*product {
			c.normalise(1, distance)
			known = 2
		}
	}
	return c.completeBasis(known, mu)
}

// normalise scales row k of the terms and of the duals, whose inner product is
// given, so that it becomes 1.
func (c *secant) normalise(k int, product float64) {
	factor := 1 / math.Sqrt(product)
	blas.Scal(factor, c.terms.Row(k))
	blas.Scal(factor, c.duals.Row(k))
}

// project subtracts from v its components along the first count rows of basis,
// which the same rows of dual measure.
func project(v []float64, basis, dual blas.Matrix, count int) {
	for k := range count {
		blas.Axpy(-blas.Dot(v, dual.Row(k)), basis.Row(k), v)
	}
}

// completeBasis finds the bₖ/√μ, and keeps the duals a dual basis. It takes the Hessian at s, as the third-order
// correction does; a mean with the Hessian at μs̃ costs more iterations.
func (c *secant) completeBasis(known int, mu float64) bool {
	for k := known; k < len(c.s); k++ {
		b := c.terms.Row(k)
		c.orthogonalToDuals(b, k)
		c.cone.HessianProduct(c.duals.Row(k), c.s, b)
		blas.Scal(mu, c.duals.Row(k))
		product := blas.Dot(b, c.duals.Row(k))
		project(c.duals.Row(k), c.duals, c.terms, k)
		if !(product > 0) || math.IsInf(product, 0) {
			return false
		}
		c.normalise(k, product)
	}
	return true
}

// orthogonalToDuals writes a vector that is orthogonal to the first k duals.
func (c *secant) orthogonalToDuals(b []float64, k int) {
	// The unit vector that the projection shortens least is a safe start.
	start, longest := 0, -1.0
	for i := range b {
		diagonal := 1.0
		for j := range k {
			diagonal -= c.terms.At(j, i) * c.duals.At(j, i)
		}
		if math.Abs(diagonal) > longest {
			start, longest = i, math.Abs(diagonal)
		}
	}
	clear(b)
	b[start] = 1
	project(b, c.terms, c.duals, k)
	project(b, c.terms, c.duals, k)
}

func (c *secant) Root(v blas.Matrix) { v.TransposeFrom(c.terms) }

func (c *secant) Apply(dst, v []float64) {
	clear(dst)
	for k := range dst {
		term := c.terms.Row(k)
		blas.Axpy(blas.Dot(term, v), term, dst)
	}
}

// target uses the third-order correction −½∇³f(s)[ds, ∇²f(s)⁻¹dz], which on a
// symmetric cone is Mehrotra's.
func (c *secant) target(t []float64, mu, weight float64) {
	c.mu = mu
	if clear(t); weight != 0 {
		c.cone.InverseHessianProduct(c.x, c.s, c.dz)
		c.cone.ThirdDerivative(c.y, c.s, c.ds, c.x)
		c.Apply(t, c.y)
	}
	for i, s := range c.s {
		t[i] = weight/2*t[i] + mu*c.shadow[i] - s
	}
}

// recentre makes the third-order correction again from the better direction.
func (c *secant) recentre(t []float64, _ float64, _ Band) { c.target(t, c.mu, 1) }

// move writes the point after a step to x and y.
func (c *secant) move(step float64) {
	for i, s := range c.s {
		c.x[i], c.y[i] = s+step*c.ds[i], c.z[i]+step*c.dz[i]
	}
}

func (c *secant) inside(step float64) bool {
	c.move(step)
	return c.cone.Contains(c.x) && c.cone.DualContains(c.y)
}

func (c *secant) reach(d *model.Point, limit float64) float64 {
	c.ds, c.dz = c.block.Of(d.S), c.block.Of(d.Z)
	return longestStep(limit, reachBisections, c.inside)
}

func (c *secant) centred(d *model.Point, step float64, mu func(step float64) float64) float64 {
	c.ds, c.dz = c.block.Of(d.S), c.block.Of(d.Z)
	return longestStep(step, centredBisections, func(step float64) bool {
		if !c.inside(step) {
			return false
		}
		product := blas.Dot(c.x, c.y)
		c.cone.Gradient(c.w, c.x)
		c.cone.ConjugateGradient(c.x, c.y)
		return isCentred(mu(step), c.cone.Parameter(), product, blas.Dot(c.w, c.x))
	})
}

// longestStep returns limit if it is allowed. If not, it halves it until it is,
// and then bisects the given number of times.
func longestStep(limit float64, bisections int, allowed func(step float64) bool) float64 {
	const shortest = 1e-10
	if allowed(limit) {
		return limit
	}
	low := limit / 2
	for ; !allowed(low); low /= 2 {
		if !(low > shortest) {
			return 0
		}
	}
	width := low
	for range bisections {
		if width /= 2; allowed(low + width) {
			low += width
		}
	}
	return low
}

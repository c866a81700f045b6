// Package anderson accelerates a fixed-point iteration u ← u + f(u).
package anderson

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

const (
	// ridge, relative to the diagonal, keeps the least-squares problem regular.
	ridge = 1e-8
	// stride weighs the length of an extrapolation against the residual that it
	// saves. That matters where the map is nearly a translation.
	stride = 1e-8
	// growth is the factor by which an extrapolation may enlarge the residual.
	growth = 2
)

// Mixer is Anderson's method of the second type. From the latest changes ΔF in
// the residual and ΔG in the plain successor g = u + f, it moves to g − ΔG·γ for
// the γ that minimises ‖f − ΔF·γ‖.
type Mixer struct {
	engine       blas.Engine
	deltaF       blas.Matrix
	deltaG       blas.Matrix
	gram, factor blas.Matrix
	// products is ΔFᵀf, for the last residual f.
	products, fresh, weights []float64
	// sizes holds the squared norms of ΔG.
	sizes []float64
	f, g  []float64
	norm  float64
	// steps counts the residuals seen since the last reset.
	steps int
}

// New returns a mixer for vectors of the given length, which remembers depth
// steps in 2·depth + 2 vectors.
func New(e blas.Engine, length, depth int) *Mixer {
	return &Mixer{
		engine: e, deltaF: blas.NewMatrix(depth, length), deltaG: blas.NewMatrix(depth, length),
		gram: blas.NewMatrix(depth, depth), factor: blas.NewMatrix(depth, depth),
		products: make([]float64, depth), fresh: make([]float64, depth), weights: make([]float64, depth),
		sizes: make([]float64, depth), f: make([]float64, length), g: make([]float64, length),
	}
}

// Reset forgets the past, as is needed when the map changes.
func (m *Mixer) Reset() { m.steps = 0 }

// Step overwrites u, whose residual is f, with the next point to try. If the last
// extrapolation made the residual much larger, that is the plain successor of the
// point before it.
func (m *Mixer) Step(u, f []float64) {
	norm := blas.Norm2(f)
	if m.steps > 1 && !(norm <= growth*m.norm) {
		copy(u, m.g)
		m.Reset()
		return
	}
	blas.Axpy(1, f, u)
	held, slot := min(m.steps, m.gram.Rows), max(m.steps-1, 0)%m.gram.Rows
	deltaF, deltaG := m.deltaF.Row(slot), m.deltaG.Row(slot)
	for i, g := range u {
		deltaF[i], deltaG[i], m.f[i], m.g[i] = f[i]-m.f[i], g-m.g[i], f[i], g
	}
	m.norm = norm
	m.steps++
	if held == 0 {
		return
	}
	// The products with the new ΔF are the changes in those with f, which saves a
	// pass over the history.
	m.engine.Gemv(blas.NoTrans, 1, m.deltaF.Slice(0, held, 0, len(u)), f, 0, m.fresh[:held])
	for j, product := range m.fresh[:held] {
		m.gram.Set(max(j, slot), min(j, slot), product-m.products[j])
		m.products[j] = product
	}
	m.gram.Set(slot, slot, blas.Dot(deltaF, deltaF))
	m.sizes[slot] = blas.Dot(deltaG, deltaG)
	if weights, ok := m.leastSquares(held); ok {
		m.engine.Gemv(blas.Trans, -1, m.deltaG.Slice(0, held, 0, len(u)), weights, 1, u)
	} else {
		m.Reset()
	}
}

func (m *Mixer) leastSquares(held int) (weights []float64, ok bool) {
	factor, weights := m.factor.Slice(0, held, 0, held), m.weights[:held]
	factor.CopyFrom(m.gram.Slice(0, held, 0, held))
	for j := range held {
		factor.Set(j, j, factor.At(j, j)*(1+ridge)+stride*m.sizes[j])
	}
	if !lapack.Cholesky(m.engine, factor) {
		return nil, false
	}
	copy(weights, m.products)
	m.engine.Trsv(blas.NoTrans, factor, weights)
	m.engine.Trsv(blas.Trans, factor, weights)
	return weights, true
}

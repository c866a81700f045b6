package scaling

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/parallel"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/ipm/internal/chordal"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// pattern multiplies the symmetric matrices that are given by the rows of a
// compact block with dense ones, entry by entry if the rows are few and by
// level-3 kernels if not.
type pattern struct {
	engine  blas.Engine
	order   int
	entries []entry
	// neighbours lists for each row of the matrix its entries in both triangles,
	// by their number. It is nil if the pattern is dense.
	neighbours [][]int32
	work       blas.Matrix // for a dense pattern
	// For a sparse pattern: the two terms of each entry of a product, and a strip for each worker.
	halves []float64
	strips []blas.Matrix
}

// entry is a place in the lower triangle.
type entry struct{ i, j int32 }

// weight is the factor between the entry and its element of svec.
func (e entry) weight() float64 {
	if e.i == e.j {
		return 1
	}
	return math.Sqrt2
}

func newPattern(b *model.Block, e blas.Engine) *pattern {
	// A level-3 kernel is about this many times faster than vector operations.
	const kernelGain = 8
	n := b.PSD.Order
	p := &pattern{engine: e, order: n, entries: make([]entry, b.Dim()), strips: make([]blas.Matrix, parallel.Workers(e.Threads))}
	for k := range p.entries {
		i, j := svec.Entry(b.PSD.Entry(k))
		p.entries[k] = entry{int32(i), int32(j)}
	}
	if kernelGain*len(p.entries) >= svec.Len(n) {
		p.work = blas.NewMatrix(n, n)
	} else {
		p.halves = make([]float64, 2*len(p.entries))
		p.neighbours = make([][]int32, n)
		for k, e := range p.entries {
			if p.neighbours[e.i] = append(p.neighbours[e.i], int32(k)); e.i != e.j {
				p.neighbours[e.j] = append(p.neighbours[e.j], int32(k))
			}
		}
	}
	return p
}

// sparseFactor returns a factor for the matrices of the pattern, or nil if a dense one is better.
func (p *pattern) sparseFactor(b *model.Block) *chordal.Factor {
	const leastOrder = 160
	if p.neighbours == nil || p.order < leastOrder {
		return nil
	}
	entries := make([]int, b.Dim())
	for k := range entries {
		entries[k] = b.PSD.Entry(k)
	}
	return chordal.NewFactor(p.engine, p.order, entries)
}

// full reports whether the pattern has every entry.
func (p *pattern) full() bool { return len(p.entries) == svec.Len(p.order) }

// scatter writes x to its places in both triangles of dst.
func (p *pattern) scatter(dst blas.Matrix, x []float64) {
	if p.full() {
		svec.Unpack(dst, x)
		return
	}
	for k, e := range p.entries {
		value := x[k] / e.weight()
		dst.Set(int(e.i), int(e.j), value)
		dst.Set(int(e.j), int(e.i), value)
	}
}

// multiply writes alpha·X·B.
func (p *pattern) multiply(dst blas.Matrix, alpha float64, x []float64, b blas.Matrix) {
	if p.neighbours == nil {
		p.work.Zero()
		p.scatter(p.work, x)
		p.engine.Gemm(blas.NoTrans, blas.NoTrans, alpha, p.work, b, 0, dst)
		return
	}
	p.inStrips(func(_, from, to int) {
		for i := from; i < to; i++ {
			clear(dst.Row(i))
			p.addRow(dst.Row(i), i, 0, alpha, x, b)
		}
	})
}

// addRow adds to part the entries of row i of alpha·X·B from the given column on, for
// a sparse pattern.
func (p *pattern) addRow(part []float64, i, from int, alpha float64, x []float64, b blas.Matrix) {
	for _, k := range p.neighbours[i] {
		e, value := p.entries[k], alpha*x[k]
		if e.i != e.j {
			value *= 1 / math.Sqrt2
		}
		blas.Axpy(value, b.Row(int(e.i+e.j) - i)[from:from+len(part)], part)
	}
}

// multiplyVector writes X·v.
func (p *pattern) multiplyVector(dst, x, v []float64) {
	clear(dst)
	for k, e := range p.entries {
		if e.i == e.j {
			dst[e.i] += x[k] * v[e.i]
			continue
		}
		value := x[k] * (1 / math.Sqrt2)
		dst[e.i] += value * v[e.j]
		dst[e.j] += value * v[e.i]
	}
}

// gatherProduct writes the pattern's entries of sym(A·B), for a symmetric A.
func (p *pattern) gatherProduct(dst []float64, a, b blas.Matrix) {
	if p.neighbours == nil {
		p.engine.Gemm(blas.NoTrans, blas.NoTrans, 0.5, a, b, 0, p.work)
		for k, e := range p.entries {
			dst[k] = e.weight() * (p.work.At(int(e.i), int(e.j)) + p.work.At(int(e.j), int(e.i)))
		}
		return
	}
	p.inStrips(func(worker, from, to int) {
		if p.strips[worker].Data == nil {
			p.strips[worker] = blas.NewMatrix(stripWidth, p.order)
		}
		columns := p.strips[worker].Slice(0, to-from, 0, p.order)
		columns.TransposeFrom(b.Slice(0, p.order, from, to))
		for j := from; j < to; j++ {
			for _, k := range p.neighbours[j] {
				e, half := p.entries[k], 2*k
				if int(e.j) != j {
					half++
				}
				p.halves[half] = blas.Dot(a.Row(int(e.i+e.j)-j), columns.Row(j-from))
			}
		}
	})
	for k, e := range p.entries {
		dst[k] = (p.halves[2*k] + p.halves[2*k+1]) / e.weight()
	}
}

// stripWidth is the number of rows or columns that are transposed at a time, and then
// used while they are in the cache.
const stripWidth = 32

// inStrips covers the rows with strips, on several threads if that repays them.
func (p *pattern) inStrips(body func(worker, from, to int)) {
	const threadWork = 1 << 19
	threads := min(len(p.strips), 1+len(p.entries)*p.order/threadWork)
	parallel.For(threads, (p.order+stripWidth-1)/stripWidth, func(worker, k int) {
		body(worker, k*stripWidth, min((k+1)*stripWidth, p.order))
	})
}

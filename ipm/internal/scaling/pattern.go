package scaling

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/parallel"
	"github.com/dikin-solver/dikin/internal/svec"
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
	work       blas.Matrix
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
	p := &pattern{engine: e, order: n, entries: make([]entry, b.Dim()), work: blas.NewMatrix(n, n)}
	for k := range p.entries {
		i, j := svec.Entry(b.PSD.Entry(k))
		p.entries[k] = entry{int32(i), int32(j)}
	}
	if kernelGain*len(p.entries) < svec.Len(n) {
		p.neighbours = make([][]int32, n)
		for k, e := range p.entries {
			if p.neighbours[e.i] = append(p.neighbours[e.i], int32(k)); e.i != e.j {
				p.neighbours[e.j] = append(p.neighbours[e.j], int32(k))
			}
		}
	}
	return p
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
	p.inParts(p.order, func(from, to int) {
		for i := from; i < to; i++ {
			row := dst.Row(i)
			clear(row)
			for _, k := range p.neighbours[i] {
				e := p.entries[k]
				blas.Axpy(alpha*x[k]/e.weight(), b.Row(int(e.i+e.j)-i), row)
			}
		}
	})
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
	p.work.TransposeFrom(b)
	p.inParts(len(p.entries), func(from, to int) {
		for k := from; k < to; k++ {
			i, j := int(p.entries[k].i), int(p.entries[k].j)
			if dst[k] = blas.Dot(a.Row(i), p.work.Row(j)); i != j {
				dst[k] = (dst[k] + blas.Dot(a.Row(j), p.work.Row(i))) / math.Sqrt2
			}
		}
	})
}

// inParts covers 0 to n−1 with as many ranges as repay a thread each.
func (p *pattern) inParts(n int, body func(from, to int)) {
	const partWork = 1 << 19
	parts := min(n, 1+len(p.entries)*p.order/partWork)
	parallel.For(p.engine.Threads, parts, func(_, part int) { body(part*n/parts, (part+1)*n/parts) })
}

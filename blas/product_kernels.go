package blas

import (
	"sync"

	"github.com/dikin-solver/dikin/blas/internal/simd"
)

// A blockDepth × blockCols block of B stays in the second-level cache while
// strips of A pass through the first, and blockRows × blockCols of C stays in
// the third from one block of B to the next.
const (
	blockDepth = 256
	blockCols  = 10 * simd.TileMultiple
	blockRows  = 86 * simd.TileMultiple

	// inPlaceSpan is the extent in memory up to which B is read in place,
	// however often.
	inPlaceSpan = 128 * 128
	// stackEntries is the size of the workspace that tiny calls keep on the stack.
	stackEntries = 20 * simd.TileMultiple
)

// workspace holds a block of B, or any other operand of at most that size.
type workspace [blockDepth * blockCols]float64

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// runKernels does a product with the assembly. A is always read in place. B is
// packed if it is transposed, or is large and read more than a few times.
func (p *product) runKernels() {
	m, n, k := p.c.Rows, p.c.Cols, p.depth()
	switch {
	case p.prefersDots():
		p.runDots()
	case p.tb == NoTrans && (k*p.b.Stride <= inPlaceSpan || m <= simd.TileMultiple):
		p.runBlocks(nil)
	case k <= stackEntries && k*ceilDiv(n, simd.TileMultiple)*simd.TileMultiple <= stackEntries:
		var packed [stackEntries]float64
		p.runBlocks(packed[:])
	default:
		packed := workspaces.Get().(*workspace)
		p.runBlocks(packed[:])
		workspaces.Put(packed)
	}
}

// runBlocks passes down the inner dimension a block at a time, and packs B if
// it is given the space.
func (p *product) runBlocks(packed []float64) {
	height, width := simd.Tile()
	m, n, k := p.c.Rows, p.c.Cols, p.depth()
	depth := k
	if k > blockDepth {
		depth = ceilDiv(k, ceilDiv(k, blockDepth))
	}
	var s simd.Strip
	s.Alpha, s.Beta, s.CStride = p.alpha, p.beta, p.c.Stride
	s.ARowStride, s.AColumnStride = p.a.strides(p.ta)
	if p.beta != 0 {
		s.Mode = simd.Accumulate
	}
	for k0 := 0; k0 < k; k0 += depth {
		s.Depth = min(depth, k-k0)
		b := packed
		if packed == nil {
			b, s.BStride, s.BTileStride = p.b.Data[k0*p.b.Stride:], p.b.Stride, width
		} else {
			p.packB(packed, k0, s.Depth)
			s.BStride, s.BTileStride = width, width*s.Depth
		}
		s.B = &b[0]
		for i := 0; i < m; i += height {
			c := p.c.Data[i*p.c.Stride:]
			s.A, s.C = &p.a.Data[i*s.ARowStride+k0*s.AColumnStride], &c[0]
			s.Rows, s.Cols = min(height, m-i), n
			if p.lower && i < n {
				s.Cols = i
				updateDiagonal(s, b, c[i:])
			}
			if s.Cols > 0 {
				s.Run()
			}
		}
		s.Mode, s.Beta = simd.Accumulate, 1
	}
}

// packB lays out rows [k0, k0+depth) of op(B) as consecutive panels, each a
// tile wide.
func (p *product) packB(dst []float64, k0, depth int) {
	_, width := simd.Tile()
	n, b, stride := p.c.Cols, p.b.Data, p.b.Stride
	if p.tb == Trans {
		for j := 0; j < n; j += width {
			transpose(dst[j*depth:], width, b[j*stride+k0:], stride, min(width, n-j), depth)
		}
		return
	}
	// Taking a few rows at a time lets the processor prefetch along each.
	const streams = 16
	for i := 0; i < depth; i += streams {
		for j := 0; j < n; j += width {
			simd.Copy(dst[j*depth+i*width:], width, b[(k0+i)*stride+j:], stride, min(streams, depth-i), min(width, n-j))
		}
	}
}

// updateDiagonal does the square that follows a strip's columns, which the
// diagonal of C crosses, and keeps its lower triangle.
func updateDiagonal(s simd.Strip, b, c []float64) {
	const size = simd.MaxTileRows
	var square [size * size]float64
	_, width := simd.Tile()
	mode, stride := s.Mode, s.CStride
	s.B = &b[s.Cols/width*s.BTileStride+s.Cols%width]
	s.Mode, s.C, s.CStride, s.Cols = simd.Overwrite, &square[0], size, s.Rows
	s.Run()
	for i := range s.Rows {
		from, to := square[i*size:][:i+1], c[i*stride:][:i+1]
		for j, v := range from {
			if mode == simd.Accumulate {
				v += s.Beta * to[j]
			}
			to[j] = v
		}
	}
}

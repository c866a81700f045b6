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

	// packRows is the number of rows of op(A) that are packed together.
	packRows = 2 * simd.TileMultiple
	// inPlaceSpan is the extent in memory up to which an operand is read in
	// place, however often.
	inPlaceSpan = 128 * 128
	// stackEntries is the size of the workspace that tiny calls keep on the stack.
	stackEntries = 20 * simd.TileMultiple
)

// workspace holds the packed operands of one goroutine.
type workspace struct {
	b [blockDepth * blockCols]float64
	a [blockDepth * packRows]float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// runKernels does a product with the assembly. It packs only what would be
// slow to read in place, or, for a transposed B, impossible.
func (p *product) runKernels() {
	m, n, k := p.c.Rows, p.c.Cols, p.depth()
	packA := p.ta == Trans && k*p.a.Stride > inPlaceSpan && n > simd.TileMultiple
	packB := p.tb == Trans || k*p.b.Stride > inPlaceSpan && m > simd.TileMultiple
	switch {
	case !packA && !packB:
		p.runBlocks(nil, nil)
	case !packA && k <= stackEntries/(ceilDiv(n, simd.TileMultiple)*simd.TileMultiple):
		var b [stackEntries]float64
		p.runBlocks(nil, b[:])
	default:
		w := workspaces.Get().(*workspace)
		var a, b []float64
		if packA {
			a = w.a[:]
		}
		if packB {
			b = w.b[:]
		}
		p.runBlocks(a, b)
		workspaces.Put(w)
	}
}

// runBlocks passes down the inner dimension a block at a time. An operand is
// packed if it is given space.
func (p *product) runBlocks(spaceA, spaceB []float64) {
	_, tileCols := simd.Tile()
	var s simd.Strip
	s.Alpha, s.Beta, s.CStride = p.alpha, p.beta, p.c.Stride
	if p.beta != 0 {
		s.Mode = simd.Accumulate
	}
	k := p.depth()
	depth := k
	if k > blockDepth {
		depth = ceilDiv(k, ceilDiv(k, blockDepth))
	}
	for k0 := 0; k0 < k; k0 += depth {
		s.Depth = min(depth, k-k0)
		b := spaceB
		if b == nil {
			b, s.BStride, s.BTileStride = p.b.Data[k0*p.b.Stride:], p.b.Stride, tileCols
		} else {
			p.packB(b, k0, s.Depth)
			s.BStride, s.BTileStride = tileCols, tileCols*s.Depth
		}
		p.runStrips(&s, k0, spaceA, b)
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
	packPanels(dst, b[k0*stride:], stride, depth, n, width)
}

// packPanels copies a matrix to consecutive panels of the given width. It takes
// a few rows at a time, so that each is read as one stream.
func packPanels(dst, src []float64, stride, rows, cols, width int) {
	const streams = 16
	for i := 0; i < rows; i += streams {
		for j := 0; j < cols; j += width {
			simd.Copy(dst[j*rows+i*width:], width, src[i*stride+j:], stride, min(streams, rows-i), min(width, cols-j))
		}
	}
}

// runStrips multiplies every strip of A by one block of B.
func (p *product) runStrips(s *simd.Strip, k0 int, spaceA, b []float64) {
	height, _ := simd.Tile()
	m, n := p.c.Rows, p.c.Cols
	rowStride, columnStride := p.a.strides(p.ta)
	a := p.a.Data[k0*columnStride:]
	s.ARowStride, s.AColumnStride = rowStride, columnStride
	if spaceA != nil {
		s.AColumnStride = height
	}
	// A pointer stored through s would escape, and take the stack space with it.
	strip := *s
	strip.B = &b[0]
	for i := 0; i < m; i += height {
		if spaceA == nil {
			strip.A = &a[i*rowStride]
		} else {
			if i%packRows == 0 {
				packPanels(spaceA, a[i:], columnStride, s.Depth, min(packRows, m-i), height)
			}
			strip.A = &spaceA[i%packRows*s.Depth]
		}
		c := p.c.Data[i*p.c.Stride:]
		strip.C, strip.Rows, strip.Cols = &c[0], min(height, m-i), n
		if p.lower && i < n {
			strip.Cols = i
			updateDiagonal(strip, b, c[i:])
		}
		if strip.Cols > 0 {
			strip.Run()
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

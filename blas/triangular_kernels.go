package blas

import "github.com/dikin-solver/dikin/blas/internal/simd"

// triangularLeaf is the order up to which the kernels take a triangle whole.
const triangularLeaf = 6 * simd.TileMultiple

// runKernels applies a small triangle with the assembly, whose vectors must
// run along the free dimension. On the left they do so in B itself; on the
// right, B passes through a panel that holds a few of its rows transposed.
func (f triangular) runKernels(alpha float64, l, b Matrix) {
	switch {
	case f.side == Left:
		for j := 0; j < b.Cols; j += blockCols {
			f.substitute(alpha, l, b.Data[j:], b.Stride, min(blockCols, b.Cols-j))
		}
	case l.Rows*simd.TileMultiple <= stackEntries:
		var panel [stackEntries]float64
		f.throughPanel(alpha, l, b, panel[:])
	default:
		w := workspaces.Get().(*workspace)
		f.throughPanel(alpha, l, b, w[:])
		workspaces.Put(w)
	}
}

func (f triangular) throughPanel(alpha float64, l, b Matrix, panel []float64) {
	const width = simd.TileMultiple
	for i := 0; i < b.Rows; i += width {
		rows, count := b.Data[i*b.Stride:], min(width, b.Rows-i)
		transpose(panel, width, rows, b.Stride, count, b.Cols)
		f.substitute(alpha, l, panel, width, count)
		transpose(rows, b.Stride, panel, width, b.Cols, count)
	}
}

// substitute applies L or Lᵀ, or its inverse, to the rows of x. The kernel only
// knows lower triangles, but Lᵀ is one when rows and columns are counted from
// the end, which takes nothing but negative strides.
func (f triangular) substitute(alpha float64, l Matrix, x []float64, stride, cols int) {
	height, width := simd.Tile()
	n := l.Rows
	var s simd.Strip
	s.Mode, s.Alpha, s.Cols, s.BTileStride = simd.Triangle, alpha, cols, width
	s.ARowStride, s.AColumnStride = l.Stride, 1
	firstL, firstX := 0, 0
	if !f.forward() {
		firstL, firstX = (n-1)*(l.Stride+1), (n-1)*stride
		s.ARowStride, s.AColumnStride, stride = -1, -l.Stride, -stride
	}
	s.B, s.BStride, s.CStride = &x[firstX], stride, stride

	// A solve needs the earlier rows finished, and a product needs them untouched.
	i, step := (n-1)/height*height, -height
	if f.solve {
		s.Mode, i, step = simd.Solve, 0, height
	}
	for ; 0 <= i && i < n; i += step {
		s.Rows, s.Depth = min(height, n-i), i
		s.A, s.C = &l.Data[firstL+i*s.ARowStride], &x[firstX+i*stride]
		s.Run()
	}
}

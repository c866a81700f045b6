package blas

import "github.com/dikin-solver/dikin/blas/internal/simd"

// transposeTile is the order of the blocks that a transposition moves at a
// time, so that source and target stay in the first-level cache.
const transposeTile = 32

// CopyFrom copies src, which has the shape of m, into m.
func (m Matrix) CopyFrom(src Matrix) {
	src.require(NoTrans, m.Rows, m.Cols)
	for i := range m.Rows {
		copy(m.Row(i), src.Row(i))
	}
}

// TransposeFrom sets m to srcᵀ. The two must not overlap.
func (m Matrix) TransposeFrom(src Matrix) {
	m.require(NoTrans, m.Rows, m.Cols)
	src.require(Trans, m.Rows, m.Cols)
	for i := 0; i < m.Rows; i += transposeTile {
		for j := 0; j < m.Cols; j += transposeTile {
			transpose(m.Data[i*m.Stride+j:], m.Stride, src.Data[j*src.Stride+i:], src.Stride,
				min(transposeTile, m.Cols-j), min(transposeTile, m.Rows-i))
		}
	}
}

// Mirror copies the lower triangle of a square matrix to the upper.
func (m Matrix) Mirror() {
	const band = 8
	m.require(NoTrans, m.Rows, m.Rows)
	n, stride := m.Rows, m.Stride
	if n > 2*transposeTile {
		h := halve(n)
		m.Slice(0, h, 0, h).Mirror()
		m.Slice(0, h, h, n).TransposeFrom(m.Slice(h, n, 0, h))
		m.Slice(h, n, h, n).Mirror()
		return
	}
	for i0 := 0; i0 < n; i0 += band {
		i1 := min(i0+band, n)
		transpose(m.Data[i0:], stride, m.Data[i0*stride:], stride, i1-i0, i0)
		for i := i0 + 1; i < i1; i++ {
			for j := i0; j < i; j++ {
				m.Data[j*stride+i] = m.Data[i*stride+j]
			}
		}
	}
}

// transpose writes the transpose of a rows × cols source to dst.
func transpose(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	if rows >= 4 && cols >= 4 && simd.Enabled() {
		simd.Transpose(dst, dstStride, src, srcStride, rows, cols)
		return
	}
	for i := range rows {
		for j, v := range src[i*srcStride:][:cols] {
			dst[j*dstStride+i] = v
		}
	}
}

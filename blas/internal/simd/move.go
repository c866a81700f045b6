package simd

// move is the argument of the copying kernels; rows and cols are the source's.
type move struct {
	dst, src             *float64
	dstStride, srcStride int
	rows, cols           int
}

// Copy copies a non-empty matrix.
func Copy(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	runCopy(&move{&dst[0], &src[0], dstStride, srcStride, rows, cols})
}

// Transpose writes the transpose of src, both of whose dimensions are at least
// four, to dst. The kernel moves 4×4 blocks, so the last block of a ragged
// edge overlaps the one before.
func Transpose(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	part := func(i, j, rows, cols int) {
		runTranspose(&move{&dst[j*dstStride+i], &src[i*srcStride+j], dstStride, srcStride, rows, cols})
	}
	wholeRows, wholeCols := rows&^3, cols&^3
	part(0, 0, wholeRows, wholeCols)
	if wholeCols < cols {
		part(0, cols-4, wholeRows, 4)
	}
	if wholeRows < rows {
		part(rows-4, 0, 4, wholeCols)
		if wholeCols < cols {
			part(rows-4, cols-4, 4, 4)
		}
	}
}

package blas

// Matrix is a view of a row-major matrix: entry (i, j) is Data[i*Stride+j].
// Copies of a Matrix share its entries.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// NewMatrix returns a matrix of zeros whose rows are contiguous.
func NewMatrix(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: make([]float64, rows*cols)}
}

// At returns entry (i, j).
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set stores v in entry (i, j).
func (m Matrix) Set(i, j int, v float64) { m.Data[i*m.Stride+j] = v }

// Row returns a view of row i.
func (m Matrix) Row(i int) []float64 {
	if m.Cols == 0 {
		return nil
	}
	return m.Data[i*m.Stride:][:m.Cols]
}

// Slice returns a view of rows [i0, i1) and columns [j0, j1), either of which
// may be empty.
func (m Matrix) Slice(i0, i1, j0, j1 int) Matrix {
	s := Matrix{Rows: i1 - i0, Cols: j1 - j0, Stride: m.Stride}
	if i1 > i0 && j1 > j0 {
		s.Data = m.Data[i0*m.Stride+j0 : (i1-1)*m.Stride+j1]
	}
	return s
}

// Zero sets every entry to zero.
func (m Matrix) Zero() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// empty reports whether m has no entries.
func (m Matrix) empty() bool { return m.Rows == 0 || m.Cols == 0 }

// shape returns the dimensions of op(m).
func (m Matrix) shape(t Transpose) (rows, cols int) {
	if t == Trans {
		return m.Cols, m.Rows
	}
	return m.Rows, m.Cols
}

// strides returns the steps in Data from a row of op(m) to the next, and from
// a column to the next.
func (m Matrix) strides(t Transpose) (row, column int) {
	if t == Trans {
		return 1, m.Stride
	}
	return m.Stride, 1
}

// part returns the view p for which op(p) is op(m)[i0:i1, j0:j1].
func (m Matrix) part(t Transpose, i0, i1, j0, j1 int) Matrix {
	if t == Trans {
		return m.Slice(j0, j1, i0, i1)
	}
	return m.Slice(i0, i1, j0, j1)
}

// require panics unless op(m) has the given shape and Data holds all of it.
// This is what keeps the assembly within its slices.
func (m Matrix) require(t Transpose, rows, cols int) {
	if t == Trans {
		rows, cols = cols, rows
	}
	if m.Rows != rows || m.Cols != cols || rows < 0 || cols < 0 {
		panic("blas: shapes do not fit")
	}
	if rows > 0 && cols > 0 && (m.Stride < cols || len(m.Data) < (rows-1)*m.Stride+cols) {
		panic("blas: stride or data too short for the shape")
	}
}

// scale multiplies m, or its lower triangle, by β. Zero clears even NaN.
func (m Matrix) scale(beta float64, lower bool) {
	for i := range m.Rows {
		row := m.Row(i)
		if lower {
			row = row[:min(i+1, len(row))]
		}
		scaleOutput(beta, row)
	}
}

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

// CopyFrom copies src, which has the shape of m, into m.
func (m Matrix) CopyFrom(src Matrix) {
	for i := range m.Rows {
		copy(m.Row(i), src.Row(i))
	}
}

// TransposeFrom sets m to srcᵀ. The two must not overlap.
func (m Matrix) TransposeFrom(src Matrix) {
	const tile = 32
	for i0 := 0; i0 < m.Rows; i0 += tile {
		for j0 := 0; j0 < m.Cols; j0 += tile {
			for i := i0; i < min(i0+tile, m.Rows); i++ {
				for j := j0; j < min(j0+tile, m.Cols); j++ {
					m.Data[i*m.Stride+j] = src.Data[j*src.Stride+i]
				}
			}
		}
	}
}

// Mirror copies the lower triangle of a square matrix to the upper.
func (m Matrix) Mirror() {
	const tile = 32
	for i0 := 0; i0 < m.Rows; i0 += tile {
		i1 := min(i0+tile, m.Rows)
		for i := i0; i < i1; i++ {
			for j := i0; j < i; j++ {
				m.Set(j, i, m.At(i, j))
			}
		}
		m.Slice(0, i0, i0, i1).TransposeFrom(m.Slice(i0, i1, 0, i0))
	}
}

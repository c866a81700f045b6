package sparse

import "github.com/dikin-solver/dikin/blas"

// scalarPanel is the most entries of a supernode for which plain loops beat
// calls of Trsv and Gemv.
const scalarPanel = 128

// Solve overwrites x with K⁻¹x, for the K of the last Factor with its pivots
// as replaced. x is in the original order.
func (f *LDL) Solve(x []float64) {
	s, y := f.pattern, f.x
	for j, i := range s.Order {
		y[j] = x[i]
	}
	f.forwardColumns(y)
	for b := s.Thin; b < s.Blocks(); b++ {
		f.forwardSupernode(b, y)
	}
	for j := s.Thin; j < len(y); j++ {
		y[j] *= f.pivot[j]
	}
	for b := s.Blocks() - 1; b >= s.Thin; b-- {
		f.backwardSupernode(b, y)
	}
	f.backwardColumns(y)
	for j, i := range s.Order {
		x[i] = y[j]
	}
}

func (f *LDL) forwardSupernode(b int, y []float64) {
	s, l := f.pattern, f.panel(b)
	width, rows := l.Cols, s.RowsBelow(b)
	own, lower := y[s.First[b]:][:width], l.Data[width*width:]
	if len(l.Data) <= scalarPanel {
		for j := range own {
			own[j] = (own[j] - shortDot(own[:j], l.Data[j*width:])) / l.Data[j*width+j]
		}
		for k, i := range rows {
			y[i] -= shortDot(own, lower[k*width:])
		}
		return
	}
	f.engine.Trsv(blas.NoTrans, rowMajor(width, width, l.Data), own)
	if width == 1 {
		subtractSparse(y, own[0], rows, lower)
		return
	}
	below := f.below[:len(rows)]
	f.engine.Gemv(blas.NoTrans, 1, rowMajor(len(rows), width, lower), own, 0, below)
	for k, i := range rows {
		y[i] -= below[k]
	}
}

func (f *LDL) backwardSupernode(b int, y []float64) {
	s, l := f.pattern, f.panel(b)
	width, rows := l.Cols, s.RowsBelow(b)
	own, lower := y[s.First[b]:][:width], l.Data[width*width:]
	below := f.below[:len(rows)]
	for k, i := range rows {
		below[k] = y[i]
	}
	if len(l.Data) <= scalarPanel {
		for j := width - 1; j >= 0; j-- {
			sum := own[j]
			for k, v := range below {
				sum -= lower[k*width+j] * v
			}
			for i := width - 1; i > j; i-- {
				sum -= l.Data[i*width+j] * own[i]
			}
			own[j] = sum / l.Data[j*width+j]
		}
		return
	}
	if width == 1 {
		own[0] -= blas.Dot(lower, below)
	} else {
		f.engine.Gemv(blas.Trans, -1, rowMajor(len(rows), width, lower), below, 1, own)
	}
	f.engine.Trsv(blas.Trans, rowMajor(width, width, l.Data), own)
}

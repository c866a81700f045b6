package blas

// symmetricLeaf is the order up to which a symmetric factor is copied out in
// full, into a workspace.
const symmetricLeaf = blockCols

// Symm computes C = α·A·B + β·C (Left) or C = α·B·A + β·C (Right) for a
// symmetric A.
func (e Engine) Symm(s Side, alpha float64, a, b Matrix, beta float64, c Matrix) {
	order, free := s.sizes(c)
	a.require(NoTrans, order, order)
	b.require(NoTrans, c.Rows, c.Cols)
	c.require(NoTrans, c.Rows, c.Cols)
	if c.empty() || alpha == 0 {
		c.scale(beta, false)
		return
	}
	if e.enterLibrary(cost(order, order, free)) {
		defer leaveLibrary()
		library.Dsymm(s.flag(), lowerFlag, c.Rows, c.Cols, alpha, a.Data, a.Stride, b.Data, b.Stride, beta, c.Data, c.Stride)
		return
	}
	if workers := e.bandWorkers(order, free); workers > 1 && order > symmetricLeaf {
		forBands(workers, free, func(from, to int) {
			serial.symm(s, alpha, a, s.band(b, from, to), beta, s.band(c, from, to))
		})
		return
	}
	e.symm(s, alpha, a, b, beta, c)
}

// symm halves A until its diagonal blocks are small enough to copy.
func (e Engine) symm(s Side, alpha float64, a, b Matrix, beta float64, c Matrix) {
	n := a.Rows
	if n <= symmetricLeaf {
		space := workspaces.Get().(*workspace)
		full := Matrix{Rows: n, Cols: n, Stride: n, Data: space[:]}
		for i := range n {
			copy(full.Row(i), a.Row(i)[:i+1])
		}
		full.Mirror()
		e.multiplyOn(s, NoTrans, alpha, full, b, beta, c)
		workspaces.Put(space)
		return
	}
	h := halve(n)
	a11, a21, a22 := quarters(a, h)
	b1, b2 := s.split(b, h)
	c1, c2 := s.split(c, h)
	down := Transpose(s) // the op(A₂₁) that carries the first half of B to the second of C
	e.symm(s, alpha, a11, b1, beta, c1)
	e.multiplyOn(s, !down, alpha, a21, b2, 1, c1)
	e.symm(s, alpha, a22, b2, beta, c2)
	e.multiplyOn(s, down, alpha, a21, b1, 1, c2)
}

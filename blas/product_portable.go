package blas

// portableBlock bounds the blocks handed to gonum, whose Dgemm would start
// goroutines of its own on larger ones, whatever Engine.Threads says.
const portableBlock = 64

// runPortable does a product with gonum.
func (p *product) runPortable() {
	m, n := p.c.Rows, p.c.Cols
	p.c.scale(p.beta, p.lower)
	for i := 0; i < m; i += portableBlock {
		for j := 0; j < n && (j <= i || !p.lower); j += portableBlock {
			block := p.block(i, min(i+portableBlock, m), j, min(j+portableBlock, n))
			if block.lower {
				block.addLowerPortable()
			} else {
				block.addPortable()
			}
		}
	}
}

// addLowerPortable goes by rows, since BLAS has no product of two different
// matrices into a triangle.
func (p *product) addLowerPortable() {
	for i := range p.c.Rows {
		row := p.block(i, i+1, 0, min(i+1, p.c.Cols))
		row.addPortable()
	}
}

func (p *product) addPortable() {
	portable.Dgemm(p.ta.flag(), p.tb.flag(), p.c.Rows, p.c.Cols, p.depth(),
		p.alpha, p.a.Data, p.a.Stride, p.b.Data, p.b.Stride, 1, p.c.Data, p.c.Stride)
}

// runScalar does a product by its definition.
func (p *product) runScalar() {
	aRow, aColumn := p.a.strides(p.ta)
	bRow, bColumn := p.b.strides(p.tb)
	a, b, depth := p.a.Data, p.b.Data, p.depth()
	for i := range p.c.Rows {
		row := p.c.Data[i*p.c.Stride:][:p.c.Cols]
		if p.lower {
			row = row[:i+1]
		}
		for j, old := range row {
			var sum float64
			for k := range depth {
				sum += a[i*aRow+k*aColumn] * b[k*bRow+j*bColumn]
			}
			if sum *= p.alpha; p.beta != 0 {
				sum += p.beta * old
			}
			row[j] = sum
		}
	}
}

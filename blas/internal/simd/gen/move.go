package main

// moveKernels emits the kernels that pack operands.
func moveKernels(p *program) {
	copyKernel(p)
	transposeKernel(p)
}

// mover holds the fields of simd's move struct in registers.
type mover struct {
	dst, dstStride, src, srcStride, rows, cols register
	free                                       []register
}

func beginMove(p *program, name string) mover {
	r := p.registers
	m := mover{r[1], r[2], r[3], r[4], r[5], r[6], r[7:]}
	field := func(name string) address { return address{base: r[0], field: "move_" + name} }
	p.begin(name + p.name)
	p.loadArgument(r[0])
	p.loadInteger(m.dst, field("dst"))
	p.loadStride(m.dstStride, field("dstStride"))
	p.loadInteger(m.src, field("src"))
	p.loadStride(m.srcStride, field("srcStride"))
	p.loadInteger(m.rows, field("rows"))
	p.loadInteger(m.cols, field("cols"))
	return m
}

func copyKernel(p *program) {
	m := beginMove(p, "copy")
	count, offset, spare := m.free[0], m.free[1], m.free[2]
	p.label("row")
	p.move(count, m.cols)
	p.alongRow(count, offset, spare, tileVectors, func(u int, partial bool) {
		p.load(1, address{base: m.src, index: offset, offset: p.bytes(u)}, partial)
		p.store(address{base: m.dst, index: offset, offset: p.bytes(u)}, 1, partial)
	})
	p.add(m.src, m.srcStride)
	p.add(m.dst, m.dstStride)
	p.countDown(m.rows, "row")
	p.end()
}

// transposeKernel handles a source whose dimensions are multiples of four.
func transposeKernel(p *program) {
	m := beginMove(p, "transpose")
	count, offset, target := m.free[0], m.free[1], m.free[2]
	rows := append([]register{m.src}, m.free[3:6]...)
	p.label("rows")
	for i := 1; i < len(rows); i++ {
		p.move(rows[i], rows[i-1])
		p.add(rows[i], m.srcStride)
	}
	p.move(count, m.cols)
	p.move(target, m.dst)
	p.set(offset, 0)
	p.label("block")
	p.transposeBlock(target, m.dstStride, rows, offset)
	p.addConstant(offset, 32)
	p.addConstant(count, -4)
	p.jumpIf(count, greater, 0, "block")
	p.move(m.src, rows[3])
	p.add(m.src, m.srcStride)
	p.addConstant(m.dst, 32)
	p.addConstant(m.rows, -4)
	p.jumpIf(m.rows, greater, 0, "rows")
	p.end()
}

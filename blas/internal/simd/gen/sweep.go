package main

// sweep describes a kernel that passes once along a few rows aᵢ of a matrix.
type sweep struct {
	name   string
	rows   int
	unroll int  // vectors a pass, each with its own sums to hide the latency of addition
	dots   bool // sums[i] = aᵢᵀx
	update bool // y += Σ weights[i]·aᵢ
	scale  bool // a₀ *= weights[0]
}

// sweepKernels emits the level-1 and level-2 kernels.
func sweepKernels(p *program) {
	for _, s := range []sweep{
		{name: "dot", rows: 1, unroll: 4, dots: true},
		{name: "axpy", rows: 1, unroll: 4, update: true},
		{name: "scale", rows: 1, unroll: 4, scale: true},
		{name: "dot4", rows: 4, unroll: 2, dots: true},
		{name: "axpy4", rows: 4, unroll: 2, update: true},
		{name: "dotAxpy4", rows: 4, unroll: 2, dots: true, update: true},
	} {
		s.emit(p)
	}
}

func (s sweep) weight(i int) vector { return vector(4 + i) }
func (s sweep) sum(i, u int) vector { return vector(8 + s.unroll*i + u) }

func (s sweep) emit(p *program) {
	r := p.registers
	args, count, offset, spare, x, y, a := r[0], r[1], r[2], r[3], r[4], r[5], r[6:][:s.rows]
	field := func(name string, i int) address { return address{base: args, field: "sweep_" + name, offset: 8 * i} }

	p.begin(s.name + p.name)
	p.loadArgument(args)
	p.loadInteger(count, field("n", 0))
	p.loadInteger(x, field("x", 0))
	p.loadInteger(y, field("y", 0))
	p.loadInteger(a[0], field("a", 0))
	for i := 1; i < s.rows; i++ {
		p.loadStride(a[i], field("stride", 0))
		p.add(a[i], a[i-1])
	}
	for i := range s.rows {
		if s.update || s.scale {
			p.broadcast(s.weight(i), field("weights", i))
		}
		for u := 0; s.dots && u < s.unroll; u++ {
			p.zero(s.sum(i, u))
		}
	}

	p.alongRow(count, offset, spare, s.unroll, func(u int, partial bool) {
		at := func(base register) address { return address{base: base, index: offset, offset: p.bytes(u)} }
		s.step(p, u, partial, at, x, y, a)
	})

	for i := 0; s.dots && i < s.rows; i++ {
		for u := 1; u < s.unroll; u++ {
			p.plus(s.sum(i, 0), s.sum(i, 0), s.sum(i, u))
		}
		p.storeSum(field("sums", i), s.sum(i, 0))
	}
	p.end()
}

// step handles one vector of every row.
func (s sweep) step(p *program, u int, partial bool, at func(register) address, x, y register, a []register) {
	const entries, xs, ys vector = 1, 2, 3
	if s.dots {
		p.load(xs, at(x), partial)
	}
	if s.update {
		p.load(ys, at(y), partial)
	}
	for i := range s.rows {
		p.line(func() {
			p.load(entries, at(a[i]), partial)
			if s.dots {
				p.addProduct(s.sum(i, u), entries, xs)
			}
			if s.update {
				p.addProduct(ys, entries, s.weight(i))
			}
			if s.scale {
				p.times(entries, entries, s.weight(i))
				p.store(at(a[i]), entries, partial)
			}
		})
	}
	if s.update {
		p.store(at(y), ys, partial)
	}
}

// alongRow emits a loop over count values, which it counts down: first unroll
// vectors a pass, then single vectors, then a partial one. The step handles
// vector u after the byte offset.
func (p *program) alongRow(count, offset, spare register, unroll int, step func(u int, partial bool)) {
	p.set(offset, 0)
	for _, loop := range []struct {
		name, next string
		vectors    int
	}{{"unrolled", "fewer", unroll}, {"single", "tail", 1}} {
		p.jumpIf(count, less, loop.vectors*p.lanes, loop.next)
		p.label(loop.name)
		for u := range loop.vectors {
			step(u, false)
		}
		p.addConstant(offset, p.bytes(loop.vectors))
		p.addConstant(count, -loop.vectors*p.lanes)
		p.jumpIf(count, atLeast, loop.vectors*p.lanes, loop.name)
		p.label(loop.next)
	}
	p.jumpIf(count, equal, 0, "done")
	p.setPartial(count, spare)
	step(0, true)
	p.label("done")
}

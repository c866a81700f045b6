package main

// panelVectors is the number of vectors that the panel kernels hold in registers.
const panelVectors = 8

// panelKernels emits the kernels that visit chosen rows of a panel.
func panelKernels(p *program) {
	const entries, weight, other, held vector = 1, 2, 3, 8
	r := p.registers
	args, count, rows, offsets, values, x, offset := r[0], r[1], r[2], r[3], r[4], r[5], r[6]
	field := func(name string) address { return address{base: args, field: "visit_" + name} }
	inX := func(u int) address { return address{base: x, offset: p.bytes(u)} }
	inRow := func(u int) address { return address{base: rows, index: offset, offset: p.bytes(u)} }
	kernel := func(name string, before func(u int), each func(), after func(u int)) {
		p.begin(name + p.name)
		p.loadArgument(args)
		p.loadInteger(count, field("count"))
		p.loadInteger(rows, field("rows"))
		p.loadInteger(offsets, field("offsets"))
		p.loadInteger(values, field("values"))
		p.loadInteger(x, field("x"))
		for u := range panelVectors {
			before(u)
		}
		p.label("row")
		p.loadStride(offset, address{base: offsets})
		each()
		p.addConstant(offsets, 8)
		p.addConstant(values, 8)
		p.countDown(count, "row")
		for u := range panelVectors {
			after(u)
		}
		p.end()
	}

	kernel("combine", func(u int) { p.zero(held + vector(u)) }, func() {
		p.broadcast(weight, address{base: values})
		for u := range panelVectors {
			p.line(func() {
				p.load(entries, inRow(u), false)
				p.addProduct(held+vector(u), entries, weight)
			})
		}
	}, func(u int) { p.store(inX(u), held+vector(u), false) })

	kernel("sample", func(u int) { p.load(held+vector(u), inX(u), false) }, func() {
		sums := [...]vector{weight, other}
		for u := range panelVectors {
			p.line(func() {
				if p.load(entries, inRow(u), false); u < len(sums) {
					p.times(sums[u], entries, held+vector(u))
				} else {
					p.addProduct(sums[u%2], entries, held+vector(u))
				}
			})
		}
		p.plus(sums[0], sums[0], sums[1])
		p.storeSum(address{base: values}, sums[0])
	}, func(int) {})
}

package main

// finish emits the four ways from the sums to C, in the order of simd.Mode.
// Each handles a row at a time and leaves after the strip's last.
func (t tile) finish() {
	modes := []struct {
		name string
		row  func(i int)
	}{{"overwrite", t.overwrite}, {"accumulate", t.accumulate}, {"solve", t.solve}, {"triangle", t.triangle}}

	t.label(t.name("finish"))
	t.pointAt("C", "cOffset", "CStride")
	t.loadInteger(t.count, t.field("Mode"))
	for number, mode := range modes[1:] {
		t.jumpIf(t.count, equal, number+1, t.name(mode.name))
	}
	for _, mode := range modes {
		t.label(t.name(mode.name))
		t.loadInteger(t.count, t.field("Rows"))
		for i := range t.tileRows - 1 {
			mode.row(i)
			t.line(func() {
				t.jumpIf(t.count, equal, i+1, "advance")
				t.add(t.row, t.rowStride)
			})
		}
		mode.row(t.tileRows - 1)
		t.jump("advance")
	}
}

// overwrite stores α·sum.
func (t tile) overwrite(i int) {
	t.scale(i)
	t.storeRow(i)
}

// accumulate stores α·sum + β·C.
func (t tile) accumulate(i int) {
	t.scale(i)
	t.loadRow()
	t.line(func() {
		t.broadcast(scratch, t.field("Beta"))
		for j := range t.width {
			t.addProduct(sum(i, j), scratch, operand(j))
		}
	})
	t.storeRow(i)
}

// solve is a step of forward substitution: it stores (α·C − sum)/aᵢᵢ and adds
// that row's terms to the sums below.
func (t tile) solve(i int) {
	t.loadRow()
	t.line(func() {
		t.broadcast(scratch, t.field("Alpha"))
		for j := range t.width {
			t.subtractProduct(sum(i, j), scratch, operand(j))
		}
	})
	t.line(func() {
		t.broadcast(operand(0), address{base: t.a[i], index: t.depth})
		t.negativeReciprocal(scratch, operand(0), t.count)
		t.loadInteger(t.count, t.field("Rows"))
		for j := range t.width {
			t.times(sum(i, j), sum(i, j), scratch)
		}
	})
	t.storeRow(i)
	t.addColumn(i+1, func(j int) vector { return sum(i, j) })
	t.add(t.depth, t.nextStep)
}

// triangle adds the terms of row i of C to its own sum and those below, which
// completes its own.
func (t tile) triangle(i int) {
	t.loadRow()
	t.addColumn(i, operand)
	t.add(t.depth, t.nextStep)
	t.overwrite(i)
}

func (t tile) scale(i int) {
	t.line(func() {
		t.broadcast(scratch, t.field("Alpha"))
		for j := range t.width {
			t.times(sum(i, j), sum(i, j), scratch)
		}
	})
}

func (t tile) storeRow(i int) {
	t.line(func() {
		for j := range t.width {
			t.store(address{base: t.row, offset: t.bytes(j)}, sum(i, j), t.partial && j == t.width-1)
		}
	})
}

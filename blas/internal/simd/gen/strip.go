package main

import "fmt"

// tileVectors is the width of the register tile.
const tileVectors = 3

// tile describes one width of the strip kernel's register tile: tileRows rows
// of width vectors, of which the last may be partial.
//
// The integer registers have one role in the product loop and another after
// it, since amd64 has too few for both.
type tile struct {
	*program
	width   int
	partial bool

	args, ahead     register   // the Strip; in the loop, the row of A to prefetch
	row, rowStride  register   // the current row of B in the loop, of C after it
	count           register   // products left in the loop, rows left after it
	depth, nextStep register   // the offset of the current column of A, and its step
	a               []register // the rows of A
}

// stripKernel emits the function behind simd.Strip.Run. It walks along the
// strip a tile at a time, using a narrower tile for the last columns.
func stripKernel(p *program) {
	r := p.registers
	t := tile{program: p, args: r[0], ahead: r[0], row: r[1], count: r[2], rowStride: r[3],
		depth: r[4], nextStep: r[5], a: r[6:][:p.tileRows]}
	p.begin("strip" + p.name)
	t.pointAtRows()

	p.label("tile")
	p.loadInteger(t.count, t.field("remaining"))
	var tiles []tile
	for t.width = tileVectors; t.width > 0; t.width-- {
		t.partial = false
		p.jumpIf(t.count, atLeast, t.width*p.lanes, t.name("tile"))
		tiles = append(tiles, t)
		t.partial = true
		p.jumpIf(t.count, greater, (t.width-1)*p.lanes, t.name("tile"))
		tiles = append(tiles, t)
	}
	p.end()

	for _, t := range tiles {
		t.start()
		t.multiply()
		t.finish()
	}
	t.advance()
}

func (t tile) field(name string) address { return address{base: t.args, field: "Strip_" + name} }

// name returns a label that is private to this width.
func (t tile) name(label string) string {
	if t.partial {
		return fmt.Sprintf("%s%dpartial", label, t.width)
	}
	return fmt.Sprint(label, t.width)
}

// operand is vector j of the current row of B or C, and sum accumulates
// vector j of row i of A·B.
func operand(j int) vector { return vector(1 + j) }
func sum(i, j int) vector  { return vector(1 + tileVectors*(i+1) + j) }

// pointAtRows fills t.a. A short strip repeats its last row, so that the loop
// needs no variants for the height and never reads outside A.
func (t tile) pointAtRows() {
	t.loadArgument(t.args)
	t.loadStride(t.nextStep, t.field("AColumnStride"))
	t.loadStride(t.rowStride, t.field("ARowStride"))
	t.loadInteger(t.count, t.field("Rows"))
	t.loadInteger(t.a[0], t.field("A"))
	for i := 1; i < t.tileRows; i++ {
		repeated := fmt.Sprint("row", i)
		t.move(t.a[i], t.a[i-1])
		t.jumpIf(t.count, atMost, i, repeated)
		t.add(t.a[i], t.rowStride)
		t.label(repeated)
	}
}

// pointAt loads t.row with a pointer field plus an offset field.
func (t tile) pointAt(pointer, offset, stride string) {
	t.loadStride(t.row, t.field(offset))
	t.loadInteger(t.rowStride, t.field(pointer))
	t.add(t.row, t.rowStride)
	t.loadStride(t.rowStride, t.field(stride))
}

// start clears the sums and, if the loop is long enough to hide the latency,
// prefetches the tile of C.
func (t tile) start() {
	t.label(t.name("tile"))
	if t.partial {
		t.addConstant(t.count, -(t.width-1)*t.lanes)
		t.setPartial(t.count, t.row)
	}
	for i := range t.tileRows {
		t.line(func() {
			for j := range t.width {
				t.zero(sum(i, j))
			}
		})
	}
	t.set(t.depth, 0)
	t.loadInteger(t.count, t.field("Depth"))
	t.jumpIf(t.count, equal, 0, t.name("finish"))
	t.jumpIf(t.count, less, 16, t.name("product"))
	t.pointAt("C", "cOffset", "CStride")
	for range t.tileRows {
		t.line(func() {
			for offset := 0; offset < t.bytes(t.width); offset += 64 {
				t.prefetch(address{base: t.row, offset: offset}, 2)
			}
			t.prefetch(address{base: t.row, offset: t.bytes(t.width) - 8}, 2)
			t.add(t.row, t.rowStride)
		})
	}
}

// multiply is the inner loop: one rank-one update of the tile a pass.
func (t tile) multiply() {
	t.label(t.name("product"))
	t.pointAt("B", "bOffset", "BStride")
	t.loadStride(t.ahead, t.field("aOffset"))
	t.add(t.ahead, t.a[t.tileRows-1])
	t.emit("PCALIGN $32")
	t.label(t.name("loop"))
	t.loadRow()
	t.addColumn(0, operand)
	t.prefetch(address{base: t.ahead, index: t.depth}, 2)
	t.add(t.row, t.rowStride)
	t.add(t.depth, t.nextStep)
	t.countDown(t.count, t.name("loop"))
	t.loadArgument(t.args)
}

func (t tile) loadRow() {
	t.line(func() {
		for j := range t.width {
			t.load(operand(j), address{base: t.row, offset: t.bytes(j)}, t.partial && j == t.width-1)
		}
	})
}

// addColumn adds the current column of A times a row vector to the sums, from
// row first down.
func (t tile) addColumn(first int, row func(j int) vector) {
	for i := first; i < t.tileRows; i++ {
		t.line(func() {
			t.broadcast(scratch, address{base: t.a[i], index: t.depth})
			for j := range t.width {
				t.addProduct(sum(i, j), scratch, row(j))
			}
		})
	}
}

// advance moves on to the next tile.
func (t tile) advance() {
	t.label("advance")
	for _, step := range [][2]string{{"aOffset", "ARowStride"}, {"bOffset", "BTileStride"}} {
		t.loadInteger(t.count, t.field(step[0]))
		t.loadInteger(t.row, t.field(step[1]))
		t.add(t.count, t.row)
		t.storeInteger(t.field(step[0]), t.count)
	}
	t.increase("cOffset", tileVectors*t.lanes)
	t.increase("remaining", -tileVectors*t.lanes)
	t.jump("tile")
}

func (t tile) increase(field string, by int) {
	t.loadInteger(t.count, t.field(field))
	t.addConstant(t.count, by)
	t.storeInteger(t.field(field), t.count)
}

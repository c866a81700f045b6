package main

import "fmt"

// neon is arm64's Advanced SIMD. A vector has two lanes, so a partial access
// is a scalar one. R20 holds the addresses that an instruction cannot form.
type neon struct{ *listing }

func newNEON() *program {
	registers := make([]register, 14)
	for i := range registers {
		registers[i] = register(fmt.Sprint("R", i))
	}
	l := new(listing)
	return &program{neon{l}, l, "NEON", "arm64", 2, 6, registers}
}

// base returns a register that holds the address without its displacement.
func (m neon) base(a address) register {
	if a.index == "" {
		return a.base
	}
	m.emit("ADD %s, %s, R20", a.index, a.base)
	return "R20"
}

func (m neon) memory(a address) string { return fmt.Sprintf("%s(%s)", a.displacement(), m.base(a)) }

func (m neon) begin(name string)                      { m.function(name, 0) }
func (m neon) end()                                   { m.emit("RET") }
func (m neon) loadArgument(dst register)              { m.emit("MOVD p+0(FP), %s", dst) }
func (m neon) loadInteger(dst register, src address)  { m.emit("MOVD %s, %s", m.memory(src), dst) }
func (m neon) storeInteger(dst address, src register) { m.emit("MOVD %s, %s", src, m.memory(dst)) }
func (m neon) set(dst register, value int)            { m.emit("MOVD $%d, %s", value, dst) }
func (m neon) move(dst, src register)                 { m.emit("MOVD %s, %s", src, dst) }
func (m neon) add(dst, src register)                  { m.emit("ADD %s, %s", src, dst) }
func (m neon) addConstant(dst register, value int)    { m.emit("ADD $%d, %s", value, dst) }
func (m neon) toBytes(dst register)                   { m.emit("LSL $3, %s", dst) }
func (m neon) jump(label string)                      { m.emit("B %s", label) }
func (m neon) countDown(r register, label string)     { m.emit("SUBS $1, %s; BNE %s", r, label) }
func (m neon) prefetch(a address, level int)          { m.emit("PRFM %s, PLDL%dKEEP", m.memory(a), level) }
func (neon) setPartial(_, _ register)                 {}

func (m neon) jumpIf(r register, c condition, value int, label string) {
	m.emit("CMP $%d, %s; B%s %s", value, r, c, label)
}

var neonMove = map[bool]string{false: "FMOVQ", true: "FMOVD"}

func (m neon) load(dst vector, src address, partial bool) {
	m.emit("%s %s, F%d", neonMove[partial], m.memory(src), dst)
}

func (m neon) store(dst address, src vector, partial bool) {
	m.emit("%s F%d, %s", neonMove[partial], src, m.memory(dst))
}

func (m neon) broadcast(dst vector, src address) {
	base := m.base(src)
	if src.displacement() != "0" {
		m.emit("ADD $%s, %s, R20", src.displacement(), base)
		base = "R20"
	}
	m.emit("VLD1R (%s), [V%d.D2]", base, dst)
}

// encode emits an instruction on three vectors that Go's assembler lacks.
func (m neon) encode(name string, opcode uint32, dst, a, b vector) {
	m.emit("WORD $%#x /* %s V%d.D2, V%d.D2, V%d.D2 */", opcode|uint32(b<<16|a<<5|dst), name, b, a, dst)
}

func (m neon) zero(dst vector)             { m.emit("VMOVI $0, V%d.B16", dst) }
func (m neon) plus(dst, a, b vector)       { m.encode("FADD", 0x4e60d400, dst, a, b) }
func (m neon) times(dst, a, b vector)      { m.encode("FMUL", 0x6e60dc00, dst, a, b) }
func (m neon) addProduct(dst, a, b vector) { m.emit("VFMLA V%d.D2, V%d.D2, V%d.D2", b, a, dst) }

func (m neon) subtractProduct(dst, a, b vector) {
	m.emit("VFMLS V%d.D2, V%d.D2, V%d.D2", b, a, dst)
}

func (m neon) negativeReciprocal(dst, src vector, _ register) {
	m.emit("FMOVD $-1.0, F%[1]d; FDIVD F%[2]d, F%[1]d; VDUP V%[1]d.D[0], V%[1]d.D2", dst, src)
}

func (m neon) storeSum(dst address, src vector) {
	m.emit("VDUP V%[1]d.D[1], V0.D2; FADDD F%[1]d, F0", src)
	m.store(dst, scratch, true)
}

func (m neon) transposeBlock(dst, stride register, src []register, offset register) {
	for i, row := range src {
		m.emit("ADD %s, %s, R20; VLD1 (R20), [V%d.D2, V%d.D2]", offset, row, 2*i, 2*i+1)
	}
	for half := range 2 {
		for _, op := range []string{"VZIP1", "VZIP2"} {
			m.emit("%[1]s V%[3]d.D2, V%[2]d.D2, V8.D2; %[1]s V%[5]d.D2, V%[4]d.D2, V9.D2", op, half, half+2, half+4, half+6)
			m.emit("VST1 [V8.D2, V9.D2], (%s); ADD %s, %[1]s", dst, stride)
		}
	}
}

package main

import (
	"fmt"
	"math"
)

// x86 is AVX-512F if wide, and AVX2 with FMA otherwise. The first keeps the
// lanes of a partial access in K1. The second has no register to spare for
// them, and keeps them in its stack frame.
type x86 struct {
	*listing
	wide bool
}

var x86Registers = []register{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

func newAVX512() *program {
	l := new(listing)
	return &program{x86{l, true}, l, "AVX512", "amd64", 8, 8, x86Registers}
}

func newAVX2() *program {
	l := new(listing)
	return &program{x86{l, false}, l, "AVX2", "amd64", 4, 4, x86Registers}
}

func (m x86) name(v vector) string {
	if m.wide {
		return fmt.Sprint("Z", v)
	}
	return fmt.Sprint("Y", v)
}

func (x86) memory(a address) string {
	if a.index == "" {
		return fmt.Sprintf("%s(%s)", a.displacement(), a.base)
	}
	return fmt.Sprintf("%s(%s)(%s*1)", a.displacement(), a.base, a.index)
}

func (m x86) begin(name string) {
	if m.wide {
		m.function(name, 0)
	} else {
		m.function(name, 32)
	}
}

func (m x86) end() {
	m.emit("VZEROUPPER")
	m.emit("RET")
}

func (m x86) loadArgument(dst register)              { m.emit("MOVQ p+0(FP), %s", dst) }
func (m x86) loadInteger(dst register, src address)  { m.emit("MOVQ %s, %s", m.memory(src), dst) }
func (m x86) storeInteger(dst address, src register) { m.emit("MOVQ %s, %s", src, m.memory(dst)) }
func (m x86) set(dst register, value int)            { m.emit("MOVQ $%d, %s", value, dst) }
func (m x86) move(dst, src register)                 { m.emit("MOVQ %s, %s", src, dst) }
func (m x86) add(dst, src register)                  { m.emit("ADDQ %s, %s", src, dst) }
func (m x86) addConstant(dst register, value int)    { m.emit("ADDQ $%d, %s", value, dst) }
func (m x86) toBytes(dst register)                   { m.emit("SHLQ $3, %s", dst) }
func (m x86) jump(label string)                      { m.emit("JMP %s", label) }
func (m x86) countDown(r register, label string)     { m.emit("DECQ %s; JNE %s", r, label) }
func (m x86) prefetch(a address, level int)          { m.emit("PREFETCHT%d %s", level-1, m.memory(a)) }

func (m x86) jumpIf(r register, c condition, value int, label string) {
	m.emit("CMPQ %s, $%d; J%s %s", r, value, c, label)
}

func (m x86) setPartial(count, spare register) {
	if m.wide {
		m.emit("XORQ %[2]s, %[2]s; BTSQ %[1]s, %[2]s; DECQ %[2]s; KMOVW %[2]s, K1", count, spare)
		return
	}
	// Compare the count with the lane numbers 0, 1, 2, 3.
	m.emit("MOVQ $0x03020100, %[1]s; VMOVQ %[1]s, X0; VPMOVZXBQ X0, Y0", spare)
	m.emit("VMOVQ %s, X1; VPBROADCASTQ X1, Y1; VPCMPGTQ Y0, Y1, Y0; VMOVDQU Y0, 0(SP)", count)
}

func (m x86) load(dst vector, src address, partial bool) {
	switch {
	case !partial:
		m.emit("VMOVUPD %s, %s", m.memory(src), m.name(dst))
	case m.wide:
		m.emit("VMOVUPD.Z %s, K1, %s", m.memory(src), m.name(dst))
	default:
		m.emit("VMOVDQU 0(SP), Y0; VMASKMOVPD %s, Y0, %s", m.memory(src), m.name(dst))
	}
}

func (m x86) store(dst address, src vector, partial bool) {
	switch {
	case !partial:
		m.emit("VMOVUPD %s, %s", m.name(src), m.memory(dst))
	case m.wide:
		m.emit("VMOVUPD %s, K1, %s", m.name(src), m.memory(dst))
	default:
		m.emit("VMOVDQU 0(SP), Y0; VMASKMOVPD %s, Y0, %s", m.name(src), m.memory(dst))
	}
}

func (m x86) broadcast(dst vector, src address) {
	m.emit("VBROADCASTSD %s, %s", m.memory(src), m.name(dst))
}

func (m x86) arithmetic(op string, dst, a, b vector) {
	m.emit("%s %s, %s, %s", op, m.name(b), m.name(a), m.name(dst))
}

func (m x86) zero(dst vector) {
	if m.wide {
		m.arithmetic("VPXORQ", dst, dst, dst)
	} else {
		m.arithmetic("VXORPD", dst, dst, dst)
	}
}

func (m x86) plus(dst, a, b vector)            { m.arithmetic("VADDPD", dst, a, b) }
func (m x86) times(dst, a, b vector)           { m.arithmetic("VMULPD", dst, a, b) }
func (m x86) addProduct(dst, a, b vector)      { m.arithmetic("VFMADD231PD", dst, a, b) }
func (m x86) subtractProduct(dst, a, b vector) { m.arithmetic("VFNMADD231PD", dst, a, b) }

func (m x86) negativeReciprocal(dst, src vector, spare register) {
	m.emit("MOVQ $%#x, %s; VMOVQ %[2]s, X%d", math.Float64bits(-1), spare, dst)
	m.emit("VDIVSD X%d, X%d, X%[2]d; VBROADCASTSD X%[2]d, %s", src, dst, m.name(dst))
}

func (m x86) storeSum(dst address, src vector) {
	if m.wide {
		m.emit("VEXTRACTF64X4 $1, Z%[1]d, Y0; VADDPD Y0, Y%[1]d, Y%[1]d", src)
	}
	m.emit("VEXTRACTF128 $1, Y%[1]d, X0; VADDPD X0, X%[1]d, X%[1]d", src)
	m.emit("VUNPCKHPD X%[1]d, X%[1]d, X0; VADDSD X0, X%[1]d, X0; VMOVSD X0, %s", src, m.memory(dst))
}

// transposeBlock pairs rows 0 with 2 and 1 with 3 as it loads them, which
// leaves one shuffle for each row of the result.
func (m x86) transposeBlock(dst, stride register, src []register, offset register) {
	for half := range 2 {
		for i := range 2 {
			low := address{base: src[i], index: offset, offset: 16 * half}
			high := address{base: src[i+2], index: offset, offset: 16 * half}
			m.emit("VMOVUPD %[1]s, X%[3]d; VINSERTF128 $1, %[2]s, Y%[3]d, Y%[3]d", m.memory(low), m.memory(high), i)
		}
		for _, op := range []string{"VUNPCKLPD", "VUNPCKHPD"} {
			m.emit("%s Y1, Y0, Y2; VMOVUPD Y2, (%s); ADDQ %s, %[2]s", op, dst, stride)
		}
	}
}

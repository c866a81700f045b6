package main

import (
	"fmt"
	"strings"
)

type (
	// register is the name of an integer register.
	register string
	// vector is the number of a vector register.
	vector int
	// condition compares two signed integers, in the spelling that both
	// assemblers give their branches.
	condition string
)

const (
	equal   condition = "EQ"
	less    condition = "LT"
	atMost  condition = "LE"
	greater condition = "GT"
	atLeast condition = "GE"
)

// scratch is overwritten by partial loads and stores, and by storeSum.
const scratch vector = 0

// address is base + index + offset in bytes, or a field of the struct at base.
type address struct {
	base, index register
	field       string
	offset      int
}

// displacement is the constant part of the address.
func (a address) displacement() string {
	if a.field != "" {
		return fmt.Sprintf("(%s+%d)", a.field, a.offset)
	}
	return fmt.Sprint(a.offset)
}

// machine is what a kernel needs from an instruction set. The destination is
// always the first operand.
type machine interface {
	// begin opens a function whose one argument, p, points to a struct.
	begin(name string)
	end()
	loadArgument(dst register)

	loadInteger(dst register, src address)
	storeInteger(dst address, src register)
	set(dst register, value int)
	move(dst, src register)
	add(dst, src register)
	addConstant(dst register, value int)
	// toBytes turns a number of float64 values into their size.
	toBytes(dst register)
	jump(label string)
	jumpIf(r register, c condition, value int, label string)
	// countDown decrements r and jumps unless it has reached zero.
	countDown(r register, label string)
	// prefetch asks for a line to be brought into cache level 1 or 2.
	prefetch(a address, level int)

	// setPartial makes partial loads and stores touch the first count lanes,
	// where 0 < count < lanes. It may overwrite spare and vectors 0 and 1.
	setPartial(count, spare register)
	// load zeroes the lanes that a partial load leaves out.
	load(dst vector, src address, partial bool)
	store(dst address, src vector, partial bool)
	broadcast(dst vector, src address)
	zero(dst vector)
	plus(dst, a, b vector)
	times(dst, a, b vector)
	addProduct(dst, a, b vector)
	subtractProduct(dst, a, b vector)
	// negativeReciprocal sets all lanes of dst to −1/x, where all of src hold x.
	negativeReciprocal(dst, src vector, spare register)
	// storeSum stores the sum of the lanes of src, which it overwrites.
	storeSum(dst address, src vector)
	// transposeBlock writes the 4×4 block whose rows start at src[i]+offset as
	// four rows, the first at dst, and advances dst by stride after each.
	transposeBlock(dst, stride register, src []register, offset register)
}

// program is an assembly file under construction.
type program struct {
	machine
	*listing
	name, arch string
	lanes      int        // float64 values in a vector
	tileRows   int        // rows of C that the strip kernel holds in registers
	registers  []register // the integer registers that a kernel may use
}

// bytes is the size of n vectors.
func (p *program) bytes(n int) int { return 8 * p.lanes * n }

// loadStride loads a field that counts float64 values, as bytes.
func (p *program) loadStride(dst register, src address) {
	p.loadInteger(dst, src)
	p.toBytes(dst)
}

// listing collects lines of assembly.
type listing struct {
	text    strings.Builder
	pending []string // the instructions of an open line
	joining bool
}

func (l *listing) emit(format string, args ...any) {
	l.pending = append(l.pending, fmt.Sprintf(format, args...))
	if !l.joining {
		l.flush()
	}
}

// line puts all that describe emits on one line, so that the listing has the
// shape of the register tile.
func (l *listing) line(describe func()) {
	l.joining = true
	describe()
	l.joining = false
	l.flush()
}

func (l *listing) flush() {
	fmt.Fprintf(&l.text, "\t%s\n", strings.Join(l.pending, "; "))
	l.pending = l.pending[:0]
}

func (l *listing) label(name string) { fmt.Fprintf(&l.text, "\n%s:\n", name) }

func (l *listing) function(name string, frame int) {
	fmt.Fprintf(&l.text, "\nTEXT ·%s(SB), NOSPLIT, $%d-8\n", name, frame)
}

//go:build linux && amd64 && !purego

package native

import "encoding/binary"

// A register is a general register, by its number in the encoding.
type register uint8

const (
	ax register = iota
	cx
	dx
	bx
	sp
	_
	si
	di
	r8
	r9
	r10
	r11
	r12
	r13
	_
	r15
)

// An operand is a register, or the memory at base + index<<scale + offset.
type operand struct {
	base, index     register
	memory, indexed bool
	scale           uint8
	offset          int32
}

func direct(r register) operand { return operand{base: r} }

func at(base register, offset int) operand {
	return operand{base: base, memory: true, offset: int32(offset)}
}

func scaled(base, index register, scale uint8) operand {
	return operand{base: base, index: index, memory: true, indexed: true, scale: scale}
}

// An opcode takes a register and an operand. A high byte is an escape.
type opcode uint16

const (
	opAdd      opcode = 0x03
	opOr       opcode = 0x0B
	opAnd      opcode = 0x23
	opSub      opcode = 0x2B
	opXor      opcode = 0x33
	opCmp      opcode = 0x3B
	opWiden    opcode = 0x63 // movsxd
	opStore    opcode = 0x89
	opLoad     opcode = 0x8B
	opLea      opcode = 0x8D
	opLoad128  opcode = 0x0F10 // movups
	opStore128 opcode = 0x0F11
	opMul      opcode = 0x0FAF
	opZeroByte opcode = 0x0FB6 // movzx
)

// A shift names its forms: by a constant, and by a register (BMI2).
type shift struct {
	extension register
	prefix    byte
}

var (
	shiftLeft   = shift{4, 1}
	shiftRight  = shift{5, 3}
	shiftSigned = shift{7, 2}
)

// A condition is a state of the flags. Flipping the lowest bit negates it.
type condition byte

const (
	below          condition = 0x2
	aboveOrEqual   condition = 0x3
	equal          condition = 0x4
	notEqual       condition = 0x5
	belowOrEqual   condition = 0x6
	above          condition = 0x7
	less           condition = 0xC
	greaterOrEqual condition = 0xD
	lessOrEqual    condition = 0xE
	greater        condition = 0xF
)

// A label is a place in the code, perhaps not yet known.
type label int32

// A fixup is four bytes that will hold the distance from origin to target.
type fixup struct {
	position, origin int32
	target           label
}

// An assembler encodes instructions. They work on 32 bits unless named otherwise.
type assembler struct {
	code   []byte
	places []int32 // by label
	fixups []fixup
}

func (a *assembler) emit(bytes ...byte) { a.code = append(a.code, bytes...) }

func (a *assembler) word(value int32) {
	a.code = binary.LittleEndian.AppendUint32(a.code, uint32(value))
}

func (a *assembler) newLabel() label {
	a.places = append(a.places, -1)
	return label(len(a.places) - 1)
}

func (a *assembler) bind(l label) { a.places[l] = int32(len(a.code)) }

func (a *assembler) distance(target label, origin int) {
	a.fixups = append(a.fixups, fixup{int32(len(a.code)), int32(origin), target})
	a.word(0)
}

// link fills in the distances and returns the code.
func (a *assembler) link() []byte {
	for _, f := range a.fixups {
		binary.LittleEndian.PutUint32(a.code[f.position:], uint32(a.places[f.target]-f.origin))
	}
	return a.code
}

// highBits returns the R, X and B bits of a prefix.
func highBits(r register, m operand) byte { return byte(r>>3<<2 | m.index>>3<<1 | m.base>>3) }

func (a *assembler) modRM(r register, m operand) {
	reg, base := byte(r&7)<<3, byte(m.base&7)
	if !m.memory {
		a.emit(0xC0 | reg | base)
		return
	}
	short, mode := m.offset == int32(int8(m.offset)), byte(0x80)
	if short {
		mode = 0x40
	}
	switch {
	case m.indexed:
		a.emit(mode|reg|4, m.scale<<6|byte(m.index&7)<<3|base)
	case base == 4:
		a.emit(mode|reg|4, 0x24)
	default:
		a.emit(mode | reg | base)
	}
	if short {
		a.emit(byte(m.offset))
	} else {
		a.word(m.offset)
	}
}

func (a *assembler) encode(rex byte, op opcode, r register, m operand) {
	if rex |= highBits(r, m); rex != 0 {
		a.emit(0x40 | rex)
	}
	if op > 0xFF {
		a.emit(byte(op >> 8))
	}
	a.emit(byte(op))
	a.modRM(r, m)
}

func (a *assembler) op(op opcode, r register, m operand)   { a.encode(0, op, r, m) }
func (a *assembler) op64(op opcode, r register, m operand) { a.encode(8, op, r, m) }

// immediate applies one of opAdd to opCmp to m and a constant.
func (a *assembler) immediate(op opcode, m operand, value int32) {
	if value == int32(int8(value)) {
		a.op(0x83, register(op>>3), m)
		a.emit(byte(value))
		return
	}
	a.op(0x81, register(op>>3), m)
	a.word(value)
}

func (a *assembler) add(r register, value int32) {
	if value != 0 {
		a.immediate(opAdd, direct(r), value)
	}
}

// add64 adds a constant to all 64 bits of r, and sets the flags.
func (a *assembler) add64(r register, value int32) {
	if value == int32(int8(value)) {
		a.op64(0x83, register(opAdd>>3), direct(r))
		a.emit(byte(value))
		return
	}
	a.op64(0x81, register(opAdd>>3), direct(r))
	a.word(value)
}

func (a *assembler) set(m operand, value int32) {
	a.op(0xC7, 0, m)
	a.word(value)
}

// set64 puts a 64-bit constant in ax.
func (a *assembler) set64(value uint64) {
	a.emit(0x48, 0xB8)
	a.code = binary.LittleEndian.AppendUint64(a.code, value)
}

func (a *assembler) test(m operand, mask int32) {
	a.op(0xF7, 0, m)
	a.word(mask)
}

func (a *assembler) multiply(r register, factor int32) {
	a.op(0x69, r, direct(r))
	a.word(factor)
}

// divide64 leaves the quotient of ax and r in ax, and the remainder in dx.
func (a *assembler) divide64(r register) {
	a.emit(0x48, 0x99) // cqo
	a.op64(0xF7, 7, direct(r))
}

func (a *assembler) shift(s shift, r register, count int) {
	if count &= 31; count != 0 {
		a.op(0xC1, s.extension, direct(r))
		a.emit(byte(count))
	}
}

func (a *assembler) vex(table, prefix, op byte, r, extra register, m operand) {
	a.emit(0xC4, ^highBits(r, m)<<5|table, ^byte(extra)&15<<3|prefix, op)
	a.modRM(r, m)
}

// shiftBy sets r to m shifted by count.
func (a *assembler) shiftBy(s shift, r register, m operand, count register) {
	a.vex(2, s.prefix, 0xF7, r, count, m)
}

// andNot sets r to m without the bits of mask.
func (a *assembler) andNot(r, mask register, m operand) { a.vex(2, 0, 0xF2, r, mask, m) }

// rotate sets r to m rotated right.
func (a *assembler) rotate(r register, m operand, count int) {
	if count &= 31; count == 0 {
		a.op(opLoad, r, m)
		return
	}
	a.vex(3, 3, 0xF0, r, 0, m)
	a.emit(byte(count))
}

// flag sets r to 1 if c holds, and to 0 otherwise. It overwrites ax.
func (a *assembler) flag(c condition, r register) {
	a.op(0x0F90+opcode(c), 0, direct(ax))
	a.op(opZeroByte, r, direct(ax))
}

// address puts the address of l in ax.
func (a *assembler) address(l label) {
	a.emit(0x48, 0x8D, 0x05)
	a.distance(l, len(a.code)+4)
}

func (a *assembler) jump(l label) {
	a.emit(0xE9)
	a.distance(l, len(a.code)+4)
}

func (a *assembler) jumpIf(c condition, l label) {
	a.emit(0x0F, 0x80+byte(c))
	a.distance(l, len(a.code)+4)
}

func (a *assembler) jumpTo(r register) { a.op(0xFF, 4, direct(r)) }

// leave returns a status.
func (a *assembler) leave(status int32) {
	a.set(direct(ax), status)
	a.emit(0xC3)
}

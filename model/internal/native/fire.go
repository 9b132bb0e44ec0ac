//go:build linux && amd64 && !purego

package native

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A successor is what the generator knows of the state that an action is
// building. Constants and plain copies are not stored one by one but gathered
// in patches, so that shifting a queue costs a few instructions per word.
type successor struct {
	written map[int]bool // slots assigned so far
	changed map[int]bool // words in which the target's memory differs from the source
	patches []*patch     // assignments that are not in memory yet
	before  bool         // expressions read the source state
}

// A patch replaces some bits of one word.
type patch struct {
	word       int
	clear, set uint32
	copies     []bitCopy
}

// A bitCopy takes the bits of mask from a source word rotated right.
type bitCopy struct {
	word, rotation int
	mask           uint32
}

// stateOf returns the register of the state that a Load or an Elem must read.
func (g *generator) stateOf(e *ir.Expr) register {
	s := &g.successor
	if len(s.written) > 0 && !s.before && slices.ContainsFunc(e.Slots(), func(slot int) bool { return s.written[slot] }) {
		return target
	}
	return source
}

func (g *generator) fire(action *ir.Action) {
	g.decrement64(result)
	g.jumpIf(below, g.full)
	g.copyState()
	for _, assign := range action.Assigns {
		g.assign(assign)
	}
	g.flushAll()
	clear(g.successor.written)
	clear(g.successor.changed)
	g.set(at(labels, 0), int32(action.Label))
	g.op64(opLea, labels, at(labels, 4))
	g.op64(opLea, target, wordOf(target, g.layout.Words))
}

// copyState copies the source to the target, touching no byte outside either.
func (g *generator) copyState() {
	const unrolled = 256
	size := 4 * g.layout.Words
	move := func(from, to operand) {
		g.op(opLoad128, 0, from)
		g.op(opStore128, 0, to)
	}
	switch {
	case size > unrolled:
		g.set(direct(ax), int32(size-16))
		loop := g.newLabel()
		g.bind(loop)
		move(scaled(source, ax, 0), scaled(target, ax, 0))
		g.immediate(opSub, direct(ax), 16)
		g.jumpIf(greater, loop)
		move(at(source, 0), at(target, 0))
	case size >= 16:
		for offset := 0; offset < size; offset += 16 {
			move(at(source, min(offset, size-16)), at(target, min(offset, size-16)))
		}
	default:
		for offset := 0; offset < size; offset += 4 {
			g.op(opLoad, ax, at(source, offset))
			g.op(opStore, ax, at(target, offset))
		}
	}
}

func (g *generator) assign(a ir.Assign) {
	s := &g.successor
	s.before = a.Sent
	f, fixed := g.field(a.Target)
	if !fixed || !g.postpone(f, a.Value) {
		if !fixed || g.readsTarget(a.Value) {
			g.flushAll()
		}
		g.value(a.Value, 0)
		s.before = false
		g.store(a.Target)
	}
	s.before = false
	for _, slot := range a.Target.Slots() {
		s.written[slot] = true
	}
}

func (g *generator) readsTarget(e *ir.Expr) (reads bool) {
	e.Walk(func(e *ir.Expr) { reads = reads || g.stateOf(e) == target })
	return reads
}

// postpone adds an assignment to a patch, if it is simple enough.
func (g *generator) postpone(to layout.Field, value *ir.Expr) bool {
	if code, held := to.Code(value.Value); value.Op == ir.Const && held {
		g.patchFor(to).set |= code << to.Shift
		return true
	}
	from, ok := g.field(value)
	if !ok || from.Bias != to.Bias || from.Dictionary != to.Dictionary || from.Width > to.Width || g.stateOf(value) != source {
		return false
	}
	p, c := g.patchFor(to), bitCopy{from.Word, (from.Shift - to.Shift) & 31, from.Mask() << to.Shift}
	if i := slices.IndexFunc(p.copies, func(o bitCopy) bool { return o.word == c.word && o.rotation == c.rotation }); i >= 0 {
		p.copies[i].mask |= c.mask
	} else {
		p.copies = append(p.copies, c)
	}
	return true
}

// patchFor returns the patch for f's word, in which f is now zero.
func (g *generator) patchFor(f layout.Field) *patch {
	s := &g.successor
	i := slices.IndexFunc(s.patches, func(p *patch) bool { return p.word == f.Word })
	if i < 0 {
		i, s.patches = len(s.patches), append(s.patches, &patch{word: f.Word})
	}
	p, mask := s.patches[i], f.Mask()<<f.Shift
	p.clear |= mask
	p.set &^= mask
	for i := range p.copies {
		p.copies[i].mask &^= mask
	}
	return p
}

// store writes temps[0] to a slot or an element. A value that does not fit its
// field is a fault: it would show an error in the range analysis.
func (g *generator) store(to *ir.Expr) {
	value := temps[0]
	f, fixed := g.field(to)
	if !fixed {
		g.value(to.X, 1)
		g.storeElement(to.Array, temps[1], value)
		for _, slot := range to.Array.Slots {
			g.successor.changed[g.layout.Fields[slot].Word] = true
		}
		return
	}
	g.encode(value, f)
	g.immediate(opCmp, direct(value), int32(f.Mask()))
	g.jumpIf(above, g.fault)
	g.shift(shiftLeft, value, f.Shift)
	p := g.patchFor(f)
	g.apply(p)
	g.op(opOr, ax, direct(value))
	g.op(opStore, ax, wordOf(target, p.word))
	g.successor.patches = slices.DeleteFunc(g.successor.patches, func(other *patch) bool { return other == p })
}

func (g *generator) flushAll() {
	for _, p := range g.successor.patches {
		g.apply(p)
		g.op(opStore, ax, wordOf(target, p.word))
	}
	g.successor.patches = nil
}

// apply leaves the patched word in ax, for the caller to store.
func (g *generator) apply(p *patch) {
	base := source
	if g.successor.changed[p.word] {
		base = target
	}
	g.successor.changed[p.word] = true
	g.op(opLoad, ax, wordOf(base, p.word))
	if p.clear != p.set {
		g.immediate(opAnd, direct(ax), int32(^p.clear))
	}
	if p.set != 0 {
		g.immediate(opOr, direct(ax), int32(p.set))
	}
	for _, c := range p.copies {
		g.rotate(dx, wordOf(source, c.word), c.rotation)
		g.immediate(opAnd, direct(dx), int32(c.mask))
		g.op(opOr, ax, direct(dx))
	}
}

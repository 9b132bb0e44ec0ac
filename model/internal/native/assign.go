//go:build linux && amd64 && !purego

package native

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A successor is what the generator knows of the state that a block is building.
// Constants and plain copies are not stored one by one but gathered in patches, so
// that shifting a queue costs a few instructions per word.
type successor struct {
	written map[int]bool // slots that this block has assigned
	changed map[int]bool // words in which the target's memory differs from the source
	patches []*patch     // assignments that are not in memory yet
	unknown bool         // earlier blocks may have assigned any slot
}

func (s *successor) reset(unknown bool) {
	clear(s.written)
	clear(s.changed)
	s.unknown = unknown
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

// stateOf returns the register of the state that a Load or an Elem must read. The source
// is preferred, since a read from it need not wait for earlier stores.
func (g *generator) stateOf(e *ir.Expr) register {
	if s := &g.successor; s.unknown || g.isWritten(e) {
		return target
	}
	return source
}

// isWritten reports whether e is a Load or an Elem that the current block may have assigned.
func (g *generator) isWritten(e *ir.Expr) bool {
	written := g.successor.written
	return len(written) > 0 && slices.ContainsFunc(e.Slots(), func(slot int) bool { return written[slot] })
}

// flushFor puts the patches in memory if e needs them there.
func (g *generator) flushFor(e *ir.Expr) {
	needed := false
	if e.Walk(func(e *ir.Expr) { needed = needed || g.isWritten(e) }); needed {
		g.flushAll()
	}
}

func (g *generator) statement(stmt *ir.Stmt) {
	if stmt.IsAssertion() {
		g.flushFor(stmt.Value.Expr)
		g.branch(stmt.Value.Expr, false, g.fault, 0)
		return
	}
	to, value := stmt.Target.Expr, stmt.Value.Expr
	if f, fixed := g.field(to); !fixed || !g.postpone(f, value) {
		if fixed {
			g.flushFor(value)
		} else {
			g.flushAll()
		}
		g.value(value, 0)
		g.store(to)
	}
	for _, slot := range to.Slots() {
		g.successor.written[slot] = true
	}
}

// postpone adds an assignment to a patch, if it is simple enough.
func (g *generator) postpone(to layout.Field, value *ir.Expr) bool {
	if g.isTemporary(to.Word) { // It shares its word with nothing.
		return false
	}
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

func (g *generator) isTemporary(word int) bool { return word >= g.layout.Words }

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
	if g.isTemporary(p.word) || g.successor.unknown || g.successor.changed[p.word] {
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

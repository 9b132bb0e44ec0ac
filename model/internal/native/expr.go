//go:build linux && amd64 && !purego

package native

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

var (
	arithmetic = map[ir.Op]opcode{ir.Add: opAdd, ir.Sub: opSub, ir.Mul: opMul, ir.BitAnd: opAnd, ir.BitOr: opOr, ir.BitXor: opXor}
	shifts     = map[ir.Op]shift{ir.Shl: shiftLeft, ir.Shr: shiftSigned}

	// Both are indexed by a comparison minus ir.Eq.
	signed   = [...]condition{equal, notEqual, less, greaterOrEqual, greater, lessOrEqual}
	unsigned = [...]condition{equal, notEqual, below, aboveOrEqual, above, belowOrEqual}
)

// temp returns the register for an expression that has depth unfinished operands around it.
func temp(depth int) register { return temps[min(depth, len(temps)-1)] }

func wordOf(base register, word int) operand { return at(base, 4*word) }

func (g *generator) field(e *ir.Expr) (layout.Field, bool) {
	if e.Op != ir.Load {
		return layout.Field{}, false
	}
	return g.layout.Fields[e.Value], true
}

// extract loads a field's code.
func (g *generator) extract(r, base register, f layout.Field) {
	g.rotate(r, wordOf(base, f.Word), f.Shift)
	g.immediate(opAnd, direct(r), int32(f.Mask()))
}

// value leaves e in temp(depth), with the upper half zero.
func (g *generator) value(e *ir.Expr, depth int) {
	r := temp(depth)
	switch {
	case e.Op == ir.Const:
		g.set(direct(r), e.Value)
	case e.Op == ir.Load:
		f := g.layout.Fields[e.Value]
		g.extract(r, g.stateOf(e), f)
		g.decode(r, f)
	case e.Op == ir.Elem:
		g.value(e.X, depth)
		g.loadElement(r, g.stateOf(e), e.Array)
	case e.Op == ir.Bound:
		// Even a proven index is checked: memory safety should not rest on the analysis.
		g.value(e.X, depth)
		g.immediate(opCmp, direct(r), int32(e.Array.Len))
		g.jumpIf(aboveOrEqual, g.fault)
	case e.Op == ir.SignExtend:
		g.value(e.X, depth)
		unused := 32 - e.Type().Width()
		g.shift(shiftLeft, r, unused)
		g.shift(shiftSigned, r, unused)
	case e.Op == ir.Watched:
		g.value(e.X, depth)
		g.watch(e, r)
	case e.Op == ir.Selected:
		otherwise, end := g.newLabel(), g.newLabel()
		g.branch(e.X, false, otherwise, depth)
		g.value(e.Y.X, depth)
		g.jump(end)
		g.bind(otherwise)
		g.value(e.Y.Y, depth)
		g.bind(end)
	case e.Op.IsComparison():
		g.flag(g.compare(e, depth), r)
	case e.IsCondition():
		g.logical(e, depth)
	case e.Y.Op == ir.Const && e.Op != ir.Div && e.Op != ir.Mod:
		g.value(e.X, depth)
		g.withConstant(e.Op, r, e.Y.Value)
	default:
		g.withRegister(e.Op, r, g.operands(e, depth))
	}
}

// watch records the value in r unless it fits its type.
func (g *generator) watch(e *ir.Expr, r register) {
	t, done := e.Type(), g.newLabel()
	g.op(opLea, ax, at(r, int(-t.Min)))
	g.immediate(opCmp, direct(ax), t.Max-t.Min)
	g.jumpIf(belowOrEqual, done)
	g.record(int(e.Value), r, done)
}

// record stores r in a word of [ir.Overflows], and then binds done. Such a word only
// ever goes from 0 to another value, by one aligned write, so cores may race to it.
func (g *generator) record(number int, r register, done label) {
	g.set64(g.overflows + 4*uint64(number))
	g.immediate(opCmp, at(ax, 0), 0) // A write each time would slow the other cores.
	g.jumpIf(notEqual, done)
	g.op(opStore, r, at(ax, 0))
	g.bind(done)
}

// operands leaves e.X in temp(depth) and returns the register that holds e.Y.
func (g *generator) operands(e *ir.Expr, depth int) register {
	r := temp(depth)
	g.value(e.X, depth)
	if depth+1 < len(temps) {
		g.value(e.Y, depth+1)
		return temp(depth + 1)
	}
	slot := depth + 1 - len(temps)
	g.unsupported = g.unsupported || slot >= spillSlots
	spill := frameWord(slot)
	g.op(opStore, r, spill)
	g.value(e.Y, depth+1)
	g.op(opLoad, cx, direct(r))
	g.op(opLoad, r, spill)
	return cx
}

func (g *generator) withConstant(op ir.Op, r register, value int32) {
	switch op {
	case ir.Mul:
		g.multiply(r, value)
	case ir.Shl, ir.Shr:
		g.shift(shifts[op], r, int(value))
	default:
		g.immediate(arithmetic[op], direct(r), value)
	}
}

func (g *generator) withRegister(op ir.Op, r, other register) {
	switch op {
	case ir.Shl, ir.Shr:
		g.shiftBy(shifts[op], r, direct(r), other)
	case ir.Div, ir.Mod:
		g.immediate(opCmp, direct(other), 0)
		g.jumpIf(equal, g.fault)
		// In 64 bits, the smallest number divided by -1 does not trap.
		g.op64(opWiden, ax, direct(r))
		g.op64(opWiden, cx, direct(other))
		g.divide64(cx)
		if op == ir.Div {
			g.op(opLoad, r, direct(ax))
		} else {
			g.op(opLoad, r, direct(dx))
		}
	default:
		g.op(arithmetic[op], r, direct(other))
	}
}

// compare sets the flags and returns the condition under which e holds.
func (g *generator) compare(e *ir.Expr, depth int) condition {
	r := temp(depth)
	if e.Y.Op != ir.Const {
		g.op(opCmp, r, direct(g.operands(e, depth)))
		return signed[e.Op-ir.Eq]
	}
	f, ok := g.field(e.X)
	code, held := f.Code(e.Y.Value)
	if !ok || !held {
		g.value(e.X, depth)
		g.immediate(opCmp, direct(r), e.Y.Value)
		return signed[e.Op-ir.Eq]
	}
	// Codes rise with values, so the field is compared in place, without decoding it.
	word, mask, want := wordOf(g.stateOf(e.X), f.Word), int32(f.Mask()<<f.Shift), int32(code<<f.Shift)
	if want == 0 {
		g.test(word, mask)
	} else {
		g.op(opLoad, r, word)
		g.immediate(opAnd, direct(r), mask)
		g.immediate(opCmp, direct(r), want)
	}
	return unsigned[e.Op-ir.Eq]
}

// logical computes an And or an Or as 0 or 1.
func (g *generator) logical(e *ir.Expr, depth int) {
	r := temp(depth)
	end := g.newLabel()
	g.value(e.X, depth)
	g.immediate(opCmp, direct(r), ir.FromBool(e.Op == ir.Or))
	g.jumpIf(equal, end)
	g.value(e.Y, depth)
	g.bind(end)
}

// branch jumps to l if the truth of the condition e equals when.
func (g *generator) branch(e *ir.Expr, when bool, l label, depth int) {
	flip := condition(ir.FromBool(!when))
	switch {
	case e.Op == ir.Const:
		if (e.Value != 0) == when {
			g.jump(l)
		}
	case e.Op.IsComparison():
		g.jumpIf(g.compare(e, depth)^flip, l)
	case (e.Op == ir.Or) == when:
		g.branch(e.X, when, l, depth)
		g.branch(e.Y, when, l, depth)
	default:
		skip := g.newLabel()
		g.branch(e.X, !when, skip, depth)
		g.branch(e.Y, when, l, depth)
		g.bind(skip)
	}
}

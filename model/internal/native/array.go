//go:build linux && amd64 && !purego

package native

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// An array that is not regular has a table with these offsets in each entry.
const (
	entryWord = 4 * iota // in bytes
	entryShift
	entryMask
	entryBias
)

// regular returns the first field of a, and whether all are alike and follow it in one word.
func (g *generator) regular(a *ir.Array) (layout.Field, bool) {
	first := g.layout.Fields[a.Slots[0]]
	next := first
	for _, slot := range a.Slots {
		if g.layout.Fields[slot] != next {
			return first, false
		}
		next.Shift += first.Width
	}
	return first, true
}

// coding returns a field with the dictionary, if any, of a's elements.
func (g *generator) coding(a *ir.Array) layout.Field {
	dictionary := g.layout.Fields[a.Slots[0]].Dictionary
	for _, slot := range a.Slots {
		g.unsupported = g.unsupported || g.layout.Fields[slot].Dictionary != dictionary
	}
	return layout.Field{Dictionary: dictionary}
}

// locate turns the index in r into the shift of a regular array's element.
func (g *generator) locate(r register, first layout.Field) {
	if first.Width != 1 {
		g.multiply(r, int32(first.Width))
	}
	g.add(r, int32(first.Shift))
}

// lookUp points ax at the entry for the index in r, and loads the element's
// word offset into dx and its shift into r.
func (g *generator) lookUp(r register, a *ir.Array) {
	if _, known := g.arrays[a]; !known {
		g.arrays[a] = g.table(func() {
			for _, slot := range a.Slots {
				f := g.layout.Fields[slot]
				for _, part := range []int32{int32(4 * f.Word), int32(f.Shift), int32(f.Mask()), f.Bias} {
					g.word(part)
				}
			}
		})
	}
	g.address(g.arrays[a])
	g.op(opAdd, r, direct(r))
	g.op64(opLea, ax, scaled(ax, r, 3)) // 16 bytes an entry
	g.op(opLoad, dx, at(ax, entryWord))
	g.op(opLoad, r, at(ax, entryShift))
}

// loadElement replaces the index in r with that element of a.
func (g *generator) loadElement(r, base register, a *ir.Array) {
	if f, ok := g.regular(a); ok {
		g.locate(r, f)
		g.shiftBy(shiftRight, r, wordOf(base, f.Word), r)
		g.immediate(opAnd, direct(r), int32(f.Mask()))
		g.decode(r, f)
		return
	}
	g.lookUp(r, a)
	g.shiftBy(shiftRight, r, scaled(base, dx, 0), r)
	g.op(opAnd, r, at(ax, entryMask))
	g.op(opAdd, r, at(ax, entryBias))
	g.decode(r, g.coding(a))
}

// storeElement writes value to a[index] in the successor.
func (g *generator) storeElement(a *ir.Array, index, value register) {
	word := scaled(target, dx, 0)
	if f, ok := g.regular(a); ok {
		word = wordOf(target, f.Word)
		g.locate(index, f)
		g.encode(value, f)
		g.set(direct(cx), int32(f.Mask()))
	} else {
		g.encode(value, g.coding(a))
		g.lookUp(index, a)
		g.op(opSub, value, at(ax, entryBias))
		g.op(opLoad, cx, at(ax, entryMask))
	}
	g.op(opCmp, value, direct(cx))
	g.jumpIf(above, g.fault)
	g.shiftBy(shiftLeft, cx, direct(cx), index)
	g.shiftBy(shiftLeft, value, direct(value), index)
	g.andNot(cx, cx, word)
	g.op(opOr, cx, direct(value))
	g.op(opStore, cx, word)
}

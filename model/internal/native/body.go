//go:build linux && amd64 && !purego

package native

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A body is an action whose code is being emitted.
//
// The successor is built in place at target, with the temporaries right after it. At a
// choice, the code saves both for each later alternative, and goes on with the first.
// These saved copies form a stack that grows down from the end of the room for edges, and
// takes its space from that room. So a deep stack needs no special case: the caller
// makes more room and starts again.
type body struct {
	*generator
	blocks       []label
	end          label
	chooses      bool
	backtrack    label   // takes up the alternative on top of the stack, if there is one
	alternatives []label // by the number that is saved with each copy
}

// action emits the code that adds the edges of an enabled action.
func (g *generator) action(a *ir.Action) {
	b := &body{generator: g, end: g.newLabel(), backtrack: g.newLabel()}
	for i := range a.Body {
		b.blocks, b.chooses = append(b.blocks, g.newLabel()), b.chooses || a.Body[i].IsChoice()
	}
	g.takeRoom(1)
	g.copyWords(source, target, g.layout.Words)
	costs := a.Costs()
	if costs != nil {
		g.set(iterationsLeft, ir.MaxIterations)
		g.set(stackDepth, 0)
	}
	for i := range a.Body {
		if g.bind(b.blocks[i]); costs != nil && costs[i] > 0 {
			g.immediate(opSub, iterationsLeft, costs[i])
			g.jumpIf(below, g.fault)
		}
		if covers := a.Body[i].Covers; covers != 0 {
			g.set(direct(dx), 1)
			g.record(covers-1, dx, g.newLabel())
		}
		g.successor.reset(i > 0)
		for j := range a.Body[i].Stmts {
			g.statement(&a.Body[i].Stmts[j])
		}
		g.flushAll()
		b.transfer(&a.Body[i], i+1)
	}
	if b.chooses {
		b.pop()
	}
	g.bind(b.end)
	g.successor.reset(false)
}

// takeRoom takes the room of so many edges.
func (g *generator) takeRoom(edges int) {
	g.add64(result, int32(-edges))
	g.jumpIf(less, g.full)
}

// transfer ends a block. The code of the block numbered next follows, if there is one.
func (b *body) transfer(block *ir.Block, next int) {
	switch {
	case block.Kind == ir.If:
		b.branch(block.Cond.Expr, false, b.blocks[block.Succs[1]], 0)
		b.jumpToBlock(block.Succs[0], next)
		return
	case block.Kind == ir.Exit:
		if b.set(at(labels, 0), int32(block.Label)); block.Label&ir.Flags != 0 {
			b.set(sawFlag, 1)
		}
		b.op64(opLea, labels, at(labels, 4))
		b.op64(opLea, target, wordOf(target, b.layout.Words))
	case len(block.Succs) == 0:
		b.add64(result, 1) // A dead end gives back the room of its edge.
	default:
		for _, succ := range slices.Backward(block.Succs[1:]) {
			b.push(b.blocks[succ])
		}
		b.jumpToBlock(block.Succs[0], next)
		return
	}
	switch {
	case next == len(b.blocks): // What comes next follows anyway.
	case b.chooses:
		b.jump(b.backtrack)
	default:
		b.jump(b.end)
	}
}

func (b *body) jumpToBlock(block, next int) {
	if block != next {
		b.jump(b.blocks[block])
	}
}

// savedWords is the size of a saved copy: a state and the temporaries. The number of its
// alternative comes after it.
func (b *body) savedWords() int { return b.layout.Words + b.layout.Scratch }

// savedRoom is how many edges' room a saved copy takes. It starts with a gap of one edge, so
// that it never overlaps the place that it is restored to.
func (b *body) savedRoom() int { return 1 + (b.savedWords()+b.layout.Words)/b.layout.Words }

// pointAtTop points dx at the copy on top of the stack. The stack starts where the free room
// ends: after so many edges that are being built at target, and the space for temporaries.
func (b *body) pointAtTop(building int) {
	words := b.layout.Words
	b.set(direct(dx), int32(4*words))
	b.op64(opMul, dx, direct(result))
	b.op64(opAdd, dx, direct(target))
	b.op64(opLea, dx, wordOf(dx, (building+1)*words+b.layout.Scratch))
}

// push saves the successor so far, for an alternative that starts at a label.
func (b *body) push(alternative label) {
	b.takeRoom(b.savedRoom())
	b.pointAtTop(1)
	b.copyWords(target, dx, b.savedWords())
	b.set(wordOf(dx, b.savedWords()), int32(len(b.alternatives)))
	b.immediate(opAdd, stackDepth, 1)
	b.alternatives = append(b.alternatives, alternative)
}

// pop emits the code at the label backtrack, where no edge is being built.
func (b *body) pop() {
	b.bind(b.backtrack)
	b.immediate(opSub, stackDepth, 1)
	b.jumpIf(below, b.end)
	b.pointAtTop(0)
	b.copyWords(dx, target, b.savedWords())
	b.add64(result, int32(b.savedRoom()-1))
	number := temps[0]
	b.op(opLoad, number, wordOf(dx, b.savedWords()))
	// The number has been in the caller's memory, so a wild jump is ruled out here.
	b.immediate(opCmp, direct(number), int32(len(b.alternatives)))
	b.jumpIf(aboveOrEqual, b.fault)
	b.jumpByTable(number, b.alternatives)
}

// copyWords copies between two places that do not overlap, and touches no byte outside either.
func (g *generator) copyWords(from, to register, words int) {
	const maxUnrolled = 256 // bytes
	size := 4 * words
	move := func(from, to operand) {
		g.op(opLoad128, 0, from)
		g.op(opStore128, 0, to)
	}
	switch {
	case size > maxUnrolled:
		g.set(direct(ax), int32(size-16))
		loop := g.newLabel()
		g.bind(loop)
		move(scaled(from, ax, 0), scaled(to, ax, 0))
		g.immediate(opSub, direct(ax), 16)
		g.jumpIf(greater, loop)
		move(at(from, 0), at(to, 0))
	case size >= 16:
		for offset := 0; offset < size; offset += 16 {
			move(at(from, min(offset, size-16)), at(to, min(offset, size-16)))
		}
	default:
		for offset := 0; offset < size; offset += 4 {
			g.op(opLoad, ax, at(from, offset))
			g.op(opStore, ax, at(to, offset))
		}
	}
}

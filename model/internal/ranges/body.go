package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// forEachBlock calls visit once for each block of an action that can be reached, with the
// env covering every state in which it is entered. The env must hold at the body's start.
func (a *analysis) forEachBlock(action *ir.Action, visit func(block int)) {
	if len(action.Body) == 1 {
		visit(0)
		return
	}
	f := a.solveBody(action)
	for i, entry := range f.entries {
		if entry != nil {
			f.load(entry)
			visit(i)
			a.env.undo(f.start)
		}
	}
}

const (
	maxUnrolled = 1 << 11 // runs of blocks, besides a few of each, in which loops must end to be unrolled
	maxBodyWork = 1 << 20 // the steps after which one body's bounds are widened in haste
)

// A bodyFlow holds bounds at the entry of each block of one body.
type bodyFlow struct {
	*analysis
	body    []ir.Block
	order   []int   // the blocks that the first leads to, in reverse postorder
	rank    []int   // by block, its place in order
	start   int     // the length of the env's trail at the start of the body
	entries []entry // by block; nil if it is not reached
}

// An entry has bounds for the slots that may differ from the start of the body. Those are few,
// even if the body mentions many.
type entry []slotCell

type slotCell struct {
	slot int
	cell
}

// solveBody unrolls the loops of a body, which also bounds what they count or sum. If they do
// not end soon, it widens instead.
func (a *analysis) solveBody(action *ir.Action) *bodyFlow {
	f := &bodyFlow{analysis: a, body: action.Body, rank: make([]int, len(action.Body)), start: len(a.env.trail)}
	f.sortBlocks()
	// Unrolling can take more steps than widening, so it must leave some for that.
	if a.tooLong[action] || a.env.work > a.maxWork/2 || !f.solve(true) {
		a.tooLong[action] = true
		f.solve(false)
	}
	return f
}

// sortBlocks finds an order in which only the jumps that close a loop go backwards.
func (f *bodyFlow) sortBlocks() {
	seen := make([]bool, len(f.body))
	var visit func(block int)
	visit = func(block int) {
		seen[block] = true
		for _, succ := range slices.Backward(f.body[block].Succs) {
			if !seen[succ] {
				visit(succ)
			}
		}
		f.order = append(f.order, block)
	}
	visit(0)
	slices.Reverse(f.order)
	for i, block := range f.order {
		f.rank[block] = i
	}
}

// solve runs blocks until none has anything new to run on, and reports whether it got that far.
// It takes the first such block each time, so a loop is done before what follows it runs. To
// unroll, it runs a block on just what has reached it since its last run, and never widens.
func (f *bodyFlow) solve(unroll bool) bool {
	f.entries = make([]entry, len(f.body))
	inputs, deadline := make([]entry, len(f.body)), f.env.work+maxBodyWork // by block; nil if there is nothing new
	f.entries[0], inputs[0] = entry{}, entry{}
	for i, runs := 0, 0; i < len(f.order); i++ {
		block := f.order[i]
		if inputs[block] == nil {
			continue
		}
		if runs++; unroll && (runs > maxUnrolled+4*len(f.body) || f.env.work > deadline) {
			return false
		}
		f.load(inputs[block])
		inputs[block] = nil
		f.follow(&f.body[block], func(succ int) {
			if i = min(i, f.rank[succ]-1); unroll {
				f.join(&f.entries[succ], false, false)
				f.join(&inputs[succ], false, false)
			} else if f.join(&f.entries[succ], f.rank[succ] <= f.rank[block], f.env.work > deadline) {
				inputs[succ] = f.entries[succ]
			}
		})
		f.env.undo(f.start)
	}
	return true
}

// follow runs a block, and calls visit for each successor that it can go to, with the env as it is then.
func (f *bodyFlow) follow(b *ir.Block, visit func(succ int)) {
	if !f.execute(b, nil) {
		return
	}
	for way, succ := range b.Succs {
		mark := len(f.env.trail)
		if b.Kind == ir.Goto || f.env.assume(outcome(b.Cond.Expr, way)) {
			visit(succ)
		}
		f.env.undo(mark)
	}
}

// load takes the env from the start of the body to an entry.
func (f *bodyFlow) load(e entry) {
	for _, c := range e {
		f.env.set(c.slot, c.interval)
	}
	f.env.work += len(e)
}

// join adds the env to an entry, and reports whether that grew. Every loop has a backward jump,
// so to widen there is enough for the bounds to become stable.
func (f *bodyFlow) join(e *entry, widen, hasty bool) (grew bool) {
	first := *e == nil
	if first {
		*e = make(entry, 0, len(f.env.trail)-f.start)
	}
	f.joins++
	for _, c := range *e {
		f.listed[c.slot] = f.joins
	}
	for _, old := range f.env.trail[f.start:] { // A slot's oldest binding is from the start of the body.
		if f.listed[old.slot] != f.joins && f.env.slots[old.slot] != old.value {
			*e = append(*e, slotCell{old.slot, cell{interval: old.value}})
		}
		f.listed[old.slot] = f.joins
	}
	for i := range *e {
		c := &(*e)[i]
		switch value := f.env.slots[c.slot]; {
		case first:
			c.interval = value
		case value.within(c.interval):
		case widen:
			grew = f.widen(&c.cell, c.slot, value, hasty)
		default:
			c.interval, grew = c.join(value), true
		}
	}
	return grew || first
}

// execute runs a block's statements on the env, and reports whether they can all succeed.
// It appends what they assign to stored, unless that is nil.
func (a *analysis) execute(b *ir.Block, stored *[]binding) bool {
	for i := range b.Stmts {
		if stmt := &b.Stmts[i]; stmt.IsAssertion() {
			if !a.env.assume(stmt.Value.Expr) {
				return false
			}
		} else if !a.store(stmt.Target.Expr, a.env.eval(stmt.Value.Expr), stored) {
			return false
		}
	}
	return true
}

// store assigns value to target, and reports whether that can succeed. If the index is not
// known, each element that it may pick can also keep what it had.
func (a *analysis) store(target *ir.Expr, value interval, stored *[]binding) (succeeds bool) {
	if value.empty() {
		return false
	}
	set := func(slot int, certain bool) {
		now := value.meet(ofType(a.sys.Cells[slot].Type)) // see [ir.Cell]
		if now.empty() {
			return
		}
		if succeeds = true; !certain {
			now = now.join(a.env.slots[slot])
		}
		if a.env.set(slot, now); stored != nil {
			*stored = append(*stored, binding{slot, now})
		}
	}
	if target.Op == ir.Load {
		set(int(target.Value), true)
		return succeeds
	}
	index := a.env.eval(target.X)
	for i := index.lo; i <= index.hi; i++ {
		a.env.work++
		set(target.Array.Slots[i], index.single())
	}
	return succeeds
}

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
			mark := f.load(i)
			visit(i)
			a.env.undo(mark)
		}
	}
}

// A bodyFlow holds bounds at the entry of each block of one body.
type bodyFlow struct {
	*analysis
	slots   []int    // all that the body mentions; the others keep their bounds
	entries [][]cell // by block, then as slots; nil if the block is not reached
	stale   []bool   // the block's entry has grown since it was run
}

// solveBody runs blocks until no entry grows. It takes the first stale block each time,
// so a loop is stable before what follows it runs.
func (a *analysis) solveBody(action *ir.Action) *bodyFlow {
	access := a.sys.Access(action)
	slots := slices.Concat(access.Reads, access.Writes, a.temporaries)
	slices.Sort(slots)
	f := &bodyFlow{a, slices.Compact(slots), make([][]cell, len(action.Body)), make([]bool, len(action.Body))}
	f.flowTo(0, false)
	for i := 0; i < len(action.Body); {
		if !f.stale[i] {
			i++
			continue
		}
		f.stale[i] = false
		b, mark, next := &action.Body[i], f.load(i), i
		if a.execute(b, nil) {
			for j, succ := range b.Succs {
				branch := len(a.env.trail)
				if b.Kind == ir.Goto || a.env.assume(outcome(b.Cond.Expr, j)) {
					f.flowTo(succ, succ <= i)
				}
				a.env.undo(branch)
				next = min(next, succ)
			}
		}
		a.env.undo(mark)
		i = next
	}
	return f
}

// load sets the env to a block's entry, and returns the mark that undoes it.
func (f *bodyFlow) load(block int) (mark int) {
	mark = len(f.env.trail)
	for i, slot := range f.slots {
		f.env.set(slot, f.entries[block][i].interval)
	}
	f.env.work += len(f.slots)
	return mark
}

// flowTo adds the env to a block's entry. Every loop has a backward jump, so to widen
// there is enough for the bounds to become stable.
func (f *bodyFlow) flowTo(block int, backward bool) {
	if f.entries[block] == nil {
		f.entries[block], f.stale[block] = slices.Repeat([]cell{{interval: nothing}}, len(f.slots)), true
		backward = false
	}
	for i, slot := range f.slots {
		entry, value := &f.entries[block][i], f.env.slots[slot]
		if value.within(entry.interval) {
			continue
		}
		if f.stale[block] = true; backward {
			f.widen(entry, slot, value)
		} else {
			entry.interval = entry.join(value)
		}
	}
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

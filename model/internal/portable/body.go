package portable

import (
	"fmt"
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A statement changes the state that is being built, which is followed by the temporaries.
type statement func(s []uint32)

// A block is a compiled [ir.Block].
type block struct {
	*ir.Block
	stmts []statement
	holds func(s []uint32) bool // the condition of an If
	cost  int                   // see [ir.Action.Costs]
}

// action compiles the body of an action.
func (c compiler) action(a *ir.Action) Post {
	blocks, costs := make([]block, len(a.Body)), a.Costs()
	for i := range a.Body {
		b := &a.Body[i]
		if blocks[i].Block = b; costs != nil {
			blocks[i].cost = int(costs[i])
		}
		if b.Covers != 0 {
			blocks[i].stmts = []statement{c.cover(b)}
		}
		for j := range b.Stmts {
			blocks[i].stmts = append(blocks[i].stmts, c.statement(&b.Stmts[j]))
		}
		if b.Kind == ir.If {
			blocks[i].holds = c.at(b.Cond.Site).condition(b.Cond.Expr)
		}
	}
	if only := blocks[0]; only.Kind == ir.Exit && c.layout.Scratch == 0 {
		return func(s []uint32, out *explore.Edges) {
			out.Labels = append(out.Labels, only.Label)
			target := out.Add(s)
			for _, stmt := range only.stmts {
				stmt(target)
			}
		}
	}
	scratch := c.layout.Scratch
	if !slices.ContainsFunc(blocks, block.IsChoice) {
		return func(s []uint32, out *explore.Edges) { runBody(blocks, s, scratch, nil, out) }
	}
	return func(s []uint32, out *explore.Edges) {
		waiting := stacks.Get().(*stack)
		runBody(blocks, s, scratch, waiting, out)
		stacks.Put(waiting) // It is empty again. After a fault it is not, and is dropped.
	}
}

// A stack has, for each alternative that waits, the state and the temporaries as they were
// at the choice, and then the block that it starts at.
type stack struct{ words []uint32 }

var stacks = sync.Pool{New: func() any { return new(stack) }}

// runBody follows every path through a body, depth first. It builds each state in the
// spare capacity of out, where an Exit then finds it in place.
func runBody(blocks []block, source []uint32, scratch int, waiting *stack, out *explore.Edges) {
	size := len(source) + scratch
	begin := func(from []uint32) []uint32 {
		out.Targets = slices.Grow(out.Targets, size)
		return append(out.Targets[len(out.Targets):], from...)[:size]
	}
	s := begin(source)
	for next, iterations := 0, 0; ; {
		b := &blocks[next]
		if iterations += b.cost; iterations > ir.MaxIterations {
			cause := fmt.Sprintf("one step passes the limit of %d iterations or %d alternatives", ir.MaxIterations, ir.MaxAlternatives)
			panic(&Fault{Cause: cause, Site: b.Cond.Site, Limit: true})
		}
		for _, stmt := range b.stmts {
			stmt(s)
		}
		switch {
		case b.Kind == ir.If:
			next = b.Succs[1-ir.FromBool(b.holds(s))]
			continue
		case b.Kind == ir.Exit:
			out.Targets, out.Labels = out.Targets[:len(out.Targets)+len(source)], append(out.Labels, b.Label)
		case len(b.Succs) > 0:
			for _, succ := range slices.Backward(b.Succs[1:]) {
				waiting.words = append(append(waiting.words, s...), uint32(succ))
			}
			next = b.Succs[0]
			continue
		}
		if waiting == nil || len(waiting.words) == 0 {
			return
		}
		top := len(waiting.words) - size - 1
		s, next, waiting.words = begin(waiting.words[top:top+size]), int(waiting.words[top+size]), waiting.words[:top]
	}
}

// cover returns the statement that records that a block was entered.
func (c compiler) cover(b *ir.Block) statement {
	covered := &c.overflows[b.Covers-1]
	return func([]uint32) {
		if covered.Load() == 0 { // A write each time would slow the other cores.
			covered.Store(1)
		}
	}
}

func (c compiler) statement(stmt *ir.Stmt) statement {
	if c = c.at(stmt.Value.Site); !stmt.IsAssertion() {
		return c.assignment(stmt)
	}
	holds := c.condition(stmt.Value.Expr)
	return func(s []uint32) {
		if !holds(s) {
			c.fail(stmt.Failure)
		}
	}
}

func (c compiler) assignment(stmt *ir.Stmt) statement {
	fields, slots, index := c.layout.Fields, stmt.Target.Slots(), ir.Number(0)
	if stmt.Target.Op == ir.Elem {
		index = stmt.Target.X
	} else if f := fields[slots[0]]; stmt.Value.Op == ir.Const {
		if code, ok := f.Code(stmt.Value.Value); ok {
			return func(s []uint32) { f.Put(s, code) }
		}
	}
	what, where := c.value(stmt.Value.Expr), c.at(stmt.Target.Site).value(index)
	return func(s []uint32) {
		v := what(s)
		f := &fields[slots[where(s)]]
		code, ok := f.Code(v)
		if !ok {
			// Storing it would merge two states, and could turn a violation into "holds".
			c.fail(fmt.Sprintf("internal error (please report it): %d lies outside the range proved for its variable", v))
		}
		f.Put(s, code)
	}
}

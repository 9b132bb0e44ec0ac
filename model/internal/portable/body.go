package portable

import (
	"slices"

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
	return func(s []uint32, out *explore.Edges) { c.runBody(blocks, s, out) }
}

// runBody follows every path through a body, depth first.
func (c compiler) runBody(blocks []block, source []uint32, out *explore.Edges) {
	size := len(source) + c.layout.Scratch
	s := append(make([]uint32, 0, size), source...)[:size]
	var saved []uint32 // for each alternative that waits, s as it was at the choice
	var waiting []int  // and the block that it starts at
	for next, iterations := 0, 0; ; {
		b := &blocks[next]
		if iterations += b.cost; iterations > ir.MaxIterations {
			c.at(b.Cond.Site).fail("one step passes the limit of %d iterations or %d alternatives", ir.MaxIterations, ir.MaxAlternatives)
		}
		for _, stmt := range b.stmts {
			stmt(s)
		}
		switch {
		case b.Kind == ir.If:
			next = b.Succs[1-ir.FromBool(b.holds(s))]
			continue
		case b.Kind == ir.Exit:
			out.Add(s[:len(source)])
			out.Labels = append(out.Labels, b.Label)
		case len(b.Succs) > 0:
			for _, succ := range slices.Backward(b.Succs[1:]) {
				saved, waiting = append(saved, s...), append(waiting, succ)
			}
			next = b.Succs[0]
			continue
		}
		last := len(waiting) - 1
		if last < 0 {
			return
		}
		copy(s, saved[last*size:])
		next, saved, waiting = waiting[last], saved[:last*size], waiting[:last]
	}
}

func (c compiler) statement(stmt *ir.Stmt) statement {
	if c = c.at(stmt.Value.Site); !stmt.IsAssertion() {
		return c.assignment(stmt)
	}
	holds := c.condition(stmt.Value.Expr)
	return func(s []uint32) {
		if !holds(s) {
			c.fail("%s", stmt.Failure)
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
			c.fail("internal error (please report it): %d lies outside the range proved for its variable", v)
		}
		f.Put(s, code)
	}
}

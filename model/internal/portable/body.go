package portable

import (
	"fmt"
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A block is a compiled [ir.Block].
type block struct {
	*ir.Block
	effect
	holds value // the condition of an If
	cost  int   // see [ir.Action.Costs]
}

// action compiles the body of an action.
func (c compiler) action(a *ir.Action) step {
	blocks, costs := make([]block, len(a.Body)), a.Costs()
	for i := range a.Body {
		b := &a.Body[i]
		if blocks[i].Block, blocks[i].effect = b, c.effect(b); costs != nil {
			blocks[i].cost = int(costs[i])
		}
		if b.Kind == ir.If {
			blocks[i].holds = c.at(b.Cond.Site).value(b.Cond.Expr)
		}
	}
	scratch := c.layout.Scratch
	if only := &blocks[0]; only.Kind == ir.Exit {
		return step{effect: only.effect, label: only.Label, size: c.layout.Words + scratch}
	}
	if !slices.ContainsFunc(blocks, block.IsChoice) {
		return step{call: func(s []uint32, out *explore.Edges) uint64 {
			runBody(blocks, s, scratch, nil, out)
			return 0
		}}
	}
	return step{call: func(s []uint32, out *explore.Edges) uint64 {
		waiting := stacks.Get().(*stack)
		runBody(blocks, s, scratch, waiting, out)
		stacks.Put(waiting) // It is empty again. After a fault it is not, and is dropped.
		return 0
	}}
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
		b.cover()
		for _, stmt := range b.stmts {
			stmt(s)
		}
		b.patches[0].apply(s)
		b.patches[1].apply(s)
		switch {
		case b.Kind == ir.If:
			next = b.Succs[1-b.holds(s)]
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

package check

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// buildActions makes an action of each transition, or of each pair that can meet in a
// rendezvous. Those that leave committed states are the urgent ones.
func (c *checker) buildActions() {
	receivers := map[string][]*Transition{}
	var committed []*ir.Expr
	for _, p := range c.Processes {
		for _, t := range p.Transitions {
			if t.Channel != "" && !t.Sends {
				receivers[t.Channel] = append(receivers[t.Channel], t)
			}
		}
		for state, is := range p.Committed {
			if is {
				committed = append(committed, p.In(state))
			}
		}
	}
	c.System.Urgency = ir.Join(ir.Or, committed)
	for _, p := range c.Processes {
		for _, t := range p.Transitions {
			switch {
			case t.Channel == "" || t.Buffer != nil:
				c.addSingle(t)
			case t.Sends:
				c.grow(t.Span.Start, len(receivers[t.Channel]))
				for _, receiver := range receivers[t.Channel] {
					c.addRendezvous(t, receiver)
				}
			}
		}
	}
	c.System.Labels, c.System.Watches = len(c.Steps), len(c.Stores)
}

func (c *checker) leavesCommitted(t *Transition) bool {
	return c.Processes[t.Site.Process].Committed[t.From]
}

func (c *checker) addSingle(t *Transition) {
	a := c.newAction(t)
	if t.Chosen != "" && isNeverEnabled(a) {
		c.grow(t.Span.Start, len(a.Guard))
		return
	}
	if t.Buffer != nil {
		a.Transfer = c.promise(t)
		if t.Sends {
			enqueue(a, t)
		} else {
			c.dequeue(a, t)
		}
	}
	c.move(a, t)
	c.add(a, t)
}

// promise returns the [ir.Transfer] of a send or a receive, unless it also reads the length
// of its buffer. One that matches can promise: a send leaves the oldest message as it is.
func (c *checker) promise(t *Transition) *ir.Transfer {
	promise := &ir.Transfer{Length: t.Buffer.Length, Fields: t.Buffer.Fields, Sends: t.Sends}
	if !c.readsLengths {
		return promise
	}
	for _, e := range t.Expressions() {
		e.Walk(func(e *ir.Expr) {
			if slices.Contains(e.Slots(), t.Buffer.Length) {
				promise = nil
			}
		})
	}
	return promise
}

// isNeverEnabled reports whether a's guard is false in every state, without a run-time error.
// Many chosen values are ruled out in this way, and need no action.
func isNeverEnabled(a *ir.Action) bool {
	i := slices.IndexFunc(a.Guard, func(condition ir.Located) bool { return condition.Is(0) || condition.Fails() })
	return i >= 0 && a.Guard[i].Is(0)
}

func (c *checker) addRendezvous(sender, receiver *Transition) {
	if sender.Site.Process == receiver.Site.Process || c.leavesCommitted(sender) != c.leavesCommitted(receiver) {
		return
	}
	a := c.newAction(sender, receiver)
	matches := receiver.Matches(sender.Items)
	c.grow(sender.Span.Start, len(matches))
	for _, condition := range matches {
		require(a, sender, condition)
	}
	if (matches != nil || sender.Chosen != "" || receiver.Chosen != "") && isNeverEnabled(a) {
		c.grow(sender.Span.Start, len(a.Guard))
		return
	}
	c.transfer(a, sender, receiver)
	c.move(a, receiver)
	c.move(a, sender)
	c.add(a, sender, receiver)
}

// newAction returns an action with the guards of its transitions, and one empty block.
func (c *checker) newAction(parts ...*Transition) *ir.Action {
	a := &ir.Action{Urgent: c.leavesCommitted(parts[0]), Body: []ir.Block{{}}}
	for _, t := range parts {
		a.Moves = append(a.Moves, ir.Move{Process: t.Site.Process, From: t.From})
		a.Optional = a.Optional || t.Optional
		require(a, t, t.Guard)
		require(a, t, t.Selector)
	}
	return a
}

func (c *checker) add(a *ir.Action, parts ...*Transition) {
	offset := parts[0].Span.Start
	if len(c.Steps) == MaxActions {
		fail(offset, "the model has more than %d transitions and rendezvous pairs", MaxActions)
	}
	lastBlock(a).Kind, lastBlock(a).Label = ir.Exit, uint32(len(c.Steps))
	size := 3 * len(parts) // the tests of the control states
	a.Walk(func(e *ir.Expr) {
		if size++; e.Op == ir.Elem {
			size += e.Array.Len / 64 // Later passes visit every element.
		}
	})
	c.grow(offset, size/2) // Its parts are counted already, but each pair is compiled anew.
	c.growByBlocks(offset, a)
	c.System.Actions, c.Steps = append(c.System.Actions, a), append(c.Steps, parts)
}

// growByBlocks counts a body with very many ifs. The analysis of ranges keeps bounds for each
// block and each slot that the body has used before it.
func (c *checker) growByBlocks(offset int, a *ir.Action) {
	const few = 64
	if len(a.Body) <= few {
		return
	}
	used := map[int]bool{}
	a.Walk(func(e *ir.Expr) {
		for _, slot := range e.Slots() {
			used[slot] = true
		}
	})
	c.grow(offset, int(min(int64(len(a.Body)-few)*int64(len(used))/4, MaxSize)))
}

func require(a *ir.Action, t *Transition, condition *ir.Expr) {
	for _, e := range ir.Conjuncts(nil, condition) {
		a.Guard = append(a.Guard, ir.Located{Expr: e, Site: t.Site})
	}
}

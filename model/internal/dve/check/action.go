package check

import (
	"fmt"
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
	if t.Buffer != nil {
		a.Transfer = &ir.Transfer{Length: t.Buffer.Length, Fields: t.Buffer.Fields, Sends: t.Sends}
		if t.Sends {
			enqueue(a, t)
		} else {
			c.dequeue(a, t)
		}
	}
	c.move(a, t)
	c.add(a, t)
}

func (c *checker) addRendezvous(sender, receiver *Transition) {
	if sender.Site.Process == receiver.Site.Process || c.leavesCommitted(sender) != c.leavesCommitted(receiver) {
		return
	}
	a := c.newAction(sender, receiver)
	c.transfer(a, sender, receiver)
	c.move(a, receiver)
	c.move(a, sender)
	c.add(a, sender, receiver)
}

// transfer passes the message of a rendezvous. Its values are those of the source state. So
// if receiving one item would change a later one, the items up to that are first evaluated,
// in order, into temporaries.
func (c *checker) transfer(a *ir.Action, sender, receiver *Transition) {
	values, early := make([]*ir.Expr, len(receiver.Items)), 0
	received := map[int]bool{}
	for i, target := range receiver.Items {
		values[i] = c.wrap(c.storeInto(target, receiver.Span.Start), sender.Items[i])
		if i > 0 && readsAny(values[i], received) {
			early = i + 1
		}
		if i+1 < len(receiver.Items) {
			for _, slot := range target.Slots() {
				received[slot] = true
			}
		}
	}
	for i := range early {
		if i == len(c.temporaries) {
			c.temporaries = append(c.temporaries, c.System.NewTemporary(fmt.Sprint("sent", i)))
		}
		store(a, sender, c.temporaries[i], values[i])
		values[i] = c.temporaries[i]
	}
	for i, target := range receiver.Items {
		a.Body[0].Stmts = append(a.Body[0].Stmts,
			ir.Stmt{Target: ir.Located{Expr: target, Site: receiver.Site}, Value: ir.Located{Expr: values[i], Site: sender.Site}})
	}
}

func readsAny(e *ir.Expr, slots map[int]bool) (reads bool) {
	e.Walk(func(e *ir.Expr) {
		reads = reads || slices.ContainsFunc(e.Slots(), func(slot int) bool { return slots[slot] })
	})
	return reads
}

// newAction returns an action with the guards of its transitions, and one empty block.
func (c *checker) newAction(parts ...*Transition) *ir.Action {
	a := &ir.Action{Urgent: c.leavesCommitted(parts[0]), Body: []ir.Block{{Kind: ir.Exit, Label: uint32(len(c.Steps))}}}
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
	size := 3 * len(parts) // the tests of the control states
	a.Walk(func(e *ir.Expr) {
		if size++; e.Op == ir.Elem {
			size += e.Array.Len / 64 // Later passes visit every element.
		}
	})
	c.grow(offset, size/2) // Its parts are counted already, but each pair is compiled anew.
	c.System.Actions, c.Steps = append(c.System.Actions, a), append(c.Steps, parts)
}

func require(a *ir.Action, t *Transition, condition *ir.Expr) {
	for _, e := range ir.Conjuncts(nil, condition) {
		a.Guard = append(a.Guard, ir.Located{Expr: e, Site: t.Site})
	}
}

func store(a *ir.Action, t *Transition, target, value *ir.Expr) {
	a.Body[0].Stmts = append(a.Body[0].Stmts, ir.Assign(target, value, t.Site))
}

// move changes the control state of t's process, then runs t's effects.
func (c *checker) move(a *ir.Action, t *Transition) {
	a.Body[0].Stmts = slices.Grow(a.Body[0].Stmts, 1+len(t.Effects))
	store(a, t, ir.Slot(c.Processes[t.Site.Process].Control), ir.Number(int32(t.To)))
	for _, effect := range t.Effects {
		store(a, t, effect.Target, effect.Value)
	}
}

func enqueue(a *ir.Action, t *Transition) {
	length := ir.Slot(t.Buffer.Length)
	require(a, t, ir.Binary(ir.Lt, length, ir.Number(int32(t.Buffer.Capacity()))))
	for i, field := range t.Buffer.Fields {
		store(a, t, ir.Element(field, ir.Checked(field, length)), t.Items[i])
	}
	store(a, t, length, ir.Binary(ir.Add, length, ir.Number(1)))
}

// dequeue shifts the other messages forward and zeroes the freed place, so that equal
// queues are equal states.
func (c *checker) dequeue(a *ir.Action, t *Transition) {
	length := ir.Slot(t.Buffer.Length)
	require(a, t, length)
	for i, field := range t.Buffer.Fields {
		store(a, t, t.Items[i], c.wrap(c.storeInto(t.Items[i], t.Span.Start), ir.Slot(field.Slots[0])))
		for place, next := range field.Slots[1:] {
			store(a, t, ir.Slot(field.Slots[place]), ir.Slot(next))
		}
		store(a, t, ir.Slot(field.Slots[field.Len-1]), ir.Number(0))
	}
	store(a, t, length, ir.Binary(ir.Sub, length, ir.Number(1)))
}

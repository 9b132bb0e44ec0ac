package check

import "github.com/lasso-mc/lasso/model/internal/ir"

// buildActions pairs the rendezvous transitions and spells out what each step does.
func (c *checker) buildActions() {
	receivers := map[string][]*ir.Transition{}
	var committed []*ir.Expr
	for _, p := range c.System.Processes {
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
	c.System.Committed = ir.Join(ir.Or, committed)
	for _, p := range c.System.Processes {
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
}

func (c *checker) leavesCommitted(t *ir.Transition) bool {
	return c.System.Processes[t.Process].Committed[t.From]
}

func (c *checker) addSingle(t *ir.Transition) {
	a := c.newAction(t)
	switch {
	case t.Buffer == nil:
	case t.Sends:
		enqueue(a, t)
	default:
		c.dequeue(a, t)
	}
	c.move(a, t)
	c.add(a)
}

func (c *checker) addRendezvous(sender, receiver *ir.Transition) {
	if sender.Process == receiver.Process || c.leavesCommitted(sender) != c.leavesCommitted(receiver) {
		return
	}
	a := c.newAction(sender, receiver)
	for i, target := range receiver.Items {
		value := c.wrap(c.storeInto(target, receiver.Span.Start), sender.Items[i])
		a.Assigns = append(a.Assigns, ir.Assign{Target: target, Value: value, Origin: receiver, Sent: true})
	}
	c.move(a, receiver)
	c.move(a, sender)
	c.add(a)
}

func (c *checker) newAction(parts ...*ir.Transition) *ir.Action {
	a := &ir.Action{Label: uint32(len(c.System.Actions)), Parts: parts, Urgent: c.leavesCommitted(parts[0])}
	for _, t := range parts {
		require(a, t, c.System.Processes[t.Process].In(t.From))
	}
	for _, t := range parts {
		require(a, t, t.Guard)
		require(a, t, t.Selector)
	}
	return a
}

func (c *checker) add(a *ir.Action) {
	offset := a.Parts[0].Span.Start
	if len(c.System.Actions) == MaxActions {
		fail(offset, "the model has more than %d transitions and rendezvous pairs", MaxActions)
	}
	size := 0
	a.Walk(func(e *ir.Expr) {
		if size++; e.Op == ir.Elem {
			size += e.Array.Len / 64 // later stages visit every element
		}
	})
	c.grow(offset, size/2) // its parts are counted already, but each pair is compiled anew
	c.System.Actions = append(c.System.Actions, a)
}

func require(a *ir.Action, t *ir.Transition, condition *ir.Expr) {
	for _, e := range ir.Conjuncts(nil, condition) {
		a.Guard = append(a.Guard, ir.Condition{Expr: e, Origin: t})
	}
}

func store(a *ir.Action, t *ir.Transition, target, value *ir.Expr) {
	a.Assigns = append(a.Assigns, ir.Assign{Target: target, Value: value, Origin: t})
}

// move changes the control state of t's process, then runs t's effects.
func (c *checker) move(a *ir.Action, t *ir.Transition) {
	store(a, t, ir.Slot(c.System.Processes[t.Process].Control), ir.Number(int32(t.To)))
	for _, effect := range t.Effects {
		store(a, t, effect.Target, effect.Value)
	}
}

func enqueue(a *ir.Action, t *ir.Transition) {
	length := ir.Slot(t.Buffer.Length)
	require(a, t, ir.Binary(ir.Lt, length, ir.Number(int32(t.Buffer.Fields[0].Len))))
	for i, field := range t.Buffer.Fields {
		store(a, t, ir.Element(field, ir.Checked(field, length)), t.Items[i])
	}
	store(a, t, length, ir.Binary(ir.Add, length, ir.Number(1)))
}

func (c *checker) dequeue(a *ir.Action, t *ir.Transition) {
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

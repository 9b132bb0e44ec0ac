package check

// This file builds the body of an action.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

func lastBlock(a *ir.Action) *ir.Block { return &a.Body[len(a.Body)-1] }

func store(a *ir.Action, t *Transition, target, value *ir.Expr) {
	b := lastBlock(a)
	b.Stmts = append(b.Stmts, ir.Assign(target, value, t.Site))
}

// move changes the control state of t's process, then runs t's effects.
func (c *checker) move(a *ir.Action, t *Transition) {
	b := lastBlock(a)
	b.Stmts = slices.Grow(b.Stmts, 1+len(t.Effects))
	store(a, t, ir.Slot(c.Processes[t.Site.Process].Control), ir.Number(int32(t.To)))
	run(a, t, t.Effects)
}

// run appends effects to the body. Every jump leads forwards, so none counts as a loop.
func run(a *ir.Action, t *Transition, effects []Effect) {
	newBlock := func() int {
		a.Body = append(a.Body, ir.Block{})
		return len(a.Body) - 1
	}
	for _, e := range effects {
		if e.Target != nil {
			store(a, t, e.Target, e.Value)
			continue
		}
		test, then := len(a.Body)-1, newBlock()
		run(a, t, e.Then)
		ends, otherwise := []int{len(a.Body) - 1}, newBlock()
		if len(e.Else) > 0 {
			run(a, t, e.Else)
			ends = append(ends, len(a.Body)-1)
			newBlock()
		}
		b := &a.Body[test]
		b.Kind, b.Cond, b.Succs = ir.If, ir.Located{Expr: e.Value, Site: t.Site}, []int{then, otherwise}
		for _, end := range ends {
			b = &a.Body[end]
			b.Kind, b.Cond.Site, b.Succs = ir.Goto, t.Site, []int{len(a.Body) - 1}
		}
	}
}

// transfer passes the message of a rendezvous. Its values are those of the source state.
func (c *checker) transfer(a *ir.Action, sender, receiver *Transition) {
	k := copier{checker: c}
	var targets, values []*ir.Expr
	var sites []ir.Site // to blame for each value
	for i, item := range receiver.Items {
		if !item.isStored() {
			c.grow(sender.Span.Start, len(sender.Items[i].checked))
		}
		for j, x := range sender.Items[i].checked {
			if item.isStored() {
				value, site := c.receivedValue(receiver, item, j, x), sender.Site
				if value.Fails() && !x.Fails() { // It can only leave the receiver's range.
					site = receiver.Site
				}
				targets, values, sites = append(targets, item.Parts[j]), append(values, value), append(sites, site)
			} else if x.Watches() || x.Fails() {
				k.save(x) // It is not stored, but may still wrap or be a run-time error.
			}
		}
	}
	k.saveValues(targets, values)
	run(a, sender, k.effects)
	for _, item := range receiver.Items {
		for _, target := range k.targets(a, receiver, item) {
			b := lastBlock(a)
			b.Stmts = append(b.Stmts, ir.Stmt{Target: ir.Located{Expr: target, Site: receiver.Site}, Value: ir.Located{Expr: values[0], Site: sites[0]}})
			values, sites = values[1:], sites[1:]
		}
	}
}

// targets returns where the receive t stores an item, if it does, with the indexes as they are now.
func (k *copier) targets(a *ir.Action, t *Transition, item Item) []*ir.Expr {
	if !item.isStored() {
		return nil
	}
	targets := slices.Clone(item.Parts)
	k.effects = nil
	k.saveIndexes(targets)
	run(a, t, k.effects)
	return targets
}

func enqueue(a *ir.Action, t *Transition) {
	length, fields := ir.Slot(t.Buffer.Length), t.Buffer.Fields
	require(a, t, ir.Binary(ir.Lt, length, ir.Number(int32(t.Buffer.Capacity()))))
	for _, item := range t.Items {
		for _, x := range item.checked {
			store(a, t, ir.Element(fields[0], ir.Checked(fields[0], length)), x)
			fields = fields[1:]
		}
	}
	store(a, t, length, ir.Binary(ir.Add, length, ir.Number(1)))
}

// dequeue shifts the other messages forward and resets the freed place, so that equal
// queues are equal states.
func (c *checker) dequeue(a *ir.Action, t *Transition) {
	length, fields, oldest := ir.Slot(t.Buffer.Length), t.Buffer.Fields, t.Buffer.Oldest()
	require(a, t, length)
	for _, condition := range t.Matches(oldest) {
		require(a, t, condition)
	}
	k := copier{checker: c}
	for i, item := range t.Items {
		targets := k.targets(a, t, item)
		for j, x := range oldest[i].Parts {
			if targets != nil {
				store(a, t, targets[j], c.receivedValue(t, item, j, x))
			}
			slots := fields[0].Slots
			for place, next := range slots[1:] {
				store(a, t, ir.Slot(slots[place]), ir.Slot(next))
			}
			store(a, t, ir.Slot(slots[len(slots)-1]), ir.Number(c.System.Cells[slots[0]].Initial))
			fields = fields[1:]
		}
	}
	store(a, t, length, ir.Binary(ir.Sub, length, ir.Number(1)))
}

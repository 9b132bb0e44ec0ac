package lower

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// candidates returns the number of the channel that e names, and all the channels that it can be.
func (c context) candidates(e *program.Expr) (number *ir.Expr, channels []*Channel) {
	number = c.expr(e)
	leaf := e.Ref.Leaf
	own := leaf.Field().Chan != nil && !leaf.Written && !c.isParameter(leaf.Var())
	if number.Op == ir.Const {
		if number.Value < 1 || int(number.Value) > len(c.Channels) {
			return number, nil
		}
		return number, c.Channels[number.Value-1:][:1]
	}
	for _, ch := range c.Channels {
		possible := !own && ch.Leaf.Escapes || ch.Leaf == leaf && (ch.Owner == nil || ch.Owner == c.p || e.Op == program.RemoteVar)
		if leaf.Origins != nil && e.Op == program.Load {
			possible = slices.Contains(leaf.Origins, ch.Leaf) && (ch.Owner == nil || ch.Owner.Pid < c.p.Pid)
		}
		if possible {
			channels = append(channels, ch)
		}
	}
	return number, channels
}

// is returns the condition that a number is that of a channel, and that the channel exists.
func (c context) is(number *ir.Expr, ch *Channel) *ir.Expr {
	if ch.Owner == nil || ch.Owner == c.p {
		return equal(number, ch.Number)
	}
	return and(equal(number, ch.Number), ch.Owner.exists())
}

const (
	noChannel = "the channel is not set, or its process has exited"
	noBuffer  = "a rendezvous channel keeps no message to poll"
)

func wrongFields(t *program.ChanType, fields int) string {
	return fmt.Sprintf("the number of fields in this channel's messages is %d, not %d", len(t.Fields), fields)
}

// byChannel returns a value of the channel that e names, which must have at least so many fields.
func (c context) byChannel(e *program.Expr, fields int, value func(*Channel) *ir.Expr) *ir.Expr {
	number, channels := c.candidates(e)
	result := ir.Fail(noChannel)
	if number.Fails() && len(channels) == 0 {
		result = ir.Binary(ir.Add, number, result)
	}
	for _, ch := range slices.Backward(channels) {
		if len(ch.Fields) < fields {
			result = ir.Select(c.is(number, ch), ir.Fail(wrongFields(ch.ChanType, fields)), result)
		} else {
			result = ir.Select(c.is(number, ch), value(ch), result)
		}
	}
	return result
}

// message returns the fields at a position of a buffer.
func (ch *Channel) message(position *ir.Expr) []*ir.Expr {
	fields := make([]*ir.Expr, len(ch.Places))
	for i, v := range ch.Places {
		fields[i] = ir.Element(&v.Array, ir.Checked(&v.Array, position))
	}
	return fields
}

// accepts returns the condition that fields have the values that a receive demands.
func (c context) accepts(m *program.Message, fields []*ir.Expr) *ir.Expr {
	var terms []*ir.Expr
	for i, arg := range m.Args {
		if arg.Value != nil && i < len(fields) {
			terms = append(terms, ir.Binary(ir.Eq, fields[i], c.expr(arg.Value)))
		}
	}
	return and(terms...)
}

// matches returns, for each position that a receive may take a message from, whether it can.
func (c context) matches(m *program.Message, ch *Channel) (terms []*ir.Expr) {
	for i := range int32(ch.Capacity) {
		if i == 0 || m.Doubled {
			terms = append(terms, and(ir.Binary(ir.Gt, ch.Length, ir.Number(i)), c.accepts(m, ch.message(ir.Number(i)))))
		}
	}
	return terms
}

// firstTrue returns the index of the first condition that holds. The last is taken to hold.
func firstTrue(conditions []*ir.Expr) *ir.Expr {
	index := ir.Number(int32(len(conditions) - 1))
	for i, condition := range slices.Backward(conditions[:len(conditions)-1]) {
		index = ir.Select(condition, ir.Number(int32(i)), index)
	}
	return index
}

// sent returns the fields of a send, truncated to the types of a channel.
func (c context) sent(m *program.Message, t *program.ChanType) []*ir.Expr {
	fields := make([]*ir.Expr, len(m.Args))
	for i, arg := range m.Args {
		fields[i] = ir.Wrap(t.Fields[i].Range, c.expr(arg.Value))
	}
	return fields
}

// transfers returns the steps of a send or a receive. That of a rendezvous is the sender's.
func (c context) transfers(s *program.Stmt) (steps []*Step) {
	site, fields := c.p.site(s), len(s.Message.Args)
	number, channels := c.candidates(s.Message.Channel)
	var valid []*ir.Expr
	var synchronous []*Channel
	for _, ch := range channels {
		step := &Step{Channel: number}
		step.require(c.is(number, ch), site)
		switch valid = append(valid, c.is(number, ch)); {
		case len(ch.Fields) != fields && s.Kind == program.Send:
			step.require(ir.Binary(ir.Lt, ch.Length, ir.Number(int32(max(ch.Capacity, 1)))), site)
			step.Effects = []ir.Stmt{fail(wrongFields(ch.ChanType, fields), site)}
		case ch.Capacity == 0 && s.Message.Keeps:
			step.Effects = []ir.Stmt{fail(noBuffer, site)}
		case ch.Capacity == 0:
			synchronous = append(synchronous, ch)
			continue
		case len(ch.Fields) != fields: // It is no error until there is a message to take.
			step.require(or(c.matches(s.Message, ch)...), site)
			step.Effects = []ir.Stmt{fail(wrongFields(ch.ChanType, fields), site)}
		case s.Kind == program.Send:
			c.addSend(step, s, ch)
		default:
			c.addReceive(step, s, ch)
		}
		steps = append(steps, step)
		c.spend(s, stepSize+len(step.Effects))
	}
	if s.Kind == program.Send {
		steps = append(steps, c.rendezvous(s, number, synchronous)...)
	}
	if unset := (&Step{Effects: []ir.Stmt{fail(noChannel, site)}}); unset.require(ir.Not(or(valid...)), site) {
		steps = append(steps, unset)
	}
	return steps
}

func (c context) addSend(step *Step, s *program.Stmt, ch *Channel) {
	site, fields, position := c.p.site(s), c.sent(s.Message, ch.ChanType), ch.Length
	assign := func(target, value *ir.Expr) { step.Effects = append(step.Effects, ir.Assign(target, value, site)) }
	step.require(ir.Binary(ir.Lt, ch.Length, ir.Number(int32(ch.Capacity))), site)
	c.addEvents(step, ch, fields, program.Send)
	step.buffer, step.Fields = ch, slices.Clone(fields)
	if s.Message.Doubled {
		// As in Spin, the values are compared before they are truncated.
		var values []*ir.Expr
		for _, arg := range s.Message.Args {
			values = append(values, c.expr(arg.Value))
		}
		values = c.saved(step, values, site)
		for i, value := range values {
			fields[i] = ir.Wrap(ch.Fields[i].Range, value)
		}
		var stops []*ir.Expr // It goes before the first message that is greater.
		for i := range int32(ch.Capacity) {
			stops = append(stops, or(equal(ch.Length, i), less(values, ch.message(ir.Number(i)))))
		}
		position = c.temporary(len(fields))
		assign(position, firstTrue(stops))
		for _, v := range ch.Places {
			for i := ch.Capacity - 1; i > 0; i-- {
				here := ir.Slot(v.Slots[i])
				assign(here, ir.Select(ir.Binary(ir.Lt, position, ir.Number(int32(i))), ir.Slot(v.Slots[i-1]), here))
			}
		}
	}
	for i, place := range ch.message(position) {
		assign(place, fields[i])
	}
	assign(ch.Length, ir.Binary(ir.Add, ch.Length, ir.Number(1)))
}

// saved copies values to temporaries, so that later effects do not change them.
func (c context) saved(step *Step, values []*ir.Expr, site ir.Site) []*ir.Expr {
	copies := make([]*ir.Expr, len(values))
	for i, value := range values {
		copies[i] = c.temporary(i)
		step.Effects = append(step.Effects, ir.Assign(copies[i], value, site))
	}
	return copies
}

// less compares two messages, field by field.
func less(a, b []*ir.Expr) *ir.Expr {
	if len(a) == 0 {
		return ir.Number(0)
	}
	return or(ir.Binary(ir.Lt, a[0], b[0]), and(ir.Binary(ir.Eq, a[0], b[0]), less(a[1:], b[1:])))
}

func (c context) addReceive(step *Step, s *program.Stmt, ch *Channel) {
	site, matches := c.p.site(s), c.matches(s.Message, ch)
	assign := func(target, value *ir.Expr) { step.Effects = append(step.Effects, ir.Assign(target, value, site)) }
	step.require(or(matches...), site)
	position := firstTrue(matches)
	if step.Fields = ch.message(position); !s.Message.Keeps {
		c.addEvents(step, ch, step.Fields, program.Receive)
	}
	if position.Op != ir.Const {
		position = c.saved(step, []*ir.Expr{position}, site)[0]
	}
	if c.addTargets(step, s, ch.message(position)); s.Message.Keeps {
		return
	}
	step.buffer = ch
	for _, v := range ch.Places {
		for i, slot := range v.Slots[1:] {
			here := ir.Slot(v.Slots[i])
			assign(here, ir.Select(ir.Binary(ir.Le, position, ir.Number(int32(i))), ir.Slot(slot), here))
		}
		assign(ir.Slot(v.Slots[ch.Capacity-1]), ir.Number(0))
	}
	assign(ch.Length, ir.Binary(ir.Sub, ch.Length, ir.Number(1)))
}

// addTargets stores the fields of a message in the variables of a receive, from left to right.
func (c context) addTargets(step *Step, s *program.Stmt, fields []*ir.Expr) {
	for i, arg := range s.Message.Args {
		if arg.Target != nil {
			step.Effects = append(step.Effects, c.store(arg.Target, fields[i], c.p.site(s)))
		}
	}
}

// transfer returns the promise of an action whose first step is s, if it can make one. Every use
// of a buffer mentions its length, so a count of those finds any but the step's own: in an
// argument, in a statement that it yields to, or later in its atomic sequence.
func (s *Step) transfer(a *ir.Action) *ir.Transfer {
	if s.buffer == nil || s.Message.Doubled {
		return nil
	}
	t := &ir.Transfer{Length: int(s.buffer.Length.Value), Sends: s.Kind == program.Send}
	own, mentions := 3, 0 // in the guard, and on both sides of the assignment that counts
	for _, v := range s.buffer.Places {
		if t.Fields = append(t.Fields, &v.Array); t.Sends {
			own++ // as an index
		}
	}
	a.Walk(func(e *ir.Expr) {
		if e.Op == ir.Load && int(e.Value) == t.Length {
			mentions++
		}
	})
	if mentions != own {
		return nil
	}
	return t
}

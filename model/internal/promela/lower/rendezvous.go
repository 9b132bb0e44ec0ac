package lower

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// findReceivers lists, for each rendezvous channel, the edges that may receive from it.
func (m *Model) findReceivers() {
	m.receivers = map[*Channel][]Move{}
	for _, p := range m.Processes {
		for _, n := range p.Proctype.Nodes {
			for _, e := range n.Edges {
				if e.Kind != program.Receive || e.Message.Keeps || n.InDStep {
					continue
				}
				_, channels := context{m, p}.candidates(e.Message.Channel)
				for _, ch := range channels {
					if ch.Capacity == 0 {
						m.receivers[ch] = append(m.receivers[ch], Move{p, n, e})
						m.spend(e.Stmt, 1)
					}
				}
			}
		}
	}
}

// A meeting is a receiver, and a kind of channel on which a sender may meet it.
type meeting struct {
	Move
	kind      *program.ChanType
	monitored *Channel // the channel itself, if a trace assertion tells it from the others
}

// rendezvous returns a step for each receiver that a send may meet on some channels. Channels
// of one kind share a step, which demands that both sides name the same.
func (c context) rendezvous(s *program.Stmt, number *ir.Expr, channels []*Channel) (steps []*Step) {
	var meetings []meeting
	shared := map[meeting][]*ir.Expr{}
	for _, ch := range channels {
		for _, receiver := range c.receivers[ch] {
			if receiver.Process.Pid == c.p.Pid {
				continue
			}
			key := meeting{Move: receiver, kind: ch.ChanType}
			if c.monitors(ch, program.Send) || c.monitors(ch, program.Receive) {
				key.monitored = ch
			}
			if shared[key] == nil {
				meetings = append(meetings, key)
			}
			shared[key] = append(shared[key], c.is(number, ch))
			c.spend(s, 1)
		}
	}
	for _, key := range meetings {
		step := &Step{Receiver: &key.Move, Channel: number}
		if step.require(or(shared[key]...), c.p.site(s)); c.addMeeting(step, s, key) {
			steps = append(steps, step)
		}
	}
	return steps
}

// addMeeting adds the receiver's part to a step, and reports whether it can take the message.
func (c context) addMeeting(step *Step, s *program.Stmt, with meeting) (possible bool) {
	receiver, fields := context{c.Model, with.Process}, c.sent(s.Message, with.kind)
	takes := func(e *program.Edge) *ir.Expr {
		if e.Kind != program.Receive {
			return ir.Number(0)
		}
		return and(ir.Binary(ir.Eq, receiver.expr(e.Message.Channel), step.Channel), receiver.accepts(e.Message, fields))
	}
	// As in Spin, a receiver yields only to its other ways to take this message.
	terms := []*ir.Expr{c.provided(with.Process), takes(with.Edge)}
	position := slices.Index(with.From.Edges, with.Edge)
	for i, other := range with.From.Edges[:position] {
		if with.From.YieldsTo(position, i) {
			terms = append(terms, ir.Not(takes(other)))
		}
	}
	if !step.require(and(terms...), with.Process.site(with.Stmt)) {
		return false
	}
	if len(with.Message.Args) != len(fields) {
		step.Effects = []ir.Stmt{fail(wrongFields(with.kind, len(with.Message.Args)), with.Process.site(with.Stmt))}
		return true
	}
	if step.Fields = fields; with.monitored != nil {
		c.addEvents(step, with.monitored, fields, program.Send, program.Receive)
	}
	for target := range with.Targets {
		if len(fields) > 1 && target.Leaf.Var().Owner == nil { // A later field may read it.
			fields = c.saved(step, fields, c.p.site(s))
			break
		}
	}
	receiver.addTargets(step, with.Stmt, fields)
	return true
}

package lower

// This file follows a trace or notrace assertion. Its state is a slot, which is 0 once an event
// has not matched.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// checkTrace refuses what a trace assertion cannot have.
func (m *Model) checkTrace() {
	t := m.Program.Trace
	for _, n := range t.Nodes {
		if n.Marks&(program.AcceptMark|program.ProgressMark) != 0 {
			panic(n.At.Errorf("Lasso does not support accept and progress labels in a %s", t.Name.Text))
		}
		for _, e := range n.Edges {
			isEvent := e.Message != nil && !e.Message.Doubled && !e.Message.Keeps
			if e.Kind != program.Exit && (!isEvent || len(t.Locals) > 0 || m.Expr(nil, e.Message.Channel).Op != ir.Const) {
				panic(e.At.Errorf("a %s can have only plain sends and receives, on global channels that are never assigned", t.Name.Text))
			}
		}
	}
}

func (m *Model) isEvent(e *program.Edge, ch *Channel, kind program.StmtKind) bool {
	return e.Kind == kind && m.Expr(nil, e.Message.Channel).Is(ch.Number)
}

// monitors reports whether the assertion watches the sends, or the receives, of a channel.
func (m *Model) monitors(ch *Channel, kind program.StmtKind) bool {
	return m.Program.Trace != nil && slices.ContainsFunc(m.Program.Trace.Nodes, func(n *program.Node) bool {
		return slices.ContainsFunc(n.Edges, func(e *program.Edge) bool { return m.isEvent(e, ch, kind) })
	})
}

// addEvents lets the assertion see a message. It must come before the step's other effects.
func (c context) addEvents(step *Step, ch *Channel, fields []*ir.Expr, kinds ...program.StmtKind) {
	t, state := c.Program.Trace, c.monitor
	for _, kind := range kinds {
		if !c.monitors(ch, kind) {
			continue
		}
		next := ir.Number(0)
		for _, n := range t.Nodes {
			for _, e := range slices.Backward(n.Edges) {
				if !c.isEvent(e, ch, kind) {
					continue
				}
				if len(e.Message.Args) != len(fields) {
					panic(e.At.Errorf("%s", wrongFields(ch.ChanType, len(e.Message.Args))))
				}
				matches := and(equal(state, int32(n.State)), context{c.Model, nil}.accepts(e.Message, fields))
				next = ir.Select(matches, ir.Number(int32(e.To.State)), next)
			}
		}
		state = next
		var violations []*ir.Expr
		for _, n := range t.Nodes {
			if t.Negative && n.Marks&program.EndMark != 0 {
				violations = append(violations, equal(state, int32(n.State)))
			}
		}
		if !t.Negative {
			violations = append(violations, equal(state, 0))
		}
		if step.Check != nil {
			violations = append(violations, ir.Not(step.Check))
		}
		step.Check = ir.Not(or(violations...))
	}
	if state != c.monitor {
		step.Effects = append(step.Effects, ir.Assign(c.monitor, state, ir.Site{Process: ir.NoProcess, Index: -1}))
	}
}

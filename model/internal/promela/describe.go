package promela

// This file shows statements: what a step runs, and why a process waits.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

func (m *model) Transitions(label uint32) []frontend.Transition {
	if step := m.lowered.Steps[label]; step != nil {
		return m.transitions(step, nil)
	}
	return nil
}

// transitions describes a step. Values are those before it, or nil if they are not known.
func (m *model) transitions(step *lower.Step, values ir.Values) []frontend.Transition {
	parts := []frontend.Transition{m.transition(step.Move, values)}
	if step.Receiver != nil {
		parts = append(parts, m.transition(*step.Receiver, values))
		parts[1].Channel = parts[0].Channel
	}
	if step.Fields != nil && values != nil {
		for i := range parts {
			parts[i].Message = m.transferred(step, values)
		}
	}
	if step.Kind == program.Print && values != nil {
		parts[0].Output = m.output(step.Process, step.Stmt, values)
	}
	return parts
}

func (m *model) transition(move lower.Move, values ir.Values) frontend.Transition {
	t := m.statement(move.Process, move.Stmt)
	if t.From, t.To = move.Process.States[move.From.State], frontend.Absent; move.To != nil {
		t.To = move.Process.States[move.To.State]
	}
	if move.Message != nil {
		t.Channel, t.Sends = move.Message.Channel.Ref.Leaf.Name(), move.Kind == program.Send
		if ch := m.channelOf(move, values); ch != nil {
			t.Channel = ch.Name
		}
	}
	return t
}

func (m *model) statement(p *lower.Process, s *program.Stmt) frontend.Transition {
	t := frontend.Transition{Process: p.Index, Index: s.Index, Line: s.At.Line(), Text: s.Text, Statement: true}
	if s.At.Source != m.source {
		t.File = s.At.Source.Name
	}
	return t
}

// channelOf returns the channel of a send or a receive, or nil if that is not known. Values may be nil.
func (m *model) channelOf(move lower.Move, values ir.Values) *lower.Channel {
	number := m.lowered.Expr(move.Process, move.Message.Channel)
	if values == nil && number.Op != ir.Const {
		return nil
	}
	value, _ := values.Eval(number)
	return m.channel(value)
}

// operands returns the variables that the statements of a step name.
func (m *model) operands(step *lower.Step) (operands []*ir.Expr) {
	for _, move := range []*lower.Move{&step.Move, step.Receiver} {
		if move == nil {
			continue
		}
		move.Walk(func(e *program.Expr) {
			if e.Op == program.Load || e.Op == program.RemoteVar || e.Op == program.Len || e.Op == program.Full || e.Op == program.Poll {
				operands = append(operands, m.lowered.Expr(move.Process, e))
			}
		})
	}
	return operands
}

// falsehood returns what is false when the check of a step fails.
func (m *model) falsehood(step *lower.Step) string {
	switch {
	case step.Kind == program.Assert:
		return token.Spell(step.CondSpan)
	case m.program.Trace.Negative:
		return "the events do not match the notrace assertion"
	}
	return "the events match the trace assertion"
}

// Blame gives no values, since those of the state may have changed before the statement runs.
// An error that lies in no one statement is blamed on the first that the process may run.
func (m *model) Blame(s frontend.State, site ir.Site) (frontend.Transition, []frontend.Value) {
	p := m.lowered.Processes[max(site.Process, 0)]
	if site.Index >= 0 {
		return m.statement(p, m.program.Stmts[site.Index]), nil
	}
	n := p.Node(s.Get(p.Control))
	if n == nil {
		n = p.Proctype.Start
	}
	first := slices.IndexFunc(n.Edges, func(e *program.Edge) bool { return e.Continues })
	return m.statement(p, n.Edges[max(first, 0)].Stmt), nil
}

func (m *model) Waits(s frontend.State, process int) (waits []frontend.Wait) {
	p, values := m.lowered.Processes[process], frontend.Unpack(m.System(), s)
	n := p.Node(values[p.Control])
	if n == nil || n == p.Proctype.End {
		return nil
	}
	for _, e := range n.Edges {
		if move := (lower.Move{Process: p, From: n, Edge: e}); !m.canMove(move, values) {
			reason := m.obstacle(move, values)
			if n.Marks&program.EndMark != 0 {
				reason += " (it may end here)"
			}
			waits = append(waits, frontend.Wait{Transition: m.transition(move, values), Reason: reason})
		}
	}
	return waits
}

func (m *model) canMove(move lower.Move, values ir.Values) bool {
	return slices.ContainsFunc(m.lowered.Processes, func(p *lower.Process) bool {
		return slices.ContainsFunc(p.Steps(p.Node(values[p.Control])), func(step *lower.Step) bool {
			if step.Move != move && (step.Receiver == nil || *step.Receiver != move) {
				return false
			}
			holds, _ := step.IsEnabled(values)
			return holds
		})
	})
}

const yields = "it yields to another statement"

// obstacle returns why a move is not enabled.
func (m *model) obstacle(move lower.Move, values ir.Values) string {
	for _, gate := range move.Process.Gates {
		if holds, _ := values.Eval(gate.Holds); holds == 0 {
			return gate.Reason
		}
	}
	if move.Message != nil {
		return m.channelObstacle(move, values)
	}
	if move.Kind != program.Condition {
		return yields
	}
	condition := m.lowered.Expr(move.Process, move.Cond)
	if holds, _ := values.Eval(condition); holds != 0 {
		return yields
	}
	var known []string
	for _, v := range m.mentioned(values, condition) {
		known = append(known, v.Name+" = "+v.Text)
	}
	if len(known) == 0 {
		return "it is false"
	}
	return "it is false, with " + strings.Join(known, ", ")
}

func (m *model) channelObstacle(move lower.Move, values ir.Values) string {
	ch := m.channelOf(move, values)
	if ch == nil {
		return yields
	}
	switch length, _ := values.Eval(ch.Length); {
	case ch.Capacity == 0 && move.Kind == program.Send:
		return "no process is ready to receive this on " + ch.Name
	case ch.Capacity == 0:
		return "no process is ready to send this on " + ch.Name
	case move.Kind == program.Send && int(length) == ch.Capacity:
		return ch.Name + " is full"
	case move.Kind == program.Send:
		return yields
	case length == 0:
		return ch.Name + " is empty"
	}
	if matches, _ := values.Eval(m.lowered.Expr(move.Process, &program.Expr{Op: program.Poll, Message: move.Message})); matches != 0 {
		return yields
	} else if move.Message.Doubled {
		return "no message in " + ch.Name + " matches"
	}
	return "the first message in " + ch.Name + " is " + m.messageText(values, ch, 0)
}

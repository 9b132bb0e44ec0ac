package verify

// This file tells the steps and states of a model in the types of a trace.

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// Describe returns the steps of a path in m.
func Describe(m *model.Model, path []explore.Step) []Step {
	steps := make([]Step, len(path))
	var before []model.Value
	for i, step := range path {
		if i == 0 {
			before = m.Values(step.From)
		}
		after := m.Values(step.To)
		steps[i] = Step{Moves: []Move{}, Changes: changes(before, after), Started: started(m, step)}
		if labels := post(m, step.From).Labels; step.Edge != product.Stutter {
			steps[i].Moves = newMoves(m, m.Moves(step.From, step.To, labels[step.Edge]))
		}
		before = after
	}
	return steps
}

// DescribeFailure returns the step that [model.Model.FailedStep] finds in s, or nil.
func DescribeFailure(m *model.Model, s explore.State) *FailedStep {
	return describeFailure(m, s, m.FailedStep(s))
}

func describeFailure(m *model.Model, s explore.State, f *model.FailedStep) *FailedStep {
	if f == nil {
		return nil
	}
	return &FailedStep{Step{Moves: newMoves(m, f.Moves), Changes: changes(m.Values(s), f.Values)}, f.Assertion, newValues(f.Mentioned)}
}

// DescribeState returns the processes that exist in s with their control states, and the variables that exist.
func DescribeState(m *model.Model, s explore.State) (processes, variables []Value) {
	return present(controls(m, s)), present(newValues(m.Values(s)))
}

func changes(before, after []model.Value) []Value {
	changed := []Value{}
	for i, v := range after {
		if v.Text != before[i].Text {
			changed = append(changed, Value{v.Name, v.Text})
		}
	}
	return changed
}

func started(m *model.Model, step explore.Step) (processes []Value) {
	for i, p := range m.Processes() {
		if p.States[m.Control(step.From, i)] != model.Absent {
			continue
		}
		if state := p.States[m.Control(step.To, i)]; state != model.Absent {
			processes = append(processes, Value{p.Name, state})
		}
	}
	return processes
}

// present leaves out the processes and variables that do not exist.
func present(values []Value) []Value {
	return slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return v.Value == model.Absent })
}

func newValues(values []model.Value) []Value {
	list := make([]Value, len(values))
	for i, v := range values {
		list[i] = Value{v.Name, v.Text}
	}
	return list
}

// Explain says why each process that exists cannot move in a deadlock.
func Explain(m *model.Model, deadlock explore.State) []Blocked {
	var all []Blocked
	for i, process := range controls(m, deadlock) {
		if process.Value == model.Absent {
			continue
		}
		blocked := Blocked{Process: process.Name, State: process.Value, Waits: []Wait{}}
		for _, wait := range m.Waits(deadlock, i) {
			blocked.Waits = append(blocked.Waits, Wait{newMove(m, wait.Transition), wait.Reason})
		}
		all = append(all, blocked)
	}
	return all
}

// post returns the edges of a state that is known to have no run-time error.
func post(m *model.Model, s explore.State) *explore.Edges {
	edges := &explore.Edges{}
	_ = m.Post(s, edges)
	return edges
}

func newMoves(m *model.Model, transitions []model.Transition) []Move {
	moves := make([]Move, len(transitions))
	for i, t := range transitions {
		moves[i] = newMove(m, t)
	}
	return moves
}

func newMove(m *model.Model, t model.Transition) Move {
	move := Move{
		Process: m.Processes()[t.Process].Name, From: t.From, To: t.To, Channel: t.Channel, Line: t.Line, Text: t.Text,
		Statement: t.Statement, File: t.File, Output: t.Output, Name: t.Name, Chosen: t.Chosen, Message: t.Message,
	}
	if t.Sends {
		move.Direction = Send
	} else if t.Channel != "" {
		move.Direction = Receive
	}
	return move
}

func controls(m *model.Model, s explore.State) []Value {
	values := make([]Value, len(m.Processes()))
	for i, p := range m.Processes() {
		values[i] = Value{p.Name, p.States[m.Control(s, i)]}
	}
	return values
}

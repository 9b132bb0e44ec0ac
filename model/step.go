package model

// This file describes the steps of a program, which may run many statements each.

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// Moves returns all the transitions of the edge from one state to another that has a label,
// in order. They are those of [Model.Action], and in Promela the rest of an atomic sequence.
// A receiver comes right after its sender.
func (m *Model) Moves(from, to explore.State, label uint32) []Transition {
	if program, ok := m.front.(frontend.Imperative); ok {
		first, others := m.program.Decode(label)
		return exportTransitions(program.Statements(m.view(from), m.view(to), first, others))
	}
	moves := m.Action(label)
	if front, ok := m.front.(frontend.Messenger); ok && moves[0].Channel != "" {
		message := front.Message(m.view(from), label)
		for i := range moves {
			moves[i].Message = message
		}
	}
	return moves
}

// Movers returns the processes that an edge with a label shows to be enabled, and those that
// move on it. In Promela, as in Spin, a receiver moves but does not count as enabled.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Movers(label uint32) (enabled, moved []int) {
	first, others := m.program.Decode(label)
	for _, t := range m.front.Transitions(first) {
		moved = append(moved, t.Process)
	}
	if _, ok := m.front.(frontend.Imperative); ok && len(moved) > 0 {
		return moved[:1:1], append(moved, others...)
	}
	return moved, moved
}

// Unreached returns warnings of the statements that no call of Post has run so far. Ok is false
// for DVE, where a [Coverage] tells what is not reached.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Unreached() (warnings []ltl.Warning, ok bool) {
	if program, ok := m.front.(frontend.Imperative); ok {
		return program.Unreached(m.program.Overflows), true
	}
	return nil, false
}

// A FailedStep is the start of a step. Its last move fails.
type FailedStep struct {
	Moves     []Transition
	Values    []Value // as from [Model.Values], just before the last move
	Mentioned []Value // the few that the last move reads
	Assertion string  // what is false, if it is an assertion that fails
}

// FailedStep returns a step from s that has the run-time error that Post gives there, or else
// one that fails an assertion. It returns nil if there is none, and always for DVE, whose
// steps have no parts.
func (m *Model) FailedStep(s explore.State) *FailedStep {
	program, ok := m.front.(frontend.Imperative)
	if fault := m.program.Post(s, &explore.Edges{}); fault == nil {
		return m.FailedAssertion(s)
	} else if ok && !fault.Limit {
		return exportFailure(program.ErrorAt(m.view(s), fault.Site))
	}
	return nil
}

// FailedAssertion is like [Model.FailedStep], but looks only for an assertion.
func (m *Model) FailedAssertion(s explore.State) *FailedStep {
	if program, ok := m.front.(frontend.Imperative); ok && m.program.Fails(s) {
		return exportFailure(program.Failure(m.view(s)))
	}
	return nil
}

func exportFailure(f *frontend.Failure) *FailedStep {
	if f == nil {
		return nil
	}
	return &FailedStep{exportTransitions(f.Statements), exportValues(f.Values), exportValues(f.Mentioned), f.Cause}
}

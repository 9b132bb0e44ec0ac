// Package model reads a model and compiles it to a graph that the searches can explore.
// Models are written in DVE, which docs/language.md defines, or in Promela.
//
// Start with [Load] or [LoadWith]. To check properties, pass the result to package verify.
//
// A [Model] is a facade over internal packages: a front end for the model's language, which
// gives an intermediate representation, and the compiler of that, which knows no language.
package model

import (
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// A Model is a compiled system and an [explore.Labelled] graph, whose labels
// number its actions. The property process, if any, is no part of its states.
//
// Any number of goroutines may use a Model. Its methods take only states that are
// reachable in it, and ignore any words past [Model.Words] and the [Model.SpareBits].
type Model struct {
	origin
	front      frontend.Model
	program    *compile.Program
	processes  []Process
	properties func() []frontend.Property
	mayEnd     *Predicate // nil if every state without edges is a deadlock
	optional   []bool     // by label; nil if no step is optional
	isTwin     bool       // see [Reduction.Twin]
}

var _ explore.Labelled = (*Model)(nil)

func newModel(from origin, front frontend.Model) (_ *Model, err error) {
	m := &Model{origin: from, front: front}
	if m.program, err = compile.New(m.front.System(), nil); err != nil {
		return nil, textio.Errorf(m.Name(), "%v", err)
	}
	for _, p := range m.front.System().Processes {
		m.processes = append(m.processes, Process{p.Name, p.States, p.Line})
	}
	if mayEnd := m.front.MayEnd(); mayEnd != nil {
		m.mayEnd = m.newPredicate(frontend.Predicate{Holds: mayEnd})
	}
	m.optional = optionalLabels(m.front.System())
	m.properties = sync.OnceValue(m.front.Properties)
	return m, nil
}

// Name returns the name of the model's file.
func (m *Model) Name() string { return m.source.Name }

// Source returns the model's text.
func (m *Model) Source() string { return m.source.Text }

// Words returns the length of a state.
func (m *Model) Words() int { return m.program.Layout.Words }

// SpareBits returns how many of the highest bits of a state's last word the
// model leaves unused. They are zero in the initial state, and [Model.Post]
// copies them to every target, so a product can keep its own part there.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) SpareBits() int { return m.program.Layout.Spare }

// Initial returns a new copy of the initial state.
func (m *Model) Initial() explore.State { return m.program.Initial() }

// Post appends an edge and its label to out for each action enabled in s. Its
// error is a [*RuntimeError].
func (m *Model) Post(s explore.State, out *explore.Edges) error {
	if fault := m.program.Post(s, out); fault != nil {
		return m.transitionError(fault, s)
	}
	return nil
}

// BatchPost returns a function that is [Model.Post] for many states, or nil unless g is m itself: a
// graph that embeds a model may have a Post of its own.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) BatchPost(g explore.Graph) func(states []uint32, out *explore.Edges, ends []uint32) (done int, err error) {
	if same, _ := g.(*Model); same != m {
		return nil
	}
	return func(states []uint32, out *explore.Edges, ends []uint32) (int, error) {
		done, fault := m.program.PostEach(states, out, ends)
		if fault != nil {
			return done, m.transitionError(fault, states[done*m.Words():][:m.Words()])
		}
		return done, nil
	}
}

// Warnings tell where the model may not mean what its author takes it to, each with
// its place. They include the stores that [Model.Post] has seen wrap so far, so ask
// after a search. Many of one kind are cut to a few lines.
func (m *Model) Warnings() []string { return textio.Summarise(m.front.Warnings(m.program.Overflows)) }

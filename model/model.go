// Package model reads a model and compiles it to a graph that the searches can explore.
// Models are written in DVE, which docs/language.md defines.
//
// Start with [Load]. To check properties, pass the result to package verify.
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
	"github.com/lasso-mc/lasso/model/internal/languages"
)

// A Model is a compiled system and an [explore.Labelled] graph, whose labels
// number its actions. The property process, if any, is no part of its states.
//
// Any number of goroutines may use a Model. Its methods take only states that are
// reachable in it, and ignore any words past [Model.Words] and the [Model.SpareBits].
type Model struct {
	source     *textio.Source
	front      frontend.Model
	program    *compile.Program
	processes  []Process
	properties func() []frontend.Property
	mayEnd     *Predicate // nil if every state without edges is a deadlock
}

var _ explore.Labelled = (*Model)(nil)

// HasExtension reports whether a file is named as those of a modelling language are.
func HasExtension(path string) bool { return languages.Claims(path) }

// Load reads and compiles the file at path, or standard input for "-". Defines gives new
// values to global constants, and may be nil. A fault in the file is an [*explore.InputError].
func Load(path string, defines map[string]int) (*Model, error) {
	source, err := textio.ReadFile(path, languages.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	return Parse(textio.Name(path), source, defines)
}

// Parse compiles source, which errors call name. Defines is as for [Load].
func Parse(name, source string, defines map[string]int) (_ *Model, err error) {
	m := &Model{source: &textio.Source{Name: name, Text: source}}
	if m.front, err = languages.Read(m.source, defines); err != nil {
		return nil, err
	}
	if m.program, err = compile.New(m.front.System(), nil); err != nil {
		return nil, textio.Errorf(name, "%v", err)
	}
	for _, p := range m.front.System().Processes {
		m.processes = append(m.processes, Process{p.Name, p.States, p.Line})
	}
	if program, ok := m.front.(frontend.Imperative); ok {
		m.mayEnd = m.newPredicate(frontend.Predicate{Holds: program.MayEnd()})
	}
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

// Warnings tell where the model may not mean what its author takes it to, each with
// its place. They include the stores that [Model.Post] has seen wrap so far, so ask
// after a search. Many of one kind are cut to a few lines.
func (m *Model) Warnings() []string { return textio.Summarise(m.front.Warnings(m.program.Overflows)) }

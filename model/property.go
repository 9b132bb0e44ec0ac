package model

import (
	"strings"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
)

// An Assertion is an assert clause of a process.
type Assertion struct {
	Process int // an index into [Model.Processes]
	State   string
	Line    int
	Text    string     // the asserted expression
	Holds   *Predicate // an invariant: the process is elsewhere, or the expression is true
}

// Assertions returns the assert clauses of all processes.
func (m *Model) Assertions() []Assertion {
	var list []Assertion
	for _, a := range m.checked.Assertions {
		p, line, text := m.processes[a.Process], m.line(a.Offset), a.Text
		state := p.States[a.State]
		holds := m.newPredicate(p.Name+"."+state+" imply "+text, line, a.Holds)
		list = append(list, Assertion{a.Process, state, line, text, holds})
	}
	return list
}

// A Property is a named invariant or LTL formula in the model's file.
type Property struct {
	Name         string
	Text         string     // for display: with comments blanked out, and a template's index filled in
	Line, Column int        // where Text starts
	Invariant    *Predicate // nil if Text is a formula
}

// Properties returns the named properties in the order of the source.
func (m *Model) Properties() []Property {
	var list []Property
	for i := range m.checked.Properties {
		list = append(list, m.property(i))
	}
	return list
}

// findColumns counts on from the last property, since one line may have very many.
func (m *Model) findColumns() {
	offset, column := 0, 1
	for _, p := range m.checked.Properties {
		if start := m.lines[m.line(p.Span.Start)-1]; start > offset {
			offset, column = start, 1
		}
		offset, column = p.Span.Start, column+utf8.RuneCountInString(m.source[offset:p.Span.Start])
		m.columns = append(m.columns, column)
	}
}

func (m *Model) property(index int) Property {
	p := m.checked.Properties[index]
	line, text := m.line(p.Span.Start), strings.TrimSpace(syntax.BlankComments(m.source[p.Span.Start:p.Span.End]))
	property := Property{Name: p.Name, Text: p.Context.Show(text), Line: line, Column: m.columns[index]}
	if p.Invariant != nil {
		property.Invariant = m.newPredicate(syntax.OneLine(property.Text), line, p.Invariant)
	}
	return property
}

// A Claim is a property process: a Büchi automaton that moves in lock step with
// the system and accepts its bad runs.
type Claim struct {
	Name      string
	States    []string
	Initial   int
	Accepting []bool // by state
	Edges     []ClaimEdge
}

// A ClaimEdge can be taken when Guard holds in the state that the system leaves.
// Guards with the same text are the same pointer.
type ClaimEdge struct {
	From, To int
	Guard    *Predicate
	Line     int
}

// Claim returns the model's property process, or nil if it has none. The caller
// must not change its slices.
func (m *Model) Claim() *Claim {
	p := m.checked.Claim
	if p == nil {
		return nil
	}
	claim := &Claim{Name: p.Name, States: p.States, Initial: p.Initial, Accepting: p.Accepting}
	guards := map[string]*Predicate{}
	for _, t := range p.Transitions {
		line, text := m.line(t.Span.Start), "true"
		if written := m.source[t.GuardSpan.Start:t.GuardSpan.End]; written != "" {
			text = syntax.OneLine(written)
		}
		if guards[text] == nil {
			guards[text] = m.newPredicate(text, line, t.Guard)
		}
		claim.Edges = append(claim.Edges, ClaimEdge{t.From, t.To, guards[text], line})
	}
	return claim
}

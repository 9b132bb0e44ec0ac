package dve

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

func (m *model) Assertions() []frontend.Assertion {
	var list []frontend.Assertion
	for _, a := range m.checked.Assertions {
		p := m.checked.Processes[a.Process]
		where := p.Name + "." + p.States[a.State]
		list = append(list, frontend.Assertion{
			Process: a.Process, State: p.States[a.State], Text: a.Text, Name: where + ": " + a.Text,
			Predicate: frontend.Predicate{Holds: a.Holds, Text: where + " imply " + a.Text, Line: m.line(a.Offset), Witness: m.witness(a.Context, a.Tree)},
		})
	}
	return list
}

func (m *model) Properties() []frontend.Property {
	var list []frontend.Property
	offset, column := 0, 1 // Columns count on from the last property, since one line may have very many.
	for _, declared := range m.checked.Properties {
		span := declared.Span
		line := m.line(span.Start)
		if start := m.source.LineStart(line); start > offset {
			offset, column = start, 1
		}
		offset, column = span.Start, column+utf8.RuneCountInString(m.source.Text[offset:span.Start])
		p := frontend.Property{
			Name: declared.Name, Demand: declared.Demand, Text: declared.Context.Show(strings.TrimSpace(syntax.BlankComments(m.text(span)))),
			Line: line, Column: column, Source: m.source, Start: span.Start, End: span.End,
			NewScope: func() frontend.Scope { return m.newScope(declared.Context) },
		}
		if declared.Invariant != nil {
			p.Invariant = &frontend.Predicate{Holds: declared.Invariant, Text: syntax.OneLine(p.Text), Line: line, Witness: m.witness(declared.Context, declared.Tree)}
			p.Atoms = func() []frontend.Predicate { return m.newScope(declared.Context).atoms(declared.Tree) }
		}
		list = append(list, p)
	}
	return list
}

func (m *model) Claim() (*frontend.Claim, error) {
	p := m.checked.Claim
	if p == nil {
		return nil, textio.Errorf(m.source.Name, "there is no property process")
	}
	claim := &frontend.Claim{Kind: "property process", Name: p.Name, States: p.States, Initial: p.Initial, Accepting: p.Accepting}
	if !slices.Contains(p.Accepting, true) {
		claim.Warnings = []textio.Warning{textio.Warningf("property processes that accept nothing", 0,
			"the property process %s has no `accept` state, so nothing can violate it", p.Name)}
	}
	for _, t := range p.Transitions {
		guard := frontend.Predicate{Holds: t.Guard, Text: "true", Line: m.line(t.Span.Start)}
		if written := m.text(t.GuardSpan); written != "" {
			guard.Text = syntax.OneLine(written)
		}
		if t.Chosen != "" { // Guards with the same text must mean the same.
			guard.Text += " with " + t.Chosen
		}
		claim.Edges = append(claim.Edges, frontend.ClaimEdge{From: t.From, To: t.To, Guard: guard})
	}
	return claim, nil
}

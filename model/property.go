package model

import "github.com/lasso-mc/lasso/model/internal/frontend"

// An Assertion is an assert clause of a process.
type Assertion struct {
	Process int // an index into [Model.Processes]
	State   string
	Line    int
	Text    string     // the asserted expression
	Holds   *Predicate // an invariant: the process is elsewhere, or the expression is true
	Name    string     // tells it from the others, even after edits: "P.done: x < 3"
}

// Assertions returns the assert clauses of all processes. For Promela it returns one, whose
// Process is -1: it holds in a state if no step from there fails an assert statement.
func (m *Model) Assertions() []Assertion {
	var list []Assertion
	for _, a := range m.front.Assertions() {
		list = append(list, Assertion{a.Process, a.State, a.Predicate.Line, a.Text, m.newPredicate(a.Predicate), a.Name})
	}
	return list
}

// A Property is a named condition on states or LTL formula in the model's file.
type Property struct {
	Name         string
	Text         string     // for display: with comments blanked out, and a template's index filled in
	Line, Column int        // where Text starts
	Invariant    *Predicate // nil unless it is an invariant
	Family       string     // another name, if it has one: "never" for each never claim

	// Possible or Reachable has the condition of a property that is declared with that word.
	Possible, Reachable *Predicate
}

// Properties returns the named properties in the order of the source.
func (m *Model) Properties() []Property {
	var list []Property
	for _, p := range m.properties() {
		property := Property{Name: p.Name, Text: p.Text, Line: p.Line, Column: p.Column, Family: p.Family}
		switch {
		case p.Demand == frontend.Possible:
			property.Possible = m.newPredicate(*p.Invariant)
		case p.Demand == frontend.Reachable:
			property.Reachable = m.newPredicate(*p.Invariant)
		case p.Invariant != nil:
			property.Invariant = m.newPredicate(*p.Invariant)
		}
		list = append(list, property)
	}
	return list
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
	p, err := m.front.Claim()
	if err != nil {
		return nil
	}
	claim := &Claim{Name: p.Name, States: p.States, Initial: p.Initial, Accepting: p.Accepting}
	guards := map[string]*Predicate{}
	for _, e := range p.Edges {
		if guards[e.Guard.Text] == nil {
			guards[e.Guard.Text] = m.newPredicate(e.Guard)
		}
		claim.Edges = append(claim.Edges, ClaimEdge{e.From, e.To, guards[e.Guard.Text], e.Guard.Line})
	}
	return claim
}

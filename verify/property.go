package verify

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
)

// A Kind says what sort of thing a property demands.
type Kind string

// The kinds of property. Each also demands that its search meets no run-time error.
const (
	NoDeadlock Kind = "deadlock"  // every reachable state has a transition
	NoError    Kind = "error"     // nothing more
	Invariant  Kind = "invariant" // Text is an expression that holds in every reachable state
	Assertion  Kind = "assertion" // Text identifies one of the model's assertions
	LTL        Kind = "ltl"       // Text is a formula that holds on every run
	HOA        Kind = "hoa"       // Text is an automaton that accepts no run
	Embedded   Kind = "embedded"  // the model's property process accepts no run
)

// temporal reports whether a counterexample is an infinite run.
func (k Kind) temporal() bool { return k == LTL || k == HOA || k == Embedded }

// A Property is something that a model should satisfy.
type Property struct {
	Kind Kind   `json:"kind"`
	Name string `json:"name,omitempty"` // optional; what results and errors call it
	Text string `json:"text,omitempty"`

	formula *ltl.Formula // if it was read from a file, for errors to point there
}

// String returns the property's name, or else describes it on one line.
func (p Property) String() string {
	switch {
	case p.Name != "":
		return p.Name
	case p.Kind == NoDeadlock:
		return "deadlock freedom"
	case p.Kind == NoError:
		return "no run-time error"
	case p.Kind == Assertion:
		return "assert " + p.Text
	case p.Kind == HOA:
		return "automaton"
	case p.Kind == Embedded:
		return "property process"
	}
	return strings.Join(strings.Fields(p.Text), " ")
}

// Default returns what to check when nothing is asked for: the model's assertions,
// its named properties, and its property process if it has one, else deadlock freedom.
func Default(m *model.Model) ([]Property, error) {
	named, err := Named(m)
	last := Property{Kind: NoDeadlock}
	if claim := m.Claim(); claim != nil {
		last = Property{Kind: Embedded, Name: claim.Name}
	}
	return append(append(Assertions(m), named...), last), err
}

// Assertions returns a property for each of the model's assertions.
func Assertions(m *model.Model) []Property {
	var properties []Property
	for _, a := range m.Assertions() {
		properties = append(properties, Property{Kind: Assertion, Text: assertionText(m, a)})
	}
	return properties
}

func assertionText(m *model.Model, a model.Assertion) string {
	return fmt.Sprintf("%s.%s: %s", m.Processes()[a.Process].Name, a.State, a.Text)
}

// Named returns the invariants and formulas that the model's file declares. Given
// names, it returns only those; "fed" stands for fed[0], fed[1] and so on.
func Named(m *model.Model, names ...string) ([]Property, error) {
	declared, err := selectDeclared(m, names)
	if err != nil {
		return nil, err
	}
	properties := make([]Property, len(declared))
	for i, d := range declared {
		properties[i] = Property{Kind: Invariant, Name: d.Name, Text: d.Text}
		if d.Invariant != nil {
			continue
		}
		// The blanks give errors their place in the model's file.
		placed := strings.Repeat("\n", d.Line-1) + strings.Repeat(" ", d.Column-1) + d.Text
		formula, err := ltl.Parse(m.Name(), placed, scope{m})
		if err != nil {
			return nil, err
		}
		properties[i] = Property{Kind: LTL, Name: d.Name, Text: formula.Source(), formula: formula}
	}
	return properties, nil
}

func selectDeclared(m *model.Model, names []string) ([]model.Property, error) {
	if len(names) == 0 {
		return m.Properties(), nil
	}
	var selected []model.Property
	for _, name := range names {
		var known []string
		before := len(selected)
		for _, p := range m.Properties() {
			family, _, _ := strings.Cut(p.Name, "[")
			if known = append(known, family); name == p.Name || name == family {
				selected = append(selected, p)
			}
		}
		if len(selected) == before {
			return nil, textio.Errorf(m.Name(), "no property is named `%s`%s", name, textio.DidYouMean(name, known))
		}
	}
	return selected, nil
}

// mostPropertyBytes limits a file of formulas or an automaton.
const mostPropertyBytes = 64 << 20

// LoadLTL returns the formulas in a file, as [ltl.ParseAll] reads them.
func LoadLTL(m *model.Model, path string) ([]Property, error) {
	text, err := textio.ReadFile(path, mostPropertyBytes)
	if err != nil {
		return nil, err
	}
	formulas, err := ltl.ParseAll(textio.Name(path), text, scope{m})
	properties := make([]Property, len(formulas))
	for i, f := range formulas {
		properties[i] = Property{Kind: LTL, Name: f.String(), Text: f.Source(), formula: f}
	}
	return properties, err
}

// LoadHOA returns the property that the automaton in a file accepts no run.
func LoadHOA(path string) (Property, error) {
	text, err := textio.ReadFile(path, mostPropertyBytes)
	return Property{Kind: HOA, Name: textio.Name(path), Text: text}, err
}

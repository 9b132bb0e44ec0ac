package verify

import (
	"cmp"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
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
	Embedded   Kind = "embedded"  // the model's property process, or the never claim with this Name, accepts no run
	Reachable  Kind = "reachable" // Text is an expression that holds in some reachable state
	Possible   Kind = "possible"  // Text is an expression that can still come to hold, from every reachable state
)

// temporal reports whether a counterexample is an infinite run.
func (k Kind) temporal() bool { return k == LTL || k == HOA || k == Embedded }

// A Property is something that a model should satisfy.
type Property struct {
	Kind Kind   `json:"kind"`
	Name string `json:"name,omitempty"` // optional; what results and errors call it
	Text string `json:"text,omitempty"`

	// Index is the position, from 1, among the model's assertions or among its named
	// properties. It is 0 for a property that the model does not declare.
	Index int `json:"index,omitempty"`

	// If the text has been read already, and against which model.
	reading *model.Reading
	model   *model.Model
}

func newProperty(m *model.Model, name string, r *model.Reading) Property {
	return Property{Kind: kindOf(r), Name: name, Text: r.Text, reading: r, model: m}
}

func kindOf(r *model.Reading) Kind {
	switch {
	case r.Invariant != nil:
		return cmp.Or(Kind(r.Demand), Invariant)
	case r.Formula != nil:
		return LTL
	case r.IsClaim:
		return Embedded
	}
	return HOA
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
	case p.Kind == Assertion && p.Text == "assertions": // all those of a program
		return p.Text
	case p.Kind == Assertion:
		return "assert " + p.Text
	case p.Kind == HOA:
		return "automaton"
	case p.Kind == Embedded:
		return "property process"
	case p.Kind == Reachable || p.Kind == Possible:
		return string(p.Kind) + " " + Property{Text: p.Text}.String()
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
	for i, a := range m.Assertions() {
		properties = append(properties, Property{Kind: Assertion, Text: a.Name, Index: i + 1})
	}
	return properties
}

// Named returns the conditions and formulas that the model's file declares. Given
// names, it returns only those; "fed" stands for fed[0], fed[1] and so on.
func Named(m *model.Model, names ...string) ([]Property, error) {
	declared := m.Properties()
	indexes, err := selectDeclared(m, declared, names)
	if err != nil {
		return nil, err
	}
	properties := make([]Property, len(indexes))
	for i, index := range indexes {
		reading, err := m.ReadProperty(index)
		if err != nil {
			return nil, err
		}
		properties[i] = newProperty(m, declared[index].Name, reading)
		properties[i].Index = index + 1
	}
	return properties, nil
}

// selectDeclared returns the indexes of the properties with these names, or of all.
func selectDeclared(m *model.Model, declared []model.Property, names []string) (selected []int, err error) {
	if len(names) == 0 {
		for i := range declared {
			selected = append(selected, i)
		}
	}
	for _, name := range names {
		var known []string
		before := len(selected)
		for i, p := range declared {
			family, _, _ := strings.Cut(p.Name, "[")
			if known = append(known, family); name == p.Name || name == family || name == p.Family && name != "" {
				selected = append(selected, i)
			}
		}
		if len(selected) == before {
			return nil, textio.Errorf(m.Name(), "no property is named `%s`%s", name, textio.DidYouMean(name, known))
		}
	}
	return selected, nil
}

// maxPropertyBytes limits a file of formulas or an automaton.
const maxPropertyBytes = 64 << 20

// LoadLTL returns the formulas in a file, as [model.Reader.Formulas] reads them.
func LoadLTL(m *model.Model, path string) ([]Property, error) {
	text, err := textio.ReadFile(path, maxPropertyBytes)
	if err != nil {
		return nil, err
	}
	readings, err := model.Reader{Model: m}.Formulas(textio.Name(path), text)
	properties := make([]Property, len(readings))
	for i, r := range readings {
		properties[i] = newProperty(m, r.Formula.String(), r)
	}
	return properties, err
}

// LoadHOA returns the property that the automaton in a file accepts no run.
func LoadHOA(path string) (Property, error) {
	text, err := textio.ReadFile(path, maxPropertyBytes)
	return Property{Kind: HOA, Name: textio.Name(path), Text: text}, err
}

package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// A Reading is a property whose names are bound to one model. It has exactly one
// of Invariant, Formula and Automaton.
// It is plumbing between Lasso's packages; most programs do not need it.
type Reading struct {
	Text      string // for display, and to read against another model
	Invariant *Predicate
	Formula   *ltl.Formula
	Automaton *ltl.Automaton
	IsClaim   bool   // the automaton is written in the model's file
	Demand    string // "possible" or "reachable", if the model's file asks only that of Invariant

	// Atoms are those of the formula or the automaton, in order. For an invariant
	// they are the parts that it joins, if there are from 2 to [ltl.MaxAtoms].
	Atoms []*Predicate

	// Warnings tell where the text may not mean what it was read as.
	Warnings []ltl.Warning
}

// A Reader reads properties from text. Its errors and warnings call a text by the
// name that is given with it, and have line and column.
// It is plumbing between Lasso's packages; most programs do not need it.
type Reader struct {
	Model *Model

	// Declared reads a text as if the model's file declared it. Then an invariant always
	// has C's precedence, and P.x == 0 tests the state x of P even if P has a local x.
	Declared bool
}

func (r Reader) scope() scope { return scope{r.Model.front.Scope(r.Declared), r.Model} }

// ReadProperty returns the property at an index of [Model.Properties].
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) ReadProperty(index int) (*Reading, error) {
	p := m.properties()[index]
	if p.Invariant != nil {
		return &Reading{Text: p.Text, Invariant: m.newPredicate(*p.Invariant), Demand: string(p.Demand), Atoms: m.newPredicates(p.Atoms())}, nil
	}
	if p.Read != nil {
		f, claim, err := p.Read()
		if err != nil {
			return nil, err
		} else if f != nil {
			return m.readingOf(f), nil
		}
		return m.readClaim(claim, p.Text)
	}
	s := scope{p.NewScope(), m}
	f, err := ltl.Parse(p.Source.Name, p.Source.Text[p.Start:p.End], s)
	if fault, ok := errors.AsType[*explore.InputError](err); ok { // Its place counts from the formula's start.
		if fault.Line == 1 {
			fault.Column += p.Column - 1
		}
		fault.Line += p.Line - 1
		fault.Source = strings.SplitN(p.Source.Text, "\n", fault.Line+1)[fault.Line-1]
	}
	if err != nil {
		return nil, err
	}
	return s.bind(f, p.Source, p.Start)
}

func (m *Model) readingOf(f *frontend.Formula) *Reading {
	return &Reading{Text: f.Text, Formula: f.Formula, Atoms: m.newPredicates(f.Atoms), Warnings: f.Warnings}
}

// oneFormula reads a text in the language's own syntax for formulas.
func oneFormula(s frontend.FormulaScope, name, text string) (*frontend.Formula, error) {
	formulas, err := s.Formulas(&textio.Source{Name: name, Text: text})
	if err != nil {
		return nil, err
	} else if len(formulas) > 1 {
		return nil, textio.Errorf(name, "expected one formula, found %d", len(formulas))
	}
	formulas[0].Text = text
	return formulas[0], nil
}

// Formula reads one formula: for DVE as [ltl.Parse] does, and for Promela as in an ltl block.
func (r Reader) Formula(name, text string) (*Reading, error) {
	s := r.scope()
	if own, ok := s.Scope.(frontend.FormulaScope); ok {
		f, err := oneFormula(own, name, text)
		if err != nil {
			return nil, err
		}
		return r.Model.readingOf(f), nil
	}
	f, err := ltl.Parse(name, text, s)
	if err != nil {
		return nil, err
	}
	return s.bind(f, &textio.Source{Name: name, Text: text}, 0)
}

// Formulas reads a file of formulas: for DVE as [ltl.ParseAll] does.
func (r Reader) Formulas(name, text string) (readings []*Reading, _ error) {
	s, source := r.scope(), &textio.Source{Name: name, Text: text}
	if own, ok := s.Scope.(frontend.FormulaScope); ok {
		formulas, err := own.Formulas(source)
		for _, f := range formulas {
			readings = append(readings, r.Model.readingOf(f))
		}
		return readings, err
	}
	formulas, err := ltl.ParseAll(name, text, s)
	readings = make([]*Reading, len(formulas))
	for i, f := range formulas {
		if readings[i], err = s.bind(f, source, 0); err != nil {
			return nil, err
		}
	}
	return readings, err
}

// bind compiles the atoms of a formula that was parsed with s, from an offset in source.
func (s scope) bind(f *ltl.Formula, source *textio.Source, start int) (*Reading, error) {
	reading, warnings := &Reading{Text: s.Show(f.Source()), Formula: f}, slices.Clone(f.Warnings())
	for i, condition := range f.Conditions() {
		x, err := s.Join(condition)
		if err != nil {
			const maxQuoted = 60 // bytes
			return nil, textio.Errorf(source.Name, "in `%s`: %v", textio.Cut(f.Atoms()[i], maxQuoted), err)
		}
		reading.Atoms, warnings = append(reading.Atoms, s.predicate(f.Atoms()[i], x)), append(warnings, x.Warnings...)
	}
	reading.Warnings = textio.Place(warnings, source, start)
	return reading, nil
}

var hoaEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// Automaton reads an automaton, as [ltl.ParseHOA] does.
func (r Reader) Automaton(name, text string) (*Reading, error) {
	s, source := r.scope(), &textio.Source{Name: name, Text: text}
	automaton, err := ltl.ParseHOA(name, text, s)
	if err != nil {
		return nil, err
	}
	reading := &Reading{Text: text, Automaton: automaton, Warnings: slices.Clone(automaton.Warnings())}
	for _, atom := range automaton.Atoms() {
		x := s.checked(atom)
		reading.Atoms = append(reading.Atoms, s.predicate(atom, x))
		if len(x.Warnings) > 0 {
			start := strings.Index(text, `"`+hoaEscapes.Replace(atom)+`"`) + 1
			reading.Warnings = append(reading.Warnings, textio.Place(x.Warnings, source, start)...)
		}
	}
	return reading, nil
}

// Invariant reads a condition in the model's language. A text that is no such condition,
// or is written as formulas are, is read as a formula without temporal operators.
func (r Reader) Invariant(name, text string) (*Reading, error) {
	s, source := r.scope(), &textio.Source{Name: name, Text: text}
	if own, ok := s.Scope.(frontend.FormulaScope); ok {
		f, err := oneFormula(own, name, text)
		if err != nil {
			return nil, err
		} else if !f.Invariant {
			return nil, temporalInvariant(source)
		}
		return &Reading{Text: text, Invariant: r.Model.newPredicate(f.Atoms[0]), Warnings: f.Warnings}, nil
	}
	x, fault := s.Compile(text)
	var formulaErr error
	if !r.Declared && (fault != nil || x.LikeFormula) {
		var f *ltl.Formula
		if f, formulaErr = ltl.Parse(name, text, s); formulaErr == nil {
			return s.formulaAsInvariant(f, source)
		}
	}
	if fault != nil {
		err := textio.ErrorAt(name, text, fault.Offset, "%s", fault.Message)
		if other, ok := errors.AsType[*explore.InputError](formulaErr); ok && other.Line == err.Line && other.Column > err.Column {
			return nil, other // That reading got further.
		}
		return nil, err
	}
	return s.invariant(x, source, x.Warnings), nil
}

func temporalInvariant(source *textio.Source) error {
	err := textio.ErrorAt(source.Name, source.Text, 0, "%v", diag.ErrTemporalInvariant)
	err.Err = diag.ErrTemporalInvariant
	return err
}

func (s scope) formulaAsInvariant(f *ltl.Formula, source *textio.Source) (*Reading, error) {
	condition := f.Condition()
	if condition == nil {
		return nil, temporalInvariant(source)
	}
	x, err := s.Join(condition)
	if err != nil {
		return nil, textio.Errorf(source.Name, "%v", err)
	}
	return s.invariant(x, source, slices.Concat(f.Warnings(), x.Warnings)), nil
}

func (s scope) invariant(x *frontend.Expression, source *textio.Source, warnings []ltl.Warning) *Reading {
	return &Reading{
		Text: source.Text, Invariant: s.predicate(source.Text, x), Atoms: s.model.newPredicates(x.Atoms()),
		Warnings: textio.Place(warnings, source, 0),
	}
}

// ReadClaim returns the [Model.Claim] as an automaton whose atoms are its guards.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) ReadClaim() (*Reading, error) {
	claim, err := m.front.Claim()
	if err != nil {
		return nil, err
	}
	return m.readClaim(claim, "")
}

func (m *Model) readClaim(claim *frontend.Claim, text string) (_ *Reading, err error) {
	reading := &Reading{Text: text, IsClaim: true, Warnings: claim.Warnings}
	var texts []string
	var transitions []ltl.Transition
	for _, e := range claim.Edges {
		atom := slices.Index(texts, e.Guard.Text)
		if atom < 0 {
			atom, reading.Atoms, texts = len(texts), append(reading.Atoms, m.newPredicate(e.Guard)), append(texts, e.Guard.Text)
		}
		if atom == ltl.MaxAtoms {
			message := fmt.Sprintf("the %s has more than %d different guards", claim.Kind, ltl.MaxAtoms)
			return nil, &explore.InputError{File: m.Name(), Line: e.Guard.Line, Message: message}
		}
		transitions = append(transitions, ltl.Transition{From: e.From, To: e.To, Atom: atom, Accepting: claim.Accepting[e.From]})
	}
	reading.Automaton, err = ltl.NewBuchi(texts, claim.Initial, transitions)
	return reading, err
}

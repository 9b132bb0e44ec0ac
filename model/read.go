package model

import (
	"errors"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
)

// A Reading is a property whose names are bound to one model. It has exactly one
// of Invariant, Formula and Automaton.
type Reading struct {
	Text      string // for display, and to read against another model
	Invariant *Predicate
	Formula   *ltl.Formula
	Automaton *ltl.Automaton

	// Atoms are those of the formula or the automaton, in order. For an invariant
	// they are the parts that it joins, if there are from 2 to [ltl.MaxAtoms].
	Atoms []*Predicate

	// Warnings tell where the text may not mean what it was read as.
	Warnings []ltl.Warning
}

// A Reader reads properties from text. Its errors and warnings call a text by the
// name that is given with it, and have line and column.
type Reader struct {
	Model *Model

	// Declared reads a text as if the model's file declared it. Then an invariant always
	// has C's precedence, and P.x == 0 tests the state x of P even if P has a local x.
	Declared bool
}

func (r Reader) scope() *scope { return r.Model.newScope(r.Model.checked.Context(!r.Declared)) }

// ReadProperty returns the property at an index of [Model.Properties].
func (m *Model) ReadProperty(index int) (*Reading, error) {
	declared := m.checked.Properties[index]
	p, s := m.property(index), m.newScope(declared.Context)
	if p.Invariant != nil {
		return &Reading{Text: p.Text, Invariant: p.Invariant, Atoms: s.atoms(declared.Tree)}, nil
	}
	text := m.source[declared.Span.Start:declared.Span.End]
	f, err := ltl.Parse(m.name, text, s)
	if fault, ok := errors.AsType[*explore.InputError](err); ok {
		if fault.Line == 1 {
			fault.Column += p.Column - 1
		}
		fault.Line += p.Line - 1
		fault.Source, _, _ = strings.Cut(m.source[m.lines[fault.Line-1]:], "\n")
	}
	if err != nil {
		return nil, err
	}
	return s.bind(f, m.file, declared.Span.Start)
}

// Formula reads one formula, as [ltl.Parse] does.
func (r Reader) Formula(name, text string) (*Reading, error) {
	s := r.scope()
	f, err := ltl.Parse(name, text, s)
	if err != nil {
		return nil, err
	}
	return s.bind(f, &textio.Source{Name: name, Text: text}, 0)
}

// Formulas reads a file of formulas, as [ltl.ParseAll] does.
func (r Reader) Formulas(name, text string) ([]*Reading, error) {
	s, source := r.scope(), &textio.Source{Name: name, Text: text}
	formulas, err := ltl.ParseAll(name, text, s)
	readings := make([]*Reading, len(formulas))
	for i, f := range formulas {
		if readings[i], err = s.bind(f, source, 0); err != nil {
			return nil, err
		}
	}
	return readings, err
}

// bind compiles the atoms of a formula that was parsed with s, from an offset in source.
func (s *scope) bind(f *ltl.Formula, source *textio.Source, start int) (*Reading, error) {
	reading, warnings := &Reading{Text: s.Show(f.Source()), Formula: f}, slices.Clone(f.Warnings())
	for i, condition := range f.Conditions() {
		atom, err := s.predicate(f.Atoms()[i], s.tree(condition, &warnings))
		if err != nil {
			return nil, textio.Errorf(source.Name, "in %s: %v", syntax.Quote(f.Atoms()[i]), err)
		}
		reading.Atoms = append(reading.Atoms, atom)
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
		x := s.expressions[atom]
		reading.Atoms = append(reading.Atoms, r.Model.newPredicate(atom, 0, x.lowered))
		if len(x.warnings) > 0 {
			start := strings.Index(text, `"`+hoaEscapes.Replace(atom)+`"`) + 1
			reading.Warnings = append(reading.Warnings, textio.Place(x.warnings, source, start)...)
		}
	}
	return reading, nil
}

// Invariant reads a condition with C's precedence. A text that is no such condition,
// or is written as formulas are, is read as a formula without temporal operators.
func (r Reader) Invariant(name, text string) (*Reading, error) {
	s, source := r.scope(), &textio.Source{Name: name, Text: text}
	x, fault := s.read(text)
	var formulaErr error
	if !r.Declared && (fault != nil || x.isLikeFormula()) {
		var f *ltl.Formula
		if f, formulaErr = ltl.Parse(name, text, s); formulaErr == nil {
			return s.invariant(f, source)
		}
	}
	if fault != nil {
		err := textio.ErrorAt(name, text, fault.Offset, "%s", fault.Message)
		if other, ok := errors.AsType[*explore.InputError](formulaErr); ok && other.Line == err.Line && other.Column > err.Column {
			return nil, other // That reading got further.
		}
		return nil, err
	}
	invariant := r.Model.newPredicate(text, 0, x.lowered)
	return &Reading{Text: text, Invariant: invariant, Atoms: s.atoms(x.tree), Warnings: textio.Place(x.warnings, source, 0)}, nil
}

// isLikeFormula reports whether x has an arrow, or else LTSmin's quoted values and a
// negation that LTSmin would apply to a whole comparison.
func (x *expression) isLikeFormula() bool {
	isArrow := func(e *syntax.Expr) bool { return e.Kind == syntax.Binary && (e.Text == "->" || e.Text == "<->") }
	isQuoted := func(e *syntax.Expr) bool { return e.Kind == syntax.Quoted }
	return x.tree.Contains(isArrow) || slices.ContainsFunc(x.warnings, check.IsOfNegatedOperand) && x.tree.Contains(isQuoted)
}

func (s *scope) invariant(f *ltl.Formula, source *textio.Source) (*Reading, error) {
	condition, warnings := f.Condition(), slices.Clone(f.Warnings())
	if condition == nil {
		return nil, textio.ErrorAt(source.Name, source.Text, 0, "an invariant cannot have temporal operators; check it as a formula (--ltl)")
	}
	tree := s.tree(condition, &warnings)
	invariant, err := s.predicate(source.Text, tree)
	if err != nil {
		return nil, textio.Errorf(source.Name, "%v", err)
	}
	return &Reading{Text: source.Text, Invariant: invariant, Atoms: s.atoms(tree), Warnings: textio.Place(warnings, source, 0)}, nil
}

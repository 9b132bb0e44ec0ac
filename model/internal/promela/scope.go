package promela

// This file reads the properties that are not in the model's file.

import (
	"errors"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

// A scope implements [frontend.FormulaScope].
type scope struct{ *model }

func (m *model) Scope(bool) frontend.Scope { return scope{m} }

func (s scope) Declares(name string) bool { return s.program.Declares(name) || s.macros.Defined(name) }

func (scope) HasLocal(_, _ string) bool { return false }

func (scope) Show(text string) string { return text }

func (s scope) Formulas(source *textio.Source) (formulas []*frontend.Formula, err error) {
	tokens, err := s.macros.Expand(source)
	if err != nil {
		return nil, err
	}
	written, err := syntax.ParseFormulas(tokens, source, s.program.Declares)
	if err != nil {
		return nil, err
	}
	for _, decl := range written {
		bound, warnings, err := s.program.Formula(decl)
		if err != nil {
			return nil, err
		}
		f, err := s.formula(bound)
		if err != nil {
			return nil, err
		}
		// A file may have macros of its own.
		f.Text, f.Warnings = expanded(bound.Span), warnings
		formulas = append(formulas, f)
	}
	return formulas, nil
}

func (s scope) Compile(text string) (*frontend.Expression, *frontend.Error) {
	source := &textio.Source{Text: text}
	formulas, err := s.Formulas(source)
	if fault, ok := errors.AsType[*explore.InputError](err); ok {
		return nil, &frontend.Error{Offset: offsetOf(fault, source), Message: fault.Message}
	}
	if err != nil || len(formulas) > 1 || !formulas[0].Invariant {
		return nil, &frontend.Error{Message: "expected one condition, without temporal operators"}
	}
	return &frontend.Expression{Value: formulas[0].Atoms[0].Holds, Atoms: func() []frontend.Predicate { return nil }}, nil
}

// offsetOf returns the byte that an error in a source is about.
func offsetOf(fault *explore.InputError, source *textio.Source) int {
	if fault.Line == 0 || fault.File != source.Name {
		return 0
	}
	offset := source.LineStart(fault.Line)
	for range fault.Column - 1 {
		_, size := utf8.DecodeRuneInString(source.Text[offset:])
		offset += size
	}
	return offset
}

// Package dve is the front end for DVE, the language of DiVinE and of the BEEM models.
// docs/language.md defines the language.
//
// Package syntax parses a model, and package check lowers it to the IR. This package joins
// them, and leads back from the IR to the modeller's words. Start with [Language].
package dve

import (
	"errors"
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Language is DVE. Files that need m4 are claimed too, so that they can be refused by name.
var Language = frontend.Language{Name: "dve", Extensions: []string{".dve", m4Extension}, Read: read}

const m4Extension = ".mdve"

// A model implements [frontend.Model].
type model struct {
	source  *textio.Source
	checked *check.Model
	buffers []string // their names among the values
}

func read(source *textio.Source, opts frontend.Options) (frontend.Model, error) {
	if len(opts.Macros) > 0 {
		name := syntax.Quote(slices.Min(slices.Collect(maps.Keys(opts.Macros))))
		return nil, textio.Errorf(source.Name, "cannot set %s: DVE has no macros, and a constant needs an integer, such as N=5", name)
	}
	m := &model{source: source}
	file, err := syntax.Parse(source.Text)
	if err == nil {
		m.checked, err = check.File(file, source.Text, opts.Defines)
	}
	if err != nil {
		return nil, m.place(err)
	}
	for _, p := range m.checked.Processes {
		p.Line = m.line(p.Offset)
	}
	m.nameBuffers()
	return m, nil
}

// place gives an error of the parser or the checker its file, line and column.
func (m *model) place(err error) error {
	fault, ok := errors.AsType[*syntax.Error](err)
	switch name := m.source.Name; {
	case !ok:
		return err
	case fault.Offset < 0:
		return textio.Errorf(name, "%s", fault.Message)
	case textio.Extension(name) == m4Extension:
		return textio.ErrorAt(name, m.source.Text, fault.Offset, "%s", syntax.M4Refusal)
	default:
		return textio.ErrorAt(name, m.source.Text, fault.Offset, "%s", fault.Message)
	}
}

func (m *model) System() *ir.System { return &m.checked.System }

func (m *model) MayEnd() *ir.Expr { return m.checked.MayEnd }

func (m *model) Fairness() []frontend.Fairness { return m.checked.Fairness }

func (m *model) Warnings(overflows ir.Overflows) []textio.Warning {
	warnings := slices.Clone(m.checked.Warnings)
	for i, store := range m.checked.Stores {
		if value := overflows[i].Load(); value != 0 {
			message := func() string { return "in a reachable state, " + check.DescribeWrap(store, value) }
			warnings = append(warnings, textio.NewWarning("stores that wrap", store.Offset, message))
		}
	}
	return textio.Place(warnings, m.source, 0)
}

func (m *model) line(offset int) int { return m.source.Line(offset) }

func (m *model) text(span check.Span) string { return m.source.Text[span.Start:span.End] }

// excerpt returns a part of the source on one line.
func (m *model) excerpt(span check.Span) string {
	const maxBytes = 240
	return syntax.Excerpt(m.text(span), maxBytes)
}

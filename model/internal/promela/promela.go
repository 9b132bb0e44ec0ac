// Package promela is the front end for Promela, the language of Spin. docs/promela.md tells
// how it differs from Spin's.
//
// A model passes through the packages preprocess, syntax, program, table and lower, in that
// order. This package joins them, and leads back from the IR to the modeller's words. Start
// with [Language].
package promela

import (
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/preprocess"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

// Language is Promela.
var Language = frontend.Language{Name: "promela", Extensions: []string{".pml", ".prom", ".promela"}, Read: read}

// A model implements [frontend.Imperative].
type model struct {
	source  *textio.Source
	macros  *preprocess.Result
	program *program.Program
	lowered *lower.Model
	shown   func() *shownValues
}

var _ frontend.Imperative = (*model)(nil)

func read(source *textio.Source, opts frontend.Options) (_ frontend.Model, err error) {
	defines := map[string]string{}
	for name, value := range opts.Defines {
		defines[name] = strconv.Itoa(value)
	}
	maps.Copy(defines, opts.Macros)
	delete(defines, frontend.TableSize)
	m := &model{source: source}
	if m.macros, err = preprocess.File(source, preprocess.Options{Defines: defines, Include: opts.Include}); err != nil {
		return nil, err
	}
	file, err := syntax.Parse(m.macros.Tokens, source)
	if err != nil {
		return nil, err
	}
	if m.program, err = program.Check(file); err != nil {
		return nil, err
	}
	if len(m.program.Initial) == 0 {
		return nil, textio.Errorf(source.Name, "no process runs: the model has neither init nor an active proctype")
	}
	if err := m.checkNames(); err != nil {
		return nil, err
	}
	if m.lowered, err = lowerWithTable(m.program, opts.Defines[frontend.TableSize]); err != nil {
		return nil, err
	}
	m.shown = sync.OnceValue(m.listValues)
	return m, nil
}

func (m *model) System() *ir.System { return &m.lowered.System }

func (m *model) MayEnd() *ir.Expr { return m.lowered.MayEnd() }

func (m *model) Fairness() []frontend.Fairness { return nil }

func (m *model) Warnings(overflows ir.Overflows) []textio.Warning {
	warnings := slices.Concat(m.macros.Warnings, m.program.Warnings)
	for i, store := range m.lowered.Stores {
		if value := overflows[i].Load(); value != 0 && store.Stmt != nil {
			t := store.Leaf.Field().Type
			warnings = append(warnings, store.Stmt.At.Warningf("stores that wrap",
				"in a reachable state, %d is stored in the %s %s, which then holds %d", value, t.Name, store.Leaf.Name(), t.Range.Truncate(value)))
		}
	}
	return warnings
}

package model

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// A RuntimeError is a step or a predicate that has no meaning, such as an index out of range
// or a division by zero.
type RuntimeError struct {
	File       string
	Line       int // 0 for a predicate that is not in the file
	Cause      string
	Where      string      // the process and its transition, or the predicate
	Transition *Transition // nil for a predicate
	Values     []Value     // of what it mentions, just before; scalars first

	// IsLimit says that the model may be right, but its step is past a limit of Lasso's.
	IsLimit bool
}

func (e *RuntimeError) Error() string {
	text := e.Cause + " in " + e.Where
	if e.Line > 0 {
		text = fmt.Sprintf("%s:%d: %s", e.File, e.Line, text)
	}
	var values []string
	for _, v := range e.Values {
		values = append(values, v.Name+" = "+v.Text)
	}
	if len(values) > 0 {
		text += " with " + strings.Join(values, ", ")
	}
	return text
}

func (m *Model) transitionError(fault *compile.Fault, s explore.State) error {
	isLimit := fault.Limit || fault.Cause == frontend.TableFull || fault.Cause == frontend.PidsUsedUp
	if m.isTwin { // The front end can explain only the model's own states.
		return &RuntimeError{File: m.Name(), Cause: fault.Cause, Where: "the reduced model", IsLimit: isLimit}
	}
	blamed, values := m.front.Blame(m.view(s), fault.Site)
	if program, ok := m.front.(frontend.Imperative); ok && !fault.Limit {
		if f := program.ErrorAt(m.view(s), fault.Site); f != nil {
			blamed, values = f.Statements[len(f.Statements)-1], f.Mentioned
		}
	}
	t := Transition(blamed)
	who := strings.TrimSpace(m.processes[t.Process].Name + " " + tracetext.Named(t.Name, t.Chosen))
	return &RuntimeError{
		File: cmp.Or(t.File, m.Name()), Line: t.Line, Cause: fault.Cause, Where: who + ": " + t.Text,
		Transition: &t, Values: exportValues(values), IsLimit: isLimit,
	}
}

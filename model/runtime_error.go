package model

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/compile"
)

// A RuntimeError is an index out of range or a division by zero.
type RuntimeError struct {
	File       string
	Line       int // 0 for a predicate that is not in the file
	Cause      string
	Where      string      // the process and its transition, or the predicate
	Transition *Transition // nil for a predicate
	Values     []Value     // of what it mentions, before the step; scalars first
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
	blamed, values := m.front.Blame(m.view(s), fault.Site)
	t := Transition(blamed)
	return &RuntimeError{m.Name(), t.Line, fault.Cause, m.processes[t.Process].Name + ": " + t.Text, &t, exportValues(values)}
}

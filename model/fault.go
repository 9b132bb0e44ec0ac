package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/portable"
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

func (m *Model) transitionError(fault *portable.Fault, s explore.State) error {
	t := fault.Origin
	parts := append([]*ir.Expr{t.Guard, t.Selector}, t.Items...)
	for _, effect := range t.Effects {
		parts = append(parts, effect.Target, effect.Value)
	}
	shown := m.transition(t)
	where := m.processes[t.Process].Name + ": " + shown.Text
	return &RuntimeError{m.name, shown.Line, fault.Cause, where, &shown, m.mentioned(s, parts...)}
}

// mentioned returns the first few values that the expressions name.
func (m *Model) mentioned(s explore.State, parts ...*ir.Expr) []Value {
	const few = 12
	var slots []int
	for _, op := range []ir.Op{ir.Load, ir.Elem} {
		for _, part := range parts {
			part.Walk(func(e *ir.Expr) {
				for _, slot := range e.Slots() {
					if e.Op == op && len(slots) < few && !m.system.Cells[slot].Variable.Hidden && !slices.Contains(slots, slot) {
						slots = append(slots, slot)
					}
				}
			})
		}
	}
	var values []Value
	for _, slot := range slots {
		values = append(values, m.value(s, slot))
	}
	return values
}

package dve

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

func (m *model) Transitions(label uint32) []frontend.Transition {
	var parts []frontend.Transition
	for _, t := range m.checked.Steps[label] {
		parts = append(parts, m.transition(t))
	}
	return parts
}

func (m *model) transition(t *check.Transition) frontend.Transition {
	states, text := m.checked.Processes[t.Site.Process].States, m.excerpt(t.Span)
	if strings.HasPrefix(text, "->") {
		text = states[t.From] + " " + text
	}
	return frontend.Transition{
		Process: t.Site.Process, Index: t.Index, From: states[t.From], To: states[t.To],
		Channel: t.Channel, Sends: t.Sends, Line: m.line(t.Span.Start), Text: text, Name: t.Name, Chosen: t.Chosen,
	}
}

func (m *model) Values(s frontend.State) []frontend.Value {
	var values []frontend.Value
	for _, slot := range m.checked.Shown {
		values = append(values, m.value(s, slot))
	}
	for i, b := range m.checked.Buffers {
		values = append(values, frontend.Value{Name: m.buffers[i], Text: bufferText(s, b)})
	}
	return values
}

// nameBuffers keeps the names of values unique, though channels and variables may share one.
func (m *model) nameBuffers() {
	taken := map[string]bool{}
	for _, slot := range m.checked.Shown {
		if len(m.checked.Buffers) > 0 {
			taken[m.checked.SlotName(slot)] = true
		}
	}
	for _, b := range m.checked.Buffers {
		name := b.Name
		if taken[name] {
			name = "channel " + name
		}
		m.buffers = append(m.buffers, name)
	}
}

func (m *model) value(s frontend.State, slot int) frontend.Value {
	return frontend.Value{Name: m.checked.SlotName(slot), Text: m.checked.SlotText(slot, s.Get(slot))}
}

func bufferText(s frontend.State, b *check.Buffer) string {
	messages := make([]string, s.Get(b.Length))
	for i := range messages {
		var scalars []int32
		for _, field := range b.Fields {
			scalars = append(scalars, s.Get(field.Slots[i]))
		}
		messages[i] = check.MessageText(b.Types, scalars)
	}
	return "[" + strings.Join(messages, ", ") + "]"
}

func (m *model) Message(s frontend.State, label uint32) string {
	t := m.checked.Steps[label][0]
	if t.Buffer != nil && !t.Sends {
		return messageText(frontend.Unpack(m.System(), s), t.Buffer.Oldest())
	}
	return messageText(frontend.Unpack(m.System(), s), t.Items)
}

// messageText returns "" if the message has no items, or a run-time error.
func messageText(state ir.Values, items []check.Item) string {
	var types []*check.Type
	var scalars []int32
	for _, item := range items {
		types = append(types, item.Type)
		for _, x := range item.Parts {
			value, err := state.Eval(x)
			if err != nil {
				return ""
			}
			scalars = append(scalars, value)
		}
	}
	return check.MessageText(types, scalars)
}

// witness returns the [frontend.Predicate.Witness] of a condition.
func (m *model) witness(context check.Context, tree *syntax.Expr) func(frontend.State) (indexes, values []frontend.Value) {
	return func(s frontend.State) (indexes, values []frontend.Value) {
		evidence := context.Explain(tree, frontend.Unpack(m.System(), s))
		for _, slot := range evidence.Slots {
			isControl := func(p *check.Process) bool { return p.Control == slot }
			if i := slices.IndexFunc(m.checked.Buffers, func(b *check.Buffer) bool { return b.Length == slot }); i >= 0 {
				values = append(values, frontend.Value{Name: m.buffers[i], Text: bufferText(s, m.checked.Buffers[i])})
			} else if !m.System().Cells[slot].Variable.Hidden || slices.ContainsFunc(m.checked.Processes, isControl) {
				values = append(values, m.value(s, slot))
			}
		}
		return evidence.Indexes, values
	}
}

func (m *model) Blame(s frontend.State, site ir.Site) (frontend.Transition, []frontend.Value) {
	t := m.checked.Processes[site.Process].Transitions[site.Index]
	return m.transition(t), m.mentioned(s, t.Expressions()...)
}

func (m *model) Mentioned(s frontend.State, predicate *ir.Expr) []frontend.Value {
	return m.mentioned(s, predicate)
}

// mentioned returns the first few values that the expressions name, scalars before arrays.
func (m *model) mentioned(s frontend.State, parts ...*ir.Expr) []frontend.Value {
	var slots []int
	for _, op := range []ir.Op{ir.Load, ir.Elem} {
		for _, part := range parts {
			part.Walk(func(e *ir.Expr) {
				for _, slot := range e.Slots() {
					if e.Op == op && len(slots) < check.MaxMentioned && !m.System().Cells[slot].Variable.Hidden && !slices.Contains(slots, slot) {
						slots = append(slots, slot)
					}
				}
			})
		}
	}
	var values []frontend.Value
	for _, slot := range slots {
		values = append(values, m.value(s, slot))
	}
	return values
}

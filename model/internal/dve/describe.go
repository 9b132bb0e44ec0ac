package dve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/check"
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
		Channel: t.Channel, Sends: t.Sends, Line: m.line(t.Span.Start), Text: text, Name: t.Name,
	}
}

func (m *model) Values(s frontend.State) []frontend.Value {
	var values []frontend.Value
	for slot, cell := range m.System().Cells {
		if !cell.Variable.Hidden {
			values = append(values, m.value(s, slot))
		}
	}
	for i, b := range m.checked.Buffers {
		values = append(values, frontend.Value{Name: m.buffers[i], Text: bufferText(s, b)})
	}
	return values
}

// nameBuffers keeps the names of values unique, though channels and variables may share one.
func (m *model) nameBuffers() {
	taken := map[string]bool{}
	for slot, cell := range m.System().Cells {
		if !cell.Variable.Hidden && len(m.checked.Buffers) > 0 {
			taken[m.System().SlotName(slot)] = true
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
	return frontend.Value{Name: m.System().SlotName(slot), Text: strconv.Itoa(int(s.Get(slot)))}
}

func bufferText(s frontend.State, b *check.Buffer) string {
	messages := make([]string, s.Get(b.Length))
	for i := range messages {
		var items []string
		for _, field := range b.Fields {
			items = append(items, strconv.Itoa(int(s.Get(field.Slots[i]))))
		}
		if messages[i] = strings.Join(items, ", "); len(items) > 1 {
			messages[i] = "{" + messages[i] + "}"
		}
	}
	return "[" + strings.Join(messages, ", ") + "]"
}

func (m *model) Blame(s frontend.State, site ir.Site) (frontend.Transition, []frontend.Value) {
	t := m.checked.Processes[site.Process].Transitions[site.Index]
	parts := append([]*ir.Expr{t.Guard, t.Selector}, t.Items...)
	for _, effect := range t.Effects {
		parts = append(parts, effect.Target, effect.Value)
	}
	return m.transition(t), m.mentioned(s, parts...)
}

func (m *model) Mentioned(s frontend.State, predicate *ir.Expr) []frontend.Value {
	return m.mentioned(s, predicate)
}

// mentioned returns the first few values that the expressions name, scalars before arrays.
func (m *model) mentioned(s frontend.State, parts ...*ir.Expr) []frontend.Value {
	const maxValues = 12
	var slots []int
	for _, op := range []ir.Op{ir.Load, ir.Elem} {
		for _, part := range parts {
			part.Walk(func(e *ir.Expr) {
				for _, slot := range e.Slots() {
					if e.Op == op && len(slots) < maxValues && !m.System().Cells[slot].Variable.Hidden && !slices.Contains(slots, slot) {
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

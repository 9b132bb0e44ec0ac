package promela

// This file shows the values of a state.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// shownValues lists what a trace shows of a state.
type shownValues struct {
	all    []shownValue
	bySlot map[int]int // the index of the value that a slot is part of
	names  map[string]int
}

// A shownValue is a number or a buffer.
type shownValue struct {
	name   string
	owner  *lower.Process // nil for a global
	number *ir.Expr
	kind   *program.Type
	buffer *lower.Channel
}

func (m *model) listValues() *shownValues {
	list := &shownValues{bySlot: map[int]int{}, names: map[string]int{}}
	m.listVariables(list, nil, m.program.Globals)
	for _, p := range m.lowered.Processes {
		m.listVariables(list, p, p.Proctype.Locals)
	}
	for _, ch := range m.lowered.Channels {
		if ch.Capacity == 0 {
			continue
		}
		slots := []int{int(ch.Length.Value)}
		for _, v := range ch.Places {
			slots = append(slots, v.Slots...)
		}
		name := ch.Name
		if ch.Leaf.Written { // The variable is shown too.
			name = "channel " + name
		}
		list.add(shownValue{name: name, owner: ch.Owner, buffer: ch}, slots)
	}
	return list
}

func (m *model) listVariables(list *shownValues, p *lower.Process, vars []*program.Var) {
	for _, v := range vars {
		if v.Internal && (!m.program.Priorities || v != p.Proctype.Priority) {
			continue
		}
		elements := map[*program.Leaf]int{}
		for _, ref := range v.Refs() {
			leaf, number := ref.Leaf, m.lowered.Read(p, ref)
			if !leaf.Scratch && (leaf.Written || leaf.Field().Chan == nil) {
				name := p.Prefix() + v.Name.Text + leaf.Suffix(elements[leaf])
				list.add(shownValue{name: name, owner: p, number: number, kind: leaf.Field().Type}, number.Slots())
			}
			elements[leaf]++
		}
	}
}

// add numbers the later of values with one name, such as the local of an inline that is used twice.
func (list *shownValues) add(v shownValue, slots []int) {
	if list.names[v.name]++; list.names[v.name] > 1 {
		v.name += "'" + strconv.Itoa(list.names[v.name])
	}
	for _, slot := range slots {
		list.bySlot[slot] = len(list.all)
	}
	list.all = append(list.all, v)
}

func (m *model) Values(s frontend.State) []frontend.Value {
	return m.allValues(frontend.Unpack(m.System(), s))
}

func (m *model) allValues(values ir.Values) []frontend.Value {
	all := make([]frontend.Value, len(m.shown().all))
	for i := range all {
		all[i] = m.value(values, i)
	}
	return all
}

func (m *model) value(values ir.Values, index int) frontend.Value {
	switch v := &m.shown().all[index]; {
	case v.owner != nil && values[v.owner.Control] == 0:
		return frontend.Value{Name: v.name, Text: frontend.Absent}
	case v.buffer != nil:
		messages := make([]string, values[v.buffer.Length.Value])
		for i := range messages {
			messages[i] = m.messageText(values, v.buffer, i)
		}
		return frontend.Value{Name: v.name, Text: "[" + strings.Join(messages, ", ") + "]"}
	default:
		number, _ := values.Eval(v.number)
		return frontend.Value{Name: v.name, Text: m.numberText(number, v.kind)}
	}
}

func (m *model) messageText(values ir.Values, ch *lower.Channel, position int) string {
	fields := make([]string, len(ch.Fields))
	for i, t := range ch.Fields {
		fields[i] = m.numberText(values[ch.Places[i].Slots[position]], t)
	}
	return joinFields(fields)
}

// transferred returns the message that a step sends or receives, or "" if that is a run-time error.
func (m *model) transferred(step *lower.Step, values ir.Values) string {
	ch := m.channelOf(step.Move, values)
	if ch == nil {
		return ""
	}
	fields := make([]string, len(step.Fields))
	for i, field := range step.Fields {
		number, err := values.Eval(field)
		if err != nil {
			return ""
		}
		fields[i] = m.numberText(number, ch.Fields[i])
	}
	return joinFields(fields)
}

func joinFields(fields []string) string {
	if len(fields) == 1 {
		return fields[0]
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

// numberText names an mtype or a channel.
func (m *model) numberText(number int32, t *program.Type) string {
	if ch := m.channel(number); ch != nil && t.IsChan {
		return ch.Name
	}
	return symbol(number, t.Symbols)
}

func symbol(number int32, symbols []string) string {
	if number >= 1 && int(number) <= len(symbols) {
		return symbols[number-1]
	}
	return strconv.Itoa(int(number))
}

// channel returns the one with a number, or nil.
func (m *model) channel(number int32) *lower.Channel {
	if number < 1 || int(number) > len(m.lowered.Channels) {
		return nil
	}
	return m.lowered.Channels[number-1]
}

func (m *model) Mentioned(s frontend.State, predicate *ir.Expr) []frontend.Value {
	return m.mentioned(frontend.Unpack(m.System(), s), predicate)
}

// mentioned returns the first few values that expressions read in a state.
func (m *model) mentioned(values ir.Values, parts ...*ir.Expr) (mentioned []frontend.Value) {
	const maxValues = 12
	var seen []int
	for _, part := range parts {
		part.Walk(func(e *ir.Expr) {
			slot := -1
			switch e.Op {
			case ir.Load:
				slot = int(e.Value)
			case ir.Elem:
				if index, err := values.Eval(e.X); err == nil {
					slot = e.Array.Slots[index]
				}
			}
			if i, shown := m.shown().bySlot[slot]; shown && len(seen) < maxValues && !slices.Contains(seen, i) {
				seen, mentioned = append(seen, i), append(mentioned, m.value(values, i))
			}
		})
	}
	return mentioned
}

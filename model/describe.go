package model

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Process is a process of the system. Those of a template are named as in "Phil[0]".
type Process struct {
	Name   string
	States []string
	Line   int
}

// Processes returns the system's processes. The caller must not change them.
func (m *Model) Processes() []Process { return m.processes }

// Control returns the control state of a process, as an index into its States.
func (m *Model) Control(s explore.State, process int) int {
	return int(m.get(s, m.system.Processes[process].Control))
}

// A Transition is an edge between two control states of a process.
type Transition struct {
	Process  int // an index into [Model.Processes]
	Index    int // its position among the process's transitions in the source
	From, To string
	Channel  string // empty if it has no sync
	Line     int
	Text     string // its source on one line, cut short if it is very long
}

// Actions returns the number of labels. An action is one transition, or a pair
// that meets in a rendezvous.
func (m *Model) Actions() int { return len(m.system.Actions) }

// Action returns the transitions behind a label: one, or a sender and a receiver.
func (m *Model) Action(label uint32) []Transition {
	var parts []Transition
	for _, t := range m.system.Actions[label].Parts {
		parts = append(parts, m.transition(t))
	}
	return parts
}

// LabelName names an action, as in "P: idle -> busy, Q: ready -> done".
func (m *Model) LabelName(label uint32) string {
	var parts []string
	for _, t := range m.system.Actions[label].Parts {
		p := m.processes[t.Process]
		parts = append(parts, p.Name+": "+p.States[t.From]+" -> "+p.States[t.To])
	}
	return strings.Join(parts, ", ")
}

func (m *Model) transition(t *ir.Transition) Transition {
	states, text := m.processes[t.Process].States, m.excerpt(t.Span)
	if strings.HasPrefix(text, "->") {
		text = states[t.From] + " " + text
	}
	return Transition{t.Process, t.Index, states[t.From], states[t.To], t.Channel, m.line(t.Span.Start), text}
}

// A Value is the content of a variable, an array element or a buffer.
type Value struct {
	Name string // "turn", "flag[0]", "P->j", "queue"; "channel queue" if a variable has that name
	Text string // "-1"; for a buffer, oldest first, "[3, 4]" or "[{1, -5}]"
}

// Values returns all that s holds besides control states. The names and their
// order are the same for every state.
func (m *Model) Values(s explore.State) []Value {
	var values []Value
	for slot, cell := range m.system.Cells {
		if !cell.Variable.Hidden {
			values = append(values, m.value(s, slot))
		}
	}
	for i, b := range m.system.Buffers {
		values = append(values, Value{m.buffers[i], m.bufferText(s, b)})
	}
	return values
}

// nameBuffers keeps the names of values unique, though channels and variables may share one.
func (m *Model) nameBuffers() {
	taken := map[string]bool{}
	for slot, cell := range m.system.Cells {
		if !cell.Variable.Hidden && len(m.system.Buffers) > 0 {
			taken[m.slotName(slot)] = true
		}
	}
	for _, b := range m.system.Buffers {
		name := b.Name
		if taken[name] {
			name = "channel " + name
		}
		m.buffers = append(m.buffers, name)
	}
}

func (m *Model) get(s explore.State, slot int) int32 { return m.layout.Fields[slot].Get(s) }

func (m *Model) value(s explore.State, slot int) Value {
	return Value{m.slotName(slot), strconv.Itoa(int(m.get(s, slot)))}
}

func (m *Model) slotName(slot int) string {
	v := m.system.Cells[slot].Variable
	if v.IsArray {
		return fmt.Sprintf("%s[%d]", v.Name, slot-v.Slots[0])
	}
	return v.Name
}

func (m *Model) bufferText(s explore.State, b *ir.Buffer) string {
	messages := make([]string, m.get(s, b.Length))
	for i := range messages {
		var items []string
		for _, field := range b.Fields {
			items = append(items, strconv.Itoa(int(m.get(s, field.Slots[i]))))
		}
		if messages[i] = strings.Join(items, ", "); len(items) > 1 {
			messages[i] = "{" + messages[i] + "}"
		}
	}
	return "[" + strings.Join(messages, ", ") + "]"
}

// StateText spells out s on one line, as in "P.wait Q.idle turn=1".
func (m *Model) StateText(s explore.State) string {
	var parts []string
	for i, process := range m.processes {
		parts = append(parts, process.Name+"."+process.States[m.Control(s, i)])
	}
	for _, value := range m.Values(s) {
		parts = append(parts, value.Name+"="+value.Text)
	}
	return strings.Join(parts, " ")
}

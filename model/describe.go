package model

import (
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/frontend"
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
	return int(m.program.Get(s, m.front.System().Processes[process].Control))
}

// A Transition is an edge between two control states of a process.
type Transition struct {
	Process  int // an index into [Model.Processes]
	Index    int // its position among the process's transitions in the source
	From, To string
	Channel  string // empty if it has no sync
	Line     int
	Text     string // its source on one line, cut short if it is very long
	Sends    bool   // on Channel, rather than receives

	// Statement is set in a language of statements, such as Promela. Text then tells a
	// reader more than From and To, which are labels or made from line numbers.
	Statement bool
	File      string // the included file that Line is in; empty for the model's own
	Output    string // what it prints; only [Model.Moves] and [Model.FailedStep] fill it in

	Name    string // what the model calls it, if anything; several may share one
	Chosen  string // the values that its choose takes, as in "a = 1, k = Promise"
	Message string // what it sends or receives, as in "{Promise, 2}"; only [Model.Moves] fills it in
}

// Absent is the control state of a process that has not started or has ended, and the
// text of its local variables.
const Absent = frontend.Absent

// Actions returns the number of labels. An action is one transition, or a pair
// that meets in a rendezvous. In Promela, an atomic sequence that passes through
// several processes gets a further label, at or above this number, when it is first met.
func (m *Model) Actions() int { return m.front.System().Labels }

// Action returns the transitions behind a label: one, or a sender and a receiver.
func (m *Model) Action(label uint32) []Transition {
	first, _ := m.program.Decode(label)
	return exportTransitions(m.front.Transitions(first))
}

func exportTransitions(transitions []frontend.Transition) (exported []Transition) {
	for _, t := range transitions {
		exported = append(exported, Transition(t))
	}
	return exported
}

// LabelName names an action, as in "P: idle -> busy, Q: ready -> done".
func (m *Model) LabelName(label uint32) string {
	var parts []string
	for _, t := range m.Action(label) {
		if name := m.processes[t.Process].Name; t.Statement {
			parts = append(parts, name+": "+t.Text)
		} else {
			parts = append(parts, name+": "+t.From+" -> "+t.To)
		}
	}
	return strings.Join(parts, ", ")
}

// A Value is the content of a variable, an array element or a buffer.
type Value struct {
	Name string // "turn", "flag[0]", "P->j", "queue"; "channel queue" if a variable has that name
	Text string // "-1"; for a buffer, oldest first, "[3, 4]" or "[{1, -5}]"
}

// IsBuffer reports whether v is the content of a buffer.
func (v Value) IsBuffer() bool { return strings.HasPrefix(v.Text, "[") }

// Values returns all that s holds besides control states. The names and their
// order are the same for every state.
func (m *Model) Values(s explore.State) []Value { return exportValues(m.front.Values(m.view(s))) }

func exportValues(values []frontend.Value) []Value {
	if len(values) == 0 {
		return nil
	}
	exported := make([]Value, len(values))
	for i, v := range values {
		exported[i] = Value(v)
	}
	return exported
}

// StateText spells out s on one line, as in "P.wait Q.idle turn=1".
func (m *Model) StateText(s explore.State) string {
	var parts []string
	between := "."
	if m.Language() == Promela {
		between = "@"
	}
	for i, process := range m.processes {
		if state := process.States[m.Control(s, i)]; state != Absent {
			parts = append(parts, process.Name+between+state)
		}
	}
	for _, value := range m.Values(s) {
		if value.Text != Absent {
			parts = append(parts, value.Name+"="+value.Text)
		}
	}
	return strings.Join(parts, " ")
}

// A Wait says why a transition cannot fire.
type Wait struct {
	Transition Transition
	Reason     string
}

// Waits returns the transitions that leave the control state of a process and
// cannot fire in s. In a deadlock, a process with none has ended.
func (m *Model) Waits(s explore.State, process int) []Wait {
	var waits []Wait
	for _, w := range m.front.Waits(m.view(s), process) {
		waits = append(waits, Wait{Transition(w.Transition), w.Reason})
	}
	return waits
}

// A stateView shows a packed state to the front end.
type stateView struct {
	program *compile.Program
	state   explore.State
}

func (m *Model) view(s explore.State) frontend.State { return stateView{m.program, s} }

func (v stateView) Get(slot int) int32 { return v.program.Get(v.state, slot) }

func (v stateView) Holds(condition *ir.Expr) (holds, ok bool) {
	holds, fault := v.program.NewPredicate(condition).Holds(v.state)
	return holds, fault == nil
}

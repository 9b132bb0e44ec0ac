package verify

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A Trace is a counterexample: a run of a model that violates a property. The run
// takes Prefix once, and then Cycle forever. Cycle is empty if the last state is
// bad in itself.
type Trace struct {
	Property     Property `json:"property"`
	WeakFairness bool     `json:"weak_fairness,omitempty"` // the run had to be fair

	// These are for the caller to fill in: the [model.Options] that the model was loaded with.
	// An include folder that is not absolute is relative to the model's own folder.
	Defines     map[string]int    `json:"defines,omitempty"`
	Macros      map[string]string `json:"macros,omitempty"`
	IncludeDirs []string          `json:"include_dirs,omitempty"`
	Language    string            `json:"language,omitempty"`

	Processes []Value `json:"processes"` // each with its initial control state
	Initial   []Value `json:"initial"`   // the variables and buffers
	Prefix    []Step  `json:"prefix"`
	Cycle     []Step  `json:"cycle"`

	// Error is the run-time error in the last state, if that is what is wrong.
	Error string `json:"error,omitempty"`

	// Deadlock says, if the run ends in one, why each process cannot move.
	Deadlock []Blocked `json:"deadlock,omitempty"`

	// Starved lists the processes that are enabled all through the cycle but never
	// move, if the violation may depend on that. Weak fairness rules such a run out.
	Starved []string `json:"starved,omitempty"`

	// SettledAfter, if set, is a number of steps after which a temporal property is
	// violated however the run goes on.
	SettledAfter *int `json:"settled_after,omitempty"`
}

// A Step is one transition, or a rendezvous with the sender first. A step without
// moves is a deadlock that repeats.
type Step struct {
	Moves   []Move  `json:"moves"`
	Changes []Value `json:"changes"` // the variables that change, with their new values
}

// A Move is a transition of one process.
type Move struct {
	Process string `json:"process"`
	From    string `json:"from"`
	To      string `json:"to"`
	Channel string `json:"channel,omitempty"`
	Line    int    `json:"line"`
	Text    string `json:"text"` // the transition's source

	// Direction says what the move does on Channel. It is empty in older traces, but for a rendezvous.
	Direction Direction `json:"direction,omitempty"`
}

// A Direction is the way that a message goes.
type Direction string

// The directions.
const (
	Send    Direction = "send"
	Receive Direction = "receive"
)

// A Value is what a variable, buffer or process holds.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Blocked is a process in a deadlock. Without waits, it has ended.
type Blocked struct {
	Process string `json:"process"`
	State   string `json:"state"`
	Waits   []Wait `json:"waits"`
}

// A Wait is a transition that cannot fire, and why.
type Wait struct {
	Move
	Reason string `json:"reason"`
}

// Describe returns the steps of a path in m.
func Describe(m *model.Model, path []explore.Step) []Step {
	steps := make([]Step, len(path))
	var before []model.Value
	for i, step := range path {
		if i == 0 {
			before = m.Values(step.From)
		}
		after := m.Values(step.To)
		steps[i] = Step{Moves: []Move{}, Changes: []Value{}}
		if labels := post(m, step.From).Labels; step.Edge != product.Stutter {
			for _, t := range m.Action(labels[step.Edge]) {
				steps[i].Moves = append(steps[i].Moves, newMove(m, t))
			}
		}
		for j, v := range after {
			if v.Text != before[j].Text {
				steps[i].Changes = append(steps[i].Changes, Value{v.Name, v.Text})
			}
		}
		before = after
	}
	return steps
}

// Explain says why each process cannot move in a deadlock.
func Explain(m *model.Model, deadlock explore.State) []Blocked {
	var all []Blocked
	for i, process := range controls(m, deadlock) {
		blocked := Blocked{Process: process.Name, State: process.Value, Waits: []Wait{}}
		for _, wait := range m.Waits(deadlock, i) {
			blocked.Waits = append(blocked.Waits, Wait{newMove(m, wait.Transition), wait.Reason})
		}
		all = append(all, blocked)
	}
	return all
}

// post returns the edges of a state that is known to have no run-time error.
func post(m *model.Model, s explore.State) *explore.Edges {
	edges := &explore.Edges{}
	_ = m.Post(s, edges)
	return edges
}

func newMove(m *model.Model, t model.Transition) Move {
	move := Move{Process: m.Processes()[t.Process].Name, From: t.From, To: t.To, Channel: t.Channel, Line: t.Line, Text: t.Text}
	if t.Sends {
		move.Direction = Send
	} else if t.Channel != "" {
		move.Direction = Receive
	}
	return move
}

func controls(m *model.Model, s explore.State) []Value {
	values := make([]Value, len(m.Processes()))
	for i, p := range m.Processes() {
		values[i] = Value{p.Name, p.States[m.Control(s, i)]}
	}
	return values
}

func endOf(m *model.Model, path []explore.Step) explore.State {
	if len(path) == 0 {
		return m.Initial()
	}
	return path[len(path)-1].To
}

func newTrace(m *model.Model, p Property, prefix, cycle []explore.Step) *Trace {
	t := &Trace{Property: p, Processes: controls(m, m.Initial()), Initial: []Value{}, Prefix: Describe(m, prefix), Cycle: Describe(m, cycle)}
	for _, v := range m.Values(m.Initial()) {
		t.Initial = append(t.Initial, Value{v.Name, v.Text})
	}
	if len(cycle) > 0 && cycle[0].Edge == product.Stutter {
		t.Deadlock = Explain(m, cycle[0].From)
	}
	return t
}

// finiteTrace returns the trace of a path to a state that is bad in itself.
func (c *compiled) finiteTrace(m *model.Model, path []explore.Step) *Trace {
	t, last := newTrace(m, c.Property, path, nil), endOf(m, path)
	if err := c.failure(m, last); err != nil && !c.breaksInvariant(last) {
		t.Error = err.Error()
	} else if c.goal.deadlock {
		t.Deadlock = Explain(m, last)
	}
	return t
}

func (c *compiled) breaksInvariant(s explore.State) bool {
	if c.goal.invariant == nil {
		return false
	}
	holds, err := c.goal.invariant.Holds(s)
	return !holds && err == nil
}

// failure returns the run-time error that the model or the property has in s, if any.
func (c *compiled) failure(m *model.Model, s explore.State) error {
	err := m.Post(s, &explore.Edges{})
	if err == nil && c.goal.invariant != nil {
		_, err = c.goal.invariant.Holds(s)
	}
	if err == nil && c.letters != nil {
		_, _, err = c.letters.eval(s)
	}
	return err
}

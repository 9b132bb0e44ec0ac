package verify

import (
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A Trace is a counterexample: a run of a model that violates a property. The run
// takes Prefix once, and then Cycle forever. Cycle is empty if the last state is
// bad in itself. For a [Reachable] property that holds, it is instead the way to a state that was asked for.
type Trace struct {
	Property Property `json:"property"`

	// These say that the run had to be fair to every process, besides what the model declares.
	WeakFairness   bool `json:"weak_fairness,omitempty"`
	StrongFairness bool `json:"strong_fairness,omitempty"`

	// These are the [model.Options] that the model was loaded with. They are for the caller to
	// fill in, except that Language is set for every language but DVE.
	// An include folder that is not absolute is relative to the model's own folder.
	Defines     map[string]int    `json:"defines,omitempty"`
	Macros      map[string]string `json:"macros,omitempty"`
	IncludeDirs []string          `json:"include_dirs,omitempty"`
	Language    string            `json:"language,omitempty"`

	Processes []Value `json:"processes"` // those that exist at the start, each with its control state
	Initial   []Value `json:"initial"`   // the variables and buffers

	// Unused names those of Initial that never matter: no step reads or changes them, and neither
	// the property nor a wait at the end reads them.
	Unused []string `json:"unused,omitempty"`

	Prefix []Step `json:"prefix"`
	Cycle  []Step `json:"cycle"`

	// Witness says why an invariant or an assertion of DVE is false in the last state.
	Witness *Witness `json:"witness,omitempty"`

	// Error is the run-time error in the last state, if that is what is wrong.
	Error string `json:"error,omitempty"`

	// Failed is the step of a program that, after Prefix, has that error or fails an assertion.
	Failed *FailedStep `json:"failed,omitempty"`

	// Ended is set if the cycle is no deadlock, but a valid end state that repeats.
	Ended bool `json:"ended,omitempty"`

	// Optional has the steps that are left, none of which need be taken, if the run ends or stops for good.
	Optional []Move `json:"optional,omitempty"`

	// Deadlock says, if the run ends in one, why each process cannot move.
	Deadlock []Blocked `json:"deadlock,omitempty"`

	// Starved lists the processes that are enabled all through the cycle but never
	// move, if the violation may depend on that. Weak fairness rules such a run out.
	Starved []string `json:"starved,omitempty"`

	// Unfair explains each of those, and then the processes and named transitions that are enabled
	// only now and then in the cycle and never taken.
	Unfair []Starvation `json:"unfair,omitempty"`

	// Trap tells, for a [Possible] property, where the runs end up after Prefix. That leads to the
	// point of no return: its last state is the first from which the condition cannot be reached.
	Trap *Trap `json:"trap,omitempty"`

	// SettledAfter, if set, is a number of steps after which a temporal property is
	// violated however the run goes on.
	SettledAfter *int `json:"settled_after,omitempty"`
}

// A Starvation is a process, or its transitions with one name, that a cycle could take and never does.
type Starvation struct {
	Process    string `json:"process"`
	Transition string `json:"transition,omitempty"` // empty for the whole process

	// Fairness is the weakest kind that rules the run out: "weak" if it is enabled all through the
	// cycle, and else "strong".
	Fairness string `json:"fairness"`

	// For "strong", a step of the cycle that disables it, numbered as in the whole trace from 1,
	// and why it then waits.
	DisabledBy int   `json:"disabled_by,omitempty"`
	Wait       *Wait `json:"wait,omitempty"`
}

// A Trap is a terminal component: states that lead to one another, and to no other.
type Trap struct {
	States   int64 `json:"states"`
	Distance int   `json:"distance"` // the steps from the end of the prefix to it

	// Reduced says that those two are of a reduced model, in which some values never change.
	Reduced bool `json:"reduced,omitempty"`

	// Approximate says that the point of no return may lie earlier in the prefix, as when the
	// search was too large to find it.
	Approximate bool `json:"approximate,omitempty"`

	// Moving has the processes that go on moving, each with its control states there, as in "idle, busy".
	Moving []Value `json:"moving"`

	// Stuck has the processes that never move again, and why they wait in a sample of its states.
	Stuck []Blocked `json:"stuck"`

	// Values has those that the condition reads and that never change again.
	Values []Value `json:"values"`
}

// A Step is one transition, or a rendezvous with the sender first, or in Promela an atomic
// sequence of those. A step without moves repeats a state in which nothing has to move.
type Step struct {
	Moves []Move `json:"moves"`

	// Changes has the variables that change, with their new values. Those of a process
	// that exits become [model.Absent].
	Changes []Value `json:"changes"`

	// Started has the processes that the step creates, each with its control state.
	Started []Value `json:"started,omitempty"`
}

// Output returns all that the step prints.
func (s Step) Output() string {
	var text strings.Builder
	for _, move := range s.Moves {
		text.WriteString(move.Output)
	}
	return text.String()
}

// A FailedStep is a step as far as its last move, which fails. Its changes are those before that move.
type FailedStep struct {
	Step
	Assertion string  `json:"assertion,omitempty"` // the condition that is false; empty for a run-time error
	Values    []Value `json:"values"`              // the few that the last move reads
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

	// These are as in [model.Transition].
	Statement bool   `json:"statement,omitempty"`
	File      string `json:"file,omitempty"`
	Output    string `json:"output,omitempty"`
	Name      string `json:"name,omitempty"`
	Chosen    string `json:"chosen,omitempty"`
	Message   string `json:"message,omitempty"`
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

func endOf(m *model.Model, path []explore.Step) explore.State {
	if len(path) == 0 {
		return m.Initial()
	}
	return path[len(path)-1].To
}

func (c *compiled) newTrace(m *model.Model, prefix, cycle []explore.Step) *Trace {
	t := &Trace{Property: c.Property, Prefix: Describe(m, prefix), Cycle: Describe(m, cycle)}
	t.Processes, t.Initial = DescribeState(m, m.Initial())
	if m.Language() != model.DVE {
		t.Language = m.Language()
	}
	if len(cycle) > 0 && cycle[0].Edge == product.Stutter {
		t.stopAt(m, cycle[0].From)
	}
	t.Unused = c.unusedValues(m, prefix, cycle)
	return t
}

// stopAt describes a state in which no process has to move.
func (t *Trace) stopAt(m *model.Model, s explore.State) {
	if t.Ended = m.MayEnd(s); !t.Ended {
		t.Deadlock = Explain(m, s)
	}
	for _, label := range post(m, s).Labels {
		t.Optional = append(t.Optional, newMoves(m, m.Action(label))...)
	}
}

// finiteTrace returns the trace of a path to a state that is bad in itself.
func (c *compiled) finiteTrace(m *model.Model, path []explore.Step) *Trace {
	t, last := c.newTrace(m, path, nil), endOf(m, path)
	if c.Kind == Assertion { // It often guards the statement that has the error.
		if t.Failed = describeFailure(m, last, m.FailedAssertion(last)); t.Failed != nil {
			return t
		}
	}
	if err := c.failure(m, last); err != nil && (!c.breaksInvariant(last) || c.Kind == Possible || c.Kind == Assertion && m.Language() == model.Promela) {
		if t.Error = err.Error(); m.Post(last, &explore.Edges{}) != nil {
			t.Failed = DescribeFailure(m, last)
		}
	} else if c.goal.deadlock {
		t.stopAt(m, last)
	}
	c.addWitness(t, last)
	return t
}

// breaksInvariant reports whether s meets the goal of a predicate, and has no error in that.
func (c *compiled) breaksInvariant(s explore.State) bool {
	if c.goal.invariant == nil {
		return false
	}
	holds, err := c.goal.invariant.Holds(s)
	return holds == c.goal.sought && err == nil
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

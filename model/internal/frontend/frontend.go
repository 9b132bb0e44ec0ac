// Package frontend is what a modelling language must supply. A front end gives an
// [ir.System], and a [Model] that tells of that system in the modeller's own words. All else
// is shared: analysis, machine code, searches, MPI, traces and reports.
//
// Start with [Language]. Package dve is an example.
package frontend

import (
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Language reads models.
type Language struct {
	Name       string   // in lower case
	Extensions []string // of its files, in lower case, with the dot

	// Read parses and checks a model. The error is an [*explore.InputError].
	Read func(source *textio.Source, opts Options) (Model, error)
}

// Options are what a user can give beside a model's file.
type Options struct {
	Defines map[string]int    // new values of constants or macros
	Macros  map[string]string // new texts of macros

	// Include finds and reads the file that another names, in quotation marks or else in angle brackets.
	Include func(name string, from *textio.Source, quoted bool) (*textio.Source, error)
}

// A Model is a checked model. Its methods must be safe for concurrent use.
type Model interface {
	// System returns the same system on every call.
	System() *ir.System

	// Scope returns a new scope of the model's global names. If declared is set, it reads
	// a text exactly as it would inside the model's file.
	Scope(declared bool) Scope

	// The properties that the model declares, in the order of the source.
	Assertions() []Assertion
	Properties() []Property

	// Claim returns an error if the model has none.
	Claim() (*Claim, error)

	// MayEnd returns the condition under which a state in which no process has to move is no
	// deadlock, or nil if every such state is one.
	MayEnd() *ir.Expr

	// Fairness returns the assumptions that the model declares.
	Fairness() []Fairness

	// Transitions describes the step that gives its edges a label. A sender comes before its receiver.
	Transitions(label uint32) []Transition

	// Values describes all that a state holds besides control states. The names are
	// different, and they and their order are the same for every state.
	Values(s State) []Value

	// Waits explains each transition that leaves the control state of a process and is not enabled.
	Waits(s State, process int) []Wait

	// Blame returns the transition at the site of a run-time error, and the few values that explain the error.
	Blame(s State, site ir.Site) (Transition, []Value)

	// Mentioned returns the first few values that a predicate reads.
	Mentioned(s State, predicate *ir.Expr) []Value

	// Warnings returns those of the model's text, and those of the overflows seen so far.
	Warnings(overflows ir.Overflows) []textio.Warning
}

// A Messenger is a [Model] whose steps have one message at most.
type Messenger interface {
	// Message returns what the step with a label sends or receives when it is taken in s, or "".
	Message(s State, label uint32) string
}

// A State is a reachable state of a model's system.
type State interface {
	Get(slot int) int32

	// Holds evaluates a condition. Ok is false if that is a run-time error.
	Holds(condition *ir.Expr) (holds, ok bool)
}

// A Transition is the part that one process has in a step. Package model documents the fields.
type Transition struct {
	Process  int
	Index    int
	From, To string
	Channel  string
	Line     int
	Text     string
	Sends    bool

	Statement bool
	File      string
	Output    string

	Name, Chosen, Message string
}

// Fairness is an assumption about a process, or about all its transitions with one name.
type Fairness struct {
	Process    int
	Transition string // empty for the whole process
	Strong     bool
}

// A Value is the content of a variable or a buffer. Only a buffer's text starts with "[".
type Value struct{ Name, Text string }

// A Wait says why a transition is not enabled.
type Wait struct {
	Transition Transition
	Reason     string
}

// Unpack returns the value of each slot of a system in s. Temporaries are in no state, and are 0.
func Unpack(sys *ir.System, s State) ir.Values {
	values := make(ir.Values, len(sys.Cells))
	for slot := range values {
		if !sys.IsTemporary(slot) {
			values[slot] = s.Get(slot)
		}
	}
	return values
}

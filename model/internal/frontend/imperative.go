package frontend

import (
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An Imperative model is a program: its processes start and end, and one step may run many
// statements, of which its label tells only the first.
type Imperative interface {
	Model

	// Statements returns all that one edge runs. Others are the processes that move in it
	// besides those of the label.
	Statements(from, to State, label uint32, others []int) []Transition

	// Failure returns a step from s as far as its failed assertion, or nil if there is none.
	Failure(s State) *Failure

	// ErrorAt is like Failure, for the run-time error at a site.
	ErrorAt(s State, site ir.Site) *Failure

	// Unreached names the statements that no step has run so far.
	Unreached(overflows ir.Overflows) []textio.Warning
}

// A Failure is the start of a step. Its last statement fails.
type Failure struct {
	Statements []Transition
	Values     []Value // as from [Model.Values], just before that statement
	Mentioned  []Value // the few that it reads
	Cause      string  // of a failed assertion: the condition that is false
}

// Absent is the control state of a process that does not exist, and the text of its locals.
const Absent = "-"

// TableFull is the cause of the run-time error when a model starts a process that its system
// has no room for. It is no fault of the model's.
const TableFull = "the model starts more processes than Lasso foresaw (define " + TableSize + " as up to 255)"

// PidsUsedUp is the same where the table cannot be larger.
const PidsUsedUp = "all 255 pids are taken, some by processes that have finished and not yet exited"

// TableSize is the define that asks for room for at least so many processes.
const TableSize = "LASSO_PROCESSES"

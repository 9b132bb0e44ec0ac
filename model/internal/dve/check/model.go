package check

import (
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Model is a checked file: its system, and what the parts of that stand for in DVE.
type Model struct {
	System     ir.System
	Processes  []*Process      // as in System
	Buffers    []*Buffer       // of the buffered channels
	Steps      [][]*Transition // by label: one transition, or a sender and a receiver
	Stores     []Store         // by the number of their [ir.Watch]
	Assertions []Assertion
	Properties []Property
	Claim      *Claim
	MayEnd     *ir.Expr // nil if no process has final states
	Fairness   []frontend.Fairness
	Warnings   []textio.Warning

	globals   *scope
	templates map[string]*template
}

// A Span is a range of bytes in the source.
type Span struct{ Start, End int }

// A Process is a process or one instance of a template.
type Process struct {
	*ir.Process
	Offset      int
	Committed   []bool        // by control state
	Transitions []*Transition // by [ir.Site.Index]
}

// A Transition is an edge of a process, with one fixed channel. One whose channel has a
// variable index becomes a Transition for each channel that it may use.
type Transition struct {
	Site      ir.Site
	Name      string
	Optional  bool
	From, To  int
	Index     int // among the process's transitions in the source
	Span      Span
	Guard     *ir.Expr
	GuardSpan Span
	Selector  *ir.Expr // holds when a variable index picks this channel
	Channel   string
	Buffer    *Buffer // nil for a rendezvous
	Sends     bool
	Items     []*ir.Expr // the values sent, or the targets received into
	Effects   []Effect
}

// An Effect stores Value, already wrapped, in Target.
type Effect struct{ Target, Value *ir.Expr }

// A Buffer is the content of a buffered channel.
type Buffer struct {
	Name   string
	Length int         // the slot that counts the messages
	Fields []*ir.Array // one per item of a message; the oldest message is first
}

// Capacity returns the number of messages that b has room for.
func (b *Buffer) Capacity() int { return b.Fields[0].Len }

// A Store is a place in the source where a value may wrap to its type.
type Store struct {
	Offset int
	Name   string // of the variable or the channel
	Type   ir.Type
}

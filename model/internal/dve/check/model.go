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
	Shown      []int           // the slots of the variables, in the order of their elements and fields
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
	types     map[string]*Type
	channels  map[string]*channelArray
	defs      []*symbol
	localDefs map[string]bool // their names, in any process
	slotTypes []*Type         // of all but the temporaries
	slotNames map[int]string  // where the IR's would be wrong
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

// A Transition is an edge of a process, with fixed chosen values and one fixed channel. One whose
// channel has a variable index becomes a Transition for each channel that it may use.
type Transition struct {
	Site      ir.Site
	Name      string
	Chosen    string // as in "a = 1, k = Promise"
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
	Items     []Item
	Effects   []Effect
}

// A Buffer is the content of a buffered channel.
type Buffer struct {
	Name   string
	Length int         // the slot that counts the messages
	Types  []*Type     // of the items of a message
	Fields []*ir.Array // one per scalar of a message; the oldest message is first
}

// Capacity returns the number of messages that b has room for.
func (b *Buffer) Capacity() int { return b.Fields[0].Len }

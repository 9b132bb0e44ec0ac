package program

import (
	"reflect"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An Expr is an expression whose names are bound.
type Expr struct {
	Op      Op
	Arith   ir.Op
	Value   int32
	Symbol  string // the name of a Const from an mtype
	X, Y, Z *Expr
	Ref     *Ref
	Message *Message
	Remote  *Proctype
	Nodes   []*Node
}

// An Op says which fields of an [Expr] are set.
type Op uint8

// The operations. Those after Conditional are operands, whose values depend on the state, and
// those from Processes on depend on other processes.
const (
	Const       Op = iota // Value
	Binary                // X Arith Y
	Conditional           // X ? Y : Z

	Load        // Ref
	Len         // of the channel X
	Full        // likewise
	Poll        // Message
	Pid         // _pid
	NewPid      // the value of the statement's run
	Processes   // _nr_pr
	Last        // _last
	Timeout     // timeout
	NoProgress  // np_
	Enabled     // of the process with pid X
	Place       // pc_value, likewise
	Priority    // get_priority, likewise
	RemoteLabel // the Remote with pid X, or else the oldest, is at one of Nodes
	RemoteVar   // its Ref
)

// A Message is the channel and the fields of a send, a receive or a poll.
type Message struct {
	Channel *Expr
	Args    []Arg
	Doubled bool // a sorted send, or a receive of the first message that matches
	Keeps   bool // a receive that leaves the message in its channel
}

// An Arg is one field of a message. It has a Value to send or to match, or a Target to receive
// into, or neither.
type Arg struct {
	Value  *Expr
	Target *Ref
}

func number(value int32) *Expr { return &Expr{Value: value} }

func binary(op ir.Op, x, y *Expr) *Expr { return &Expr{Op: Binary, Arith: op, X: x, Y: y} }

// Fold translates e, given a translation of its operands. What is constant is folded.
func (e *Expr) Fold(operand func(*Expr) *ir.Expr) *ir.Expr {
	switch e.Op {
	case Const:
		return ir.Number(e.Value)
	case Conditional:
		return ir.Select(e.X.Fold(operand), e.Y.Fold(operand), e.Z.Fold(operand))
	case Binary:
		x, y := e.X.Fold(operand), e.Y.Fold(operand)
		if e.Arith == ir.Eq && y.Is(0) {
			return ir.Not(x)
		}
		return ir.Binary(e.Arith, x, y)
	}
	return operand(e)
}

// Unknown stands for an operand whose value is not known.
var Unknown = ir.Slot(0)

// Constant returns the value of e, if it is the same in every state.
func (e *Expr) Constant() (value int32, ok bool) {
	folded := e.Fold(func(*Expr) *ir.Expr { return Unknown })
	return folded.Value, folded.Op == ir.Const
}

// Walk calls visit on e and all below it.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	e.X.Walk(visit)
	e.Y.Walk(visit)
	e.Z.Walk(visit)
	e.Ref.walk(visit)
	e.Message.walk(visit)
}

func (r *Ref) walk(visit func(*Expr)) {
	if r != nil {
		for _, index := range r.Indexes {
			index.Walk(visit)
		}
	}
}

func (m *Message) walk(visit func(*Expr)) {
	if m != nil {
		m.Channel.Walk(visit)
		for _, arg := range m.Args {
			arg.Value.Walk(visit)
			arg.Target.walk(visit)
		}
	}
}

// negates reports whether e is plainly true exactly when other is false.
func (e *Expr) negates(other *Expr) bool {
	if e.Op != Binary || !e.Arith.IsComparison() {
		return false
	}
	return reflect.DeepEqual(other, binary(e.Arith.Negated(), e.X, e.Y)) ||
		e.Arith == ir.Eq && reflect.DeepEqual(e.Y, number(0)) && reflect.DeepEqual(e.X, other)
}

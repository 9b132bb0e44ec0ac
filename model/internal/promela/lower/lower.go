// Package lower translates a Promela program to the IR.
//
// Each process of the table becomes a process of the IR, whose control state 0 means that it
// does not exist. Each edge of its automaton gives one or more [Step]s: one for each channel that
// it may use, each partner in a rendezvous, and each pid that a run may get. An action is a
// step, and then as much of its atomic sequence as the process can run alone.
//
// Start with [New]. storage.go has the variables, expr.go the expressions, step.go and channel.go
// the steps, and action.go and body.go the actions.
package lower

import (
	"fmt"
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/table"
)

// A Model is a system, with what leads back from it to the program. Nothing changes it after [New].
type Model struct {
	System    ir.System
	Program   *program.Program
	Processes []*Process
	Channels  []*Channel // by number less one
	Steps     []*Step    // by label; nil for an action that moves no process
	Stores    []Store    // by the number of their watch; the statements' own watches come first

	// Slots that the model may need. Each is the constant 0 if it does not.
	Count   *ir.Expr // of the processes that exist
	Timeout *ir.Expr // 1 while a state without other steps is tried again
	last    *ir.Expr
	holder  *ir.Expr // tells which process goes on with its atomic sequence; 0 in every stored state
	monitor *ir.Expr // the state of the trace assertion

	table       *table.Table
	globals     storage
	byInstance  map[*table.Instance]*Process
	temporaries []*ir.Expr
	receivers   map[*Channel][]Move
	watches     map[*program.Stmt]int32
	implied     map[*program.Node]*program.Stmt // see [Model.findImplied]
	inLoop      map[*program.Node]bool
	size        int // so far, towards maxSize

	resumed   []resumption
	isResumed map[resumption]bool
	holders   int32
}

// A Process is an instance with its variables.
type Process struct {
	*table.Instance
	*ir.Process
	Index int
	Gates []Gate
	storage

	steps   map[*program.Node][]*Step
	options map[*program.Stmt][]*Step // without regard to the node
	open    map[*program.Stmt]bool    // see [Process.enter]
	holds   int32                     // the value of holder while it has control, if it ever needs one
}

// A Store is an assignment whose value may not fit its variable.
type Store struct {
	Stmt *program.Stmt
	Leaf *program.Leaf
}

// New translates a program that has the processes of a table.
func New(p *program.Program, t *table.Table) (_ *Model, err error) {
	defer program.Catch(&err)
	zero := ir.Number(0)
	m := &Model{
		Program: p, Timeout: zero, last: zero, holder: zero, monitor: zero, table: t, byInstance: map[*table.Instance]*Process{},
		watches: map[*program.Stmt]int32{}, inLoop: map[*program.Node]bool{}, isResumed: map[resumption]bool{},
	}
	m.System.Urgency, m.System.Watches = zero, len(p.Stmts)
	m.Stores = make([]Store, len(p.Stmts))
	m.Count = m.newSlot("_nr_pr", t.Pids, 0)
	if m.usesTimeout() {
		m.Timeout = m.newSlot("timeout", 1, 0)
	}
	if p.Last {
		m.last = m.newSlot("_last", t.Pids, 0)
	}
	if p.Trace != nil {
		m.monitor = m.newSlot("trace", len(p.Trace.Nodes), p.Trace.Start.State)
	}
	context{m, nil}.declare(p.Globals, t.FirstChannel)
	for _, in := range t.Instances {
		m.addProcess(in)
	}
	if p.Trace != nil {
		m.checkTrace()
	}
	m.findReceivers()
	m.initialise()
	m.addActions()
	return m, nil
}

// newSlot adds a slot for the values from 0 to most.
func (m *Model) newSlot(name string, most, initial int) *ir.Expr {
	return ir.Slot(m.System.NewVariable(name, ir.Type{Max: int32(most)}, []int32{int32(initial)}, ir.NoProcess).Slots[0])
}

func (m *Model) temporary(i int) *ir.Expr {
	for len(m.temporaries) <= i {
		m.temporaries = append(m.temporaries, m.System.NewTemporary("t"+strconv.Itoa(len(m.temporaries))))
	}
	return m.temporaries[i]
}

func (m *Model) usesTimeout() (uses bool) {
	visit := func(e *program.Expr) { uses = uses || e.Op == program.Timeout }
	for _, s := range m.Program.Stmts {
		s.Walk(visit)
	}
	for _, t := range m.Program.Proctypes {
		t.Provided.Walk(visit)
	}
	return uses
}

func (m *Model) addProcess(in *table.Instance) {
	t, name := in.Proctype, in.Proctype.Name.Text
	for _, other := range m.table.Instances {
		if other != in && other.Proctype == t {
			name = fmt.Sprintf("%s[%d]", t.Name.Text, in.Pid)
			break
		}
	}
	p := &Process{
		Instance: in, Index: len(m.Processes), Process: &ir.Process{Name: name, Line: t.Name.Line()},
		steps: map[*program.Node][]*Step{}, options: map[*program.Stmt][]*Step{}, open: map[*program.Stmt]bool{},
	}
	for _, other := range m.Processes {
		if other.Proctype == t {
			p.States = other.States
			break
		}
	}
	if p.States == nil {
		p.States = StateNames(t)
	}
	p.Control = m.System.NewVariable(name, ir.Type{Max: int32(len(t.Nodes))}, []int32{0}, p.Index).Slots[0]
	m.Processes, m.System.Processes, m.byInstance[in] = append(m.Processes, p), append(m.System.Processes, p.Process), p
	context{m, p}.declare(t.Locals, in.FirstChannel)
}

// StateNames returns the names of t's control states. A node is known by its label, or else by its line.
func StateNames(t *program.Proctype) []string {
	names, uses := []string{frontend.Absent}, map[string]int{}
	for _, n := range t.Nodes {
		name := n.Label
		if name == "" && n == t.End {
			name = "(end)"
		} else if name == "" {
			name = "L" + strconv.Itoa(n.At.Line())
		}
		if uses[name]++; uses[name] > 1 {
			name += "'" + strconv.Itoa(uses[name])
		}
		names = append(names, name)
	}
	return names
}

// at returns the condition that p is at a node.
func (p *Process) at(n *program.Node) *ir.Expr {
	if n.State == 0 {
		return ir.Number(0)
	}
	return p.In(n.State)
}

func (p *Process) exists() *ir.Expr { return ir.Not(p.In(0)) }

// Node returns where p is, or nil if it does not exist.
func (p *Process) Node(control int32) *program.Node {
	if control == 0 {
		return nil
	}
	return p.Proctype.Nodes[control-1]
}

// goTo returns the statement that moves p to a node, or for nil removes it.
func (p *Process) goTo(n *program.Node) ir.Stmt {
	state := 0
	if n != nil {
		state = n.State
	}
	return ir.Assign(ir.Slot(p.Control), ir.Number(int32(state)), ir.Site{Process: p.Index, Index: -1})
}

func equal(x *ir.Expr, value int32) *ir.Expr { return ir.Binary(ir.Eq, x, ir.Number(value)) }

func and(terms ...*ir.Expr) *ir.Expr { return ir.Join(ir.And, terms) }

func or(terms ...*ir.Expr) *ir.Expr { return ir.Join(ir.Or, terms) }

package lower

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// maxSize limits the translation, in nodes of expressions. Channels, partners and atomic
// sequences multiply, so a short text can make a large one.
const (
	maxSize  = 1 << 25
	stepSize = 32
)

func (m *Model) spend(s *program.Stmt, size int) {
	if m.size += size; m.size > maxSize {
		panic(s.At.Errorf("the model is too large: with all its processes and channels, its code has more than %d operations", maxSize))
	}
}

// spendOn counts an expression's nodes, as often as they are shared.
func (m *Model) spendOn(s *program.Stmt, e *ir.Expr) {
	for ; e != nil; e = e.Y {
		m.spend(s, 1)
		m.spendOn(s, e.X)
	}
}

// Fits reports whether an expression of a property is small enough to compile.
func Fits(e *ir.Expr) bool {
	left := maxSize / 8
	var count func(e *ir.Expr)
	count = func(e *ir.Expr) {
		for ; e != nil && left > 0; e = e.Y {
			left--
			count(e.X)
		}
	}
	count(e)
	return left > 0
}

func (m *Model) addActions() {
	for _, p := range m.Processes {
		provided, highest := m.schedulable(p)
		p.Gates = []Gate{{provided, "its provided clause is false"}, {highest, "a process with a higher priority can move"}}
		for _, n := range p.Proctype.Nodes {
			m.makeSteps(p, n)
		}
	}
	m.findImplied()
	for _, p := range m.Processes {
		for _, n := range p.Proctype.Nodes {
			if n.CanRest {
				m.addNode(p, n, false)
			}
		}
	}
	for done := 0; done != len(m.resumed); done++ { // The list grows.
		m.addNode(m.resumed[done].process, m.resumed[done].node, true)
	}
	if len(m.resumed) > 0 {
		// A process that cannot go on loses control, and the state is stored after all.
		m.System.Urgency = ir.Truth(m.holder)
		m.addFallback(true, nil, append(m.ClearScratch(m.Processes...), set(m.holder, 0)), 0)
	}
	if m.Timeout.Op == ir.Load {
		m.addFallback(false, []ir.Located{{Expr: equal(m.Timeout, 0)}}, []ir.Stmt{set(m.Timeout, 1)}, ir.Intermediate)
	}
	m.System.Labels = len(m.Steps)
}

// set returns an assignment to a slot that no process owns.
func set(slot *ir.Expr, value int32) ir.Stmt {
	return ir.Assign(slot, ir.Number(value), ir.Site{Process: ir.NoProcess, Index: -1})
}

func (m *Model) addFallback(urgent bool, guard []ir.Located, stmts []ir.Stmt, flags uint32) {
	exit := ir.Block{Stmts: stmts, Label: uint32(len(m.Steps)) | flags}
	m.Steps = append(m.Steps, nil)
	m.System.Actions = append(m.System.Actions, &ir.Action{Urgent: urgent, Fallback: true, Guard: guard, Body: []ir.Block{exit}})
}

// A resumption is a place inside an atomic sequence from which an urgent action goes on.
type resumption struct {
	process *Process
	node    *program.Node
}

// handOver returns the statement that lets p go on from a node in an urgent action.
func (m *Model) handOver(p *Process, n *program.Node) ir.Stmt {
	if m.holder.Op != ir.Load {
		m.holder = m.newSlot("atomic", len(m.Processes), 0)
	}
	if p.holds == 0 {
		m.holders++
		p.holds = m.holders
	}
	if r := (resumption{p, n}); !m.isResumed[r] {
		m.isResumed[r], m.resumed = true, append(m.resumed, r)
	}
	return set(m.holder, p.holds)
}

// addNode adds an action for each step of a node: in a stored state, or else while p has control.
func (m *Model) addNode(p *Process, n *program.Node, urgent bool) {
	for _, s := range p.steps[n] {
		a := &ir.Action{Moves: []ir.Move{{Process: p.Index, From: n.State}}, Urgent: urgent, Guard: s.Guard}
		// Where no bound on the processes is known, those that have yet to exit may be what has none.
		a.Safe = s.Kind == program.Exit && m.Program.ExitIsInvisible && !m.table.Complete
		b := newBuilder(m, s, uint32(len(m.Steps)))
		if s.Receiver != nil {
			a.Moves = append(a.Moves, ir.Move{Process: s.Receiver.Process.Index, From: s.Receiver.From.State})
		} else if s.Child != nil {
			a.Moves = append(a.Moves, ir.Move{Process: s.Child.Index})
		}
		var first []ir.Stmt
		if urgent {
			a.Guard = slices.Insert(slices.Clone(a.Guard), 0, ir.Located{Expr: equal(m.holder, p.holds), Site: p.site(s.Stmt)})
			first, b.dirty = []ir.Stmt{set(m.holder, 0)}, true
		} else if m.readsTimeout(s) {
			first = []ir.Stmt{set(m.Timeout, 0)}
		}
		a.Body = b.build(first)
		a.Transfer = s.transfer(a)
		m.Steps, m.System.Actions = append(m.Steps, s), append(m.System.Actions, a)
		m.spendOn(s.Stmt, s.Enabled())
	}
}

func (m *Model) readsTimeout(s *Step) (reads bool) {
	if m.Timeout.Op == ir.Load {
		m.spendOn(s.Stmt, s.Enabled())
		s.Enabled().Walk(func(e *ir.Expr) { reads = reads || e == m.Timeout })
	}
	return reads
}

// findImplied finds the statements that need no watch to tell whether they are reached, since
// they run whenever the one before them does.
func (m *Model) findImplied() {
	m.implied = map[*program.Node]*program.Stmt{}
	for _, t := range m.Program.Proctypes {
		joins := map[*program.Node]bool{t.Start: true}
		for _, n := range t.Nodes {
			for _, e := range n.Edges {
				if before := m.implied[e.To]; e.To == nil || e.To.CanRest || len(e.To.Edges) > 1 || before != nil && before != e.Stmt {
					joins[e.To] = true
				}
				m.implied[e.To] = e.Stmt
			}
		}
		for n := range joins {
			delete(m.implied, n)
		}
	}
}

// Reached returns, by index, whether some step has run each statement.
func (m *Model) Reached(overflows ir.Overflows) []bool {
	reached := make([]bool, len(m.Program.Stmts))
	follow := map[*program.Stmt][]*program.Stmt{}
	for n, before := range m.implied {
		follow[before] = append(follow[before], n.Edges[0].Stmt)
	}
	work := slices.DeleteFunc(slices.Clone(m.Program.Stmts), func(s *program.Stmt) bool { return overflows[s.Index].Load() == 0 })
	for ; len(work) > 0; work = work[1:] {
		if s := work[0]; !reached[s.Index] {
			reached[s.Index], work = true, append(work, follow[s]...)
		}
	}
	return reached
}

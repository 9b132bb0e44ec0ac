package lower

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// A Move is a process taking an edge.
type Move struct {
	Process *Process
	From    *program.Node
	*program.Edge
}

// A Step is one way to run a statement.
type Step struct {
	Move
	Receiver *Move      // in a rendezvous
	Child    *Process   // that a run starts
	Channel  *ir.Expr   // the number of the one that it uses, if any
	Fields   []*ir.Expr // of the message that it sends or receives, in the state before it
	buffer   *Channel   // that it adds a message to or removes one from, if any

	Guard   []ir.Located // it is enabled if these hold, and the receiver is at its node
	Check   *ir.Expr     // an assertion, which is tested first; nil if there is none
	Effects []ir.Stmt    // with those on the control state of all but the process and the receiver
}

// A Gate is a condition on all the steps of a process, with the reason to give when it is false.
type Gate struct {
	Holds  *ir.Expr
	Reason string
}

// Steps returns the steps that leave a node of p.
func (p *Process) Steps(n *program.Node) []*Step { return p.steps[n] }

// Next returns who has control after s, if anyone: a rendezvous takes it from the sender.
func (s *Step) Next() *Move {
	next := &s.Move
	if s.Receiver != nil {
		next = s.Receiver
	}
	if !next.Continues {
		return nil
	}
	return next
}

// Enabled returns the condition that s can be taken by a process at its node.
func (s *Step) Enabled() *ir.Expr {
	var terms []*ir.Expr
	if s.Receiver != nil {
		terms = append(terms, s.Receiver.Process.at(s.Receiver.From))
	}
	for _, condition := range s.Guard {
		terms = append(terms, condition.Expr)
	}
	return and(terms...)
}

// IsEnabled evaluates [Step.Enabled]. If that is a run-time error, it returns the site too.
func (s *Step) IsEnabled(values ir.Values) (_ bool, failed *ir.Site) {
	if r := s.Receiver; r != nil && values[r.Process.Control] != int32(r.From.State) {
		return false, nil
	}
	for i := range s.Guard {
		if holds, err := values.Eval(s.Guard[i].Expr); err != nil {
			return false, &s.Guard[i].Site
		} else if holds == 0 {
			return false, nil
		}
	}
	return true, nil
}

func (p *Process) site(s *program.Stmt) ir.Site { return ir.Site{Process: p.Index, Index: s.Index} }

// require adds a condition to the guard, and reports whether it can hold.
func (s *Step) require(condition *ir.Expr, site ir.Site) (possible bool) {
	for _, conjunct := range ir.Conjuncts(nil, condition) {
		s.Guard = append(slices.Clip(s.Guard), ir.Located{Expr: conjunct, Site: site})
	}
	return !condition.Is(0)
}

// makeSteps gives a node its steps: the options of each edge, where it need not yield.
func (m *Model) makeSteps(p *Process, n *program.Node) {
	var executable []*ir.Expr
	yields := slices.ContainsFunc(n.Edges, func(e *program.Edge) bool { return e.Escapes > 0 || e.Kind == program.Else || e.InDStep })
	for i, e := range n.Edges {
		var before []*ir.Expr
		for _, gate := range p.Gates {
			if !n.InDStep {
				before = append(before, gate.Holds)
			}
		}
		if yields && !n.InDStep { // Inside a d_step, the first step that is enabled is taken.
			before = append(before, ir.Not(or(executable[:e.Escapes]...)), ir.Not(or(executable[e.Rivals:i]...)))
			executable = append(executable, m.executable(p, e.Stmt))
		}
		for _, option := range m.options(p, e.Stmt) {
			s := *option
			s.Move, s.Guard = Move{p, n, e}, nil
			if s.Receiver != nil && e.InDStep {
				s.Receiver, s.Check, s.Effects = nil, nil, []ir.Stmt{fail("a rendezvous send inside a d_step", p.site(e.Stmt))}
			}
			if s.require(and(before...), p.site(e.Stmt)) {
				s.Guard = append(s.Guard, option.Guard...)
				p.steps[n] = append(p.steps[n], &s)
				m.spend(e.Stmt, stepSize)
			}
		}
	}
}

// executable returns the condition that a statement can be run, if it need not yield. As in
// Spin, the receive of a rendezvous is not executable by itself.
func (m *Model) executable(p *Process, s *program.Stmt) *ir.Expr {
	if !s.CanBlock() {
		return ir.Number(1)
	}
	var terms []*ir.Expr
	for _, option := range m.options(p, s) {
		terms = append(terms, option.Enabled())
	}
	return or(terms...)
}

// enter refuses a statement, or for nil a provided clause, whose meaning depends on itself.
// Its result must be called when that meaning is known.
func (p *Process) enter(s *program.Stmt) (leave func()) {
	if p.open[s] {
		panic(p.Proctype.Name.Errorf("whether %s is enabled depends, through enabled(), on itself", p.Name))
	}
	if s == nil && p.Gates != nil { // Properties come after this, from many goroutines.
		return func() {}
	}
	p.open[s] = true
	return func() { delete(p.open, s) }
}

// options returns the steps of a statement, without their moves.
func (m *Model) options(p *Process, s *program.Stmt) []*Step {
	if options, known := p.options[s]; known {
		return options
	}
	defer p.enter(s)()
	c := context{m, p}
	var options []*Step
	switch {
	case s.Kind == program.Send, s.Kind == program.Receive:
		options = c.transfers(s)
	case s.Run != nil:
		options = c.spawns(s)
	default:
		if step := (&Step{}); c.addStatement(step, s) {
			options = []*Step{step}
		}
	}
	for _, step := range options {
		if mover := p; m.Program.Last {
			if step.Receiver != nil {
				mover = step.Receiver.Process
			}
			step.Effects = append(slices.Clip(step.Effects), ir.Assign(m.last, ir.Number(int32(mover.Pid)), p.site(s)))
		}
	}
	p.options[s] = options
	return options
}

func fail(cause string, site ir.Site) ir.Stmt { return ir.Assert(ir.Number(0), cause, site) }

// addStatement adds to a step a statement that uses no channel, and reports whether it can be enabled.
func (c context) addStatement(step *Step, s *program.Stmt) (possible bool) {
	site := c.p.site(s)
	evaluate := func(e *program.Expr) { // for its run-time errors
		if value := c.expr(e); value.Fails() {
			step.Effects = append(step.Effects, ir.Assign(c.temporary(0), value, site))
		}
	}
	switch s.Kind {
	case program.Condition:
		return step.require(ir.Truth(c.expr(s.Cond)), site)
	case program.Assert:
		if holds := ir.Truth(c.expr(s.Cond)); !holds.Is(1) && s.Run == nil { // A run is never 0.
			step.Check = holds
		}
	case program.Print:
		for _, arg := range s.Args {
			evaluate(arg)
		}
	case program.Assign:
		for _, store := range s.Stores {
			if store.Target == nil {
				evaluate(store.Value)
			} else {
				step.Effects = append(step.Effects, c.store(store.Target, c.watch(s, store), site))
			}
		}
	case program.SetPriority:
		pid, priority := c.temporary(0), c.temporary(1)
		step.Effects = append(step.Effects, ir.Assign(pid, c.expr(s.Args[0]), site), ir.Assign(priority, c.expr(s.Args[1]), site))
		for _, p := range c.Processes {
			value := ir.Select(and(equal(pid, int32(p.Pid)), p.exists()), priority, c.priority(p))
			step.Effects = append(step.Effects, context{c.Model, p}.store(p.Proctype.Priority.Refs()[0], value, site))
		}
	case program.Exit:
		c.addExit(step, site)
	}
	return true
}

// watch returns the value of a store, and records it if it does not fit.
func (c context) watch(s *program.Stmt, store program.Store) *ir.Expr {
	value, t := c.expr(store.Value), store.Target.Leaf.Field().Type.Range
	if t == ir.Int32 || value.Op == ir.Const && t.Holds(value.Value) {
		return value
	}
	number, known := c.watches[s]
	if !known {
		number, c.Stores = int32(len(c.Stores)), append(c.Stores, Store{s, store.Target.Leaf})
		c.watches[s], c.System.Watches = number, len(c.Stores)
	}
	return ir.Watch(t, value, number)
}

// addExit lets the youngest process disappear, with its variables and channels.
func (c context) addExit(step *Step, site ir.Site) {
	step.require(equal(c.Count, int32(c.p.Pid+1)), site)
	step.Effects = append(step.Effects, ir.Assign(c.Count, ir.Number(int32(c.p.Pid)), site))
	for _, v := range c.p.Proctype.Locals {
		for _, leaf := range v.Leaves {
			if slots := c.p.slots[leaf]; slots != nil {
				step.Effects = clearAll(step.Effects, site, slots)
			}
		}
	}
	for _, ch := range c.p.channels {
		if ch.Capacity > 0 {
			step.Effects = append(clearAll(step.Effects, site, ch.Places...), ir.Assign(ch.Length, ir.Number(0), site))
		}
	}
}

// spawns returns a step for each pid that a run may get, and one that fails for any other.
func (c context) spawns(s *program.Stmt) (steps []*Step) {
	site := c.p.site(s)
	for _, in := range c.p.Children[s] {
		child := context{c.Model, c.byInstance[in]}
		step, t, childSite := &Step{Child: child.p}, in.Proctype, child.p.site(s)
		step.require(equal(c.Count, int32(in.Pid)), site)
		for _, store := range s.Run.Stores {
			if child.p.slots[store.Target.Leaf] != nil {
				step.Effects = append(step.Effects, child.store(store.Target, c.expr(store.Value), childSite))
			}
		}
		step.Effects = append(step.Effects, child.p.goTo(t.Start), ir.Assign(c.Count, ir.Number(int32(in.Pid+1)), site))
		step.Effects = child.initialValues(step.Effects, slices.DeleteFunc(slices.Clone(t.Locals), child.isParameter), childSite)
		c.addStatement(step, s)
		steps = append(steps, step)
	}
	other := &Step{Effects: []ir.Stmt{fail(frontend.TableFull, site)}}
	if c.table.Pids == program.MaxProcesses && !c.table.Complete {
		// Finished processes that have yet to exit are no fault of the model's.
		var finished []*ir.Expr
		for _, p := range c.Processes {
			finished = append(finished, p.at(p.Proctype.End))
		}
		tooMany := ir.Assert(or(finished...), fmt.Sprintf("too many processes: %d are running", program.MaxProcesses), site)
		other.Effects = []ir.Stmt{tooMany, fail(frontend.PidsUsedUp, site)}
	}
	for _, in := range c.p.Children[s] {
		other.require(ir.Not(equal(c.Count, int32(in.Pid))), site)
	}
	return append(steps, other)
}

package lower

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// Expr translates an expression of a process, or of a property if p is nil.
func (m *Model) Expr(p *Process, e *program.Expr) *ir.Expr { return context{m, p}.expr(e) }

func (c context) expr(e *program.Expr) *ir.Expr { return e.Fold(c.operand) }

func (c context) operand(e *program.Expr) *ir.Expr {
	switch e.Op {
	case program.Load:
		return c.load(c.p, e.Ref)
	case program.Len:
		return c.byChannel(e.X, 0, func(ch *Channel) *ir.Expr { return ch.Length })
	case program.Full:
		return c.byChannel(e.X, 0, func(ch *Channel) *ir.Expr { return equal(ch.Length, int32(max(ch.Capacity, 1))) })
	case program.Poll:
		return c.byChannel(e.Message.Channel, len(e.Message.Args), func(ch *Channel) *ir.Expr {
			if ch.Capacity == 0 {
				return ir.Fail(noBuffer)
			}
			return or(c.matches(e.Message, ch)...)
		})
	case program.Pid:
		return ir.Number(int32(c.p.Pid))
	case program.NewPid:
		return ir.Binary(ir.Sub, c.Count, ir.Number(1))
	case program.Processes:
		return c.Count
	case program.Last:
		return c.last
	case program.Timeout:
		return c.Timeout
	case program.NoProgress:
		return ir.Not(c.Marked(program.ProgressMark))
	case program.Enabled:
		return c.byPid(e, c.enabled)
	case program.Place:
		return c.byPid(e, func(p *Process) *ir.Expr { return ir.Slot(p.Control) })
	case program.Priority:
		return c.byPid(e, c.priority)
	case program.RemoteLabel:
		return c.byPid(e, func(p *Process) *ir.Expr { return p.atAny(e.Nodes) })
	}
	return c.byPid(e, func(p *Process) *ir.Expr { return c.load(p, e.Ref) })
}

// byPid returns a value of the process that e refers to, or 0 if that does not exist.
func (c context) byPid(e *program.Expr, value func(*Process) *ir.Expr) *ir.Expr {
	var pid *ir.Expr
	if e.X != nil {
		pid = c.expr(e.X)
	}
	result := ir.Number(0)
	for _, p := range slices.Backward(c.Processes) {
		meant := p.exists()
		if pid != nil {
			meant = and(equal(pid, int32(p.Pid)), meant)
		}
		if !meant.Is(0) && (e.Remote == nil || e.Remote == p.Proctype) {
			result = ir.Select(meant, value(p), result)
		}
	}
	return result
}

func (m *Model) priority(p *Process) *ir.Expr { return m.Read(p, p.Proctype.Priority.Refs()[0]) }

func (p *Process) atAny(nodes []*program.Node) *ir.Expr {
	var terms []*ir.Expr
	for _, n := range nodes {
		terms = append(terms, p.at(n))
	}
	return or(terms...)
}

func (p *Process) marked(mark program.Marks) *ir.Expr {
	return p.atAny(slices.DeleteFunc(slices.Clone(p.Proctype.Nodes), func(n *program.Node) bool { return n.Marks&mark == 0 }))
}

// Marked returns the condition that some process is at a label with a mark.
func (m *Model) Marked(mark program.Marks) *ir.Expr {
	var terms []*ir.Expr
	for _, p := range m.Processes {
		terms = append(terms, p.marked(mark))
	}
	return or(terms...)
}

// MayEnd returns the condition that every process has finished or is at an end label.
func (m *Model) MayEnd() *ir.Expr {
	var terms []*ir.Expr
	for _, p := range m.Processes {
		terms = append(terms, or(p.In(0), p.marked(program.EndMark)))
	}
	return and(terms...)
}

// Stuck returns the condition that a state has no step, even after a timeout.
func (m *Model) Stuck() *ir.Expr {
	var terms []*ir.Expr
	for _, p := range m.Processes {
		terms = append(terms, m.enabled(p))
	}
	if m.Timeout.Op == ir.Load {
		for _, enabled := range slices.Clone(terms) {
			terms = append(terms, substitute(enabled, m.Timeout, ir.Number(1)))
		}
	}
	return ir.Not(or(terms...))
}

// substitute returns e with a value in the place of a node.
func substitute(e, node, value *ir.Expr) *ir.Expr {
	if e == node {
		return value
	} else if e == nil || e.X == nil {
		return e
	}
	changed := *e
	changed.X, changed.Y = substitute(e.X, node, value), substitute(e.Y, node, value)
	return &changed
}

// enabled returns the condition that p has a statement to run, whatever its priority.
func (m *Model) enabled(p *Process) *ir.Expr {
	blocked := []*ir.Expr{p.In(0)} // Few nodes can block, so it is shorter to list those.
	for _, n := range p.Proctype.Nodes {
		if n.InDStep {
			continue
		}
		var edges []*ir.Expr
		for _, e := range n.Edges {
			edges = append(edges, m.executable(p, e.Stmt))
		}
		blocked = append(blocked, and(p.at(n), ir.Not(or(edges...))))
	}
	return and(ir.Not(or(blocked...)), m.provided(p))
}

func (m *Model) provided(p *Process) *ir.Expr {
	if p.Proctype.Provided == nil {
		return ir.Number(1)
	}
	defer p.enter(nil)()
	return ir.Truth(m.Expr(p, p.Proctype.Provided))
}

// schedulable returns the conditions under which p may move at all: its provided clause, and that
// no process with a higher priority can.
func (m *Model) schedulable(p *Process) (provided, highest *ir.Expr) {
	var terms []*ir.Expr
	for _, other := range m.Processes {
		if !m.Program.Priorities || other.Pid == p.Pid {
			continue
		}
		if higher := ir.Binary(ir.Gt, m.priority(other), m.priority(p)); !higher.Is(0) {
			terms = append(terms, and(higher, m.enabled(other)))
		}
	}
	return m.provided(p), ir.Not(or(terms...))
}

package table

// The analysis searches the states of an abstract model, which can do all that the real one can.
// A process is followed only while it may still use run. After that it is just a pid that is
// taken, until it exits at any time, and the globals that it writes are unknown for good.

import (
	"encoding/binary"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// maxWork bounds the search, in bytes of the states that it makes.
const maxWork = 1 << 24

type state struct {
	globals   []value
	processes []process // by pid
	holder    int       // the pid that is inside an atomic sequence, or nobody
}

const nobody = -1

type process struct {
	*Instance               // nil unless it is followed
	node      *program.Node // likewise
	locals    []value
	canEnd    bool
}

type explorer struct {
	*Table
	variables
	spawns map[*program.Node]bool // a run can be reached from it

	seen  map[string]bool
	stack []state
	work  int
}

// explore fills in a table until stop says so, and reports whether it finished within its work.
// It goes depth first, and youngest first, which soon shows a recursion without a bound.
func explore(t *Table, tracksValues bool, work int, stop func() bool) bool {
	x := &explorer{Table: t, spawns: findSpawns(t.program), seen: map[string]bool{}}
	x.variables = newVariables(t.program, x.spawns, tracksValues)
	s := state{globals: make([]value, x.sizes[nil]), holder: nobody}
	x.initialise(&s, nobody, t.program.Globals)
	for _, in := range slices.Clone(t.Instances) {
		x.start(&s, in, in.Arguments)
	}
	for x.add(s); len(x.stack) > 0 && x.work <= work && !stop(); x.expand(s) {
		s, x.stack = x.stack[len(x.stack)-1], x.stack[:len(x.stack)-1]
	}
	return len(x.stack) == 0
}

func findSpawns(p *program.Program) map[*program.Node]bool {
	spawns, before := map[*program.Node]bool{}, map[*program.Node][]*program.Node{}
	var work []*program.Node
	for _, t := range p.Proctypes {
		for _, n := range t.Nodes {
			for _, e := range n.Edges {
				if before[e.To] = append(before[e.To], n); e.Run != nil {
					work = append(work, n)
				}
			}
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if n := work[0]; !spawns[n] {
			spawns[n], work = true, append(work, before[n]...)
		}
	}
	return spawns
}

func (x *explorer) add(s state) {
	key := appendValues(binary.AppendVarint(nil, int64(s.holder)), s.globals)
	for _, p := range s.processes {
		switch {
		case p.node != nil:
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p.node.State)+1), uint64(slices.Index(x.program.Proctypes, p.Proctype)))
			key = appendValues(key, p.locals)
		case p.canEnd:
			key = append(key, 1)
		default:
			key = append(key, 0)
		}
	}
	const overhead = 256
	if x.work += overhead + len(key) + 32*len(s.processes); !x.seen[string(key)] {
		x.seen[string(key)], x.stack = true, append(x.stack, s)
	}
}

func appendValues(key []byte, values []value) []byte {
	for _, v := range values {
		key = binary.AppendVarint(key, int64(v))
	}
	return key
}

func (x *explorer) expand(s state) {
	if s.holder != nobody {
		if mayWait := x.move(s, s.holder); mayWait {
			s.holder = nobody
			x.add(s)
		}
		return
	}
	if !slices.ContainsFunc(s.processes, func(p process) bool { return p.node != nil }) {
		return
	}
	if youngest := len(s.processes) - 1; s.processes[youngest].node == nil && s.processes[youngest].canEnd {
		x.add(state{s.globals, s.processes[:youngest], nobody})
	}
	for pid, p := range s.processes {
		if p.node != nil {
			x.move(s, pid)
		}
	}
}

// move adds the states after each edge that a process may take, and reports whether it may have none.
func (x *explorer) move(s state, pid int) (mayWait bool) {
	n := s.processes[pid].node
	certain := make([]bool, len(n.Edges)) // the edge, or one that it yields to, is enabled
	var possible []*program.Edge
	for i, e := range n.Edges {
		enabled := value(1)
		if e.Kind == program.Condition {
			enabled = x.eval(&s, pid, e.Cond)
		} else if e.CanBlock() {
			enabled = unknown
		}
		certain[i] = enabled != 0 && enabled != unknown
		if enabled != 0 && !slices.Contains(certain[:e.Escapes], true) && !slices.Contains(certain[e.Rivals:i], true) {
			possible = append(possible, e)
		}
	}
	for _, towardsRun := range []bool{false, true} { // The last is searched first.
		for _, e := range possible {
			if towardsRun == (e.Run != nil || x.spawns[e.To]) {
				x.take(s, pid, e)
			}
		}
	}
	constrained := x.program.Priorities || s.processes[pid].Proctype.Provided != nil
	return n.CanBlock && (constrained || !slices.Contains(certain, true))
}

func (x *explorer) take(s state, pid int, e *program.Edge) {
	s.globals, s.processes = slices.Clone(s.globals), slices.Clone(s.processes)
	s.processes[pid].locals = slices.Clone(s.processes[pid].locals)
	// A counter that is compared with an unknown bound would otherwise take all its values.
	if c := e.Cond; e.Kind == program.Condition && c.Op == program.Binary && c.Arith.IsComparison() && c.X.Op == program.Load && x.eval(&s, pid, c.Y) == unknown {
		x.assign(&s, pid, c.X.Ref, unknown)
	}
	if e.Run != nil {
		arguments := map[*program.Leaf]int32{}
		for _, store := range e.Run.Stores {
			if v, leaf := x.eval(&s, pid, store.Value), store.Target.Leaf; v != unknown && leaf.Size == 1 {
				arguments[leaf] = leaf.Field().Type.Range.Truncate(int32(v))
			}
		}
		child := x.spawn(s.processes[pid].Instance, e.Stmt, len(s.processes), arguments)
		if child == nil {
			return
		}
		x.start(&s, child, arguments)
	}
	for _, store := range e.Stores {
		x.assign(&s, pid, store.Target, x.eval(&s, pid, store.Value))
	}
	for target := range e.Targets {
		if e.Kind == program.Receive {
			x.assign(&s, pid, target, unknown)
		}
	}
	x.arrive(&s, pid, e.To)
	if s.holder = nobody; e.Continues && s.processes[pid].node != nil {
		if e.Kind == program.Send { // A rendezvous takes control away.
			x.add(s)
		}
		s.holder = pid
	}
	x.add(s)
}

// start adds a process as the youngest.
func (x *explorer) start(s *state, in *Instance, arguments map[*program.Leaf]int32) {
	t := in.Proctype
	s.processes = append(s.processes, process{Instance: in, locals: make([]value, x.sizes[t]), canEnd: canEnd(t)})
	for _, v := range t.Locals {
		if x.initialise(s, in.Pid, []*program.Var{v}); v != t.Priority && !slices.Contains(t.Params, v) {
			continue
		}
		for _, ref := range v.Refs() {
			if argument, known := arguments[ref.Leaf]; known {
				x.assign(s, in.Pid, ref, value(argument))
			} else {
				x.assign(s, in.Pid, ref, unknown)
			}
		}
	}
	x.arrive(s, in.Pid, t.Start)
}

func (x *explorer) arrive(s *state, pid int, n *program.Node) {
	p := &s.processes[pid]
	if p.node = n; x.spawns[n] {
		return
	}
	for _, leaf := range x.writes[p.Proctype] {
		for i := range leaf.Size {
			s.globals[x.offsets[leaf]+i] = volatile
		}
	}
	*p = process{canEnd: p.canEnd}
}

package reduce

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// resetDead gives each owned slot its initial value on entering a control state in which it
// is dead: on every way from there, its process writes it before reading it.
func (r *Result) resetDead(observations []*ir.Expr) {
	sys := r.System
	parts := splitObservations(sys, observations)
	flows := make([]*flow, len(sys.Processes))
	for p, slots := range r.findOwners(parts) {
		flows[p] = &flow{Result: r, process: p, slots: slots, nodes: make([]node, len(sys.Processes[p].States)), arrays: map[*ir.Array]slotSet{}}
	}
	for _, w := range parts {
		if w.at.Process != ir.NoProcess {
			f := flows[w.at.Process]
			f.nodes[w.at.From].live |= f.reads(w.Expr)
		}
	}
	for _, a := range sys.Actions {
		for _, move := range a.Moves {
			if f := flows[move.Process]; len(f.slots) > 0 {
				f.addAction(a, move.From)
			}
		}
	}
	for p, f := range flows {
		f.solve()
		f.addResets()
		live := make([]slotSet, len(sys.Processes[p].States))
		for state := range live {
			live[state] = f.nodes[state].live
		}
		r.live = append(r.live, live)
	}
}

// A flow is the control-flow graph of one process, for the liveness of its own slots.
type flow struct {
	*Result
	process int
	slots   []int
	nodes   []node // its control states, and then the blocks of the actions that move it
	exits   []exit
	arrays  map[*ir.Array]slotSet // remembers [flow.set] for each
}

type node struct {
	live  slotSet // on entry; before solve, only what the node itself reads
	kills slotSet // what it is certain to write
	preds []int
}

// An exit leads from one control state to another that is known.
type exit struct {
	block    *ir.Block
	from, to int
	written  slotSet // by any block of its action
}

// set returns the process's own among the slots that a Load or an Elem may stand for.
func (f *flow) set(e *ir.Expr) (set slotSet) {
	if known, ok := f.arrays[e.Array]; ok && e.Op == ir.Elem {
		return known
	}
	for _, slot := range e.Slots() {
		if owner := f.owners[slot]; owner.process == f.process {
			set |= owner.bit
		}
	}
	if e.Op == ir.Elem {
		f.arrays[e.Array] = set
	}
	return set
}

func (f *flow) reads(e *ir.Expr) (set slotSet) {
	e.Walk(func(e *ir.Expr) { set |= f.set(e) })
	return set
}

func (f *flow) addAction(a *ir.Action, from int) {
	for _, condition := range a.Guard {
		f.nodes[from].live |= f.reads(condition.Expr)
	}
	var written slotSet
	for stmt := range a.Assignments {
		written |= f.set(stmt.Target.Expr)
	}
	first := len(f.nodes)
	for i := range a.Body {
		f.nodes = append(f.nodes, f.summarise(&a.Body[i]))
	}
	link := func(from, to int) { f.nodes[to].preds = append(f.nodes[to].preds, from) }
	link(from, first)
	for i, to := range a.ValuesAfter(f.System.Processes[f.process].Control, from) {
		b, n := &a.Body[i], &f.nodes[first+i]
		for _, succ := range b.Succs {
			link(first+i, first+succ)
		}
		switch {
		case b.Kind != ir.Exit, b.Label&ir.Failure != 0, to == ir.Unreached:
		case to == ir.Varies:
			n.live |= ^n.kills
		default:
			link(first+i, to)
			f.exits = append(f.exits, exit{b, from, to, written})
		}
	}
}

func (f *flow) summarise(b *ir.Block) node {
	n := node{live: f.reads(b.Cond.Expr)}
	for _, stmt := range slices.Backward(b.Stmts) {
		if target := stmt.Target; !stmt.IsAssertion() && target.Op == ir.Load {
			n.kills |= f.set(target.Expr)
			n.live &^= f.set(target.Expr)
		} else if !stmt.IsAssertion() {
			n.live |= f.reads(target.X)
		}
		n.live |= f.reads(stmt.Value.Expr)
	}
	return n
}

// solve carries liveness backwards until nothing changes.
func (f *flow) solve() {
	work := make([]int, 0, len(f.nodes))
	for i := range slices.Backward(f.nodes) {
		work = append(work, i)
	}
	for ; len(work) > 0; work = work[1:] {
		n := f.nodes[work[0]]
		for _, i := range n.preds {
			if pred := &f.nodes[i]; n.live&^pred.kills&^pred.live != 0 {
				pred.live, work = pred.live|n.live&^pred.kills, append(work, i)
			}
		}
	}
}

// addResets leaves out a slot that has its initial value already: since it was dead before and is
// not written, or since the exit itself resets it.
func (f *flow) addResets() {
	site := ir.Site{Process: f.process, Index: -1}
	for _, e := range f.exits {
		stale := f.nodes[e.from].live | e.written
		for _, stmt := range e.block.Stmts {
			if target := stmt.Target; !stmt.IsAssertion() {
				if stale |= f.set(target.Expr); target.Op == ir.Load && stmt.Value.Is(f.System.Cells[target.Value].Initial) {
					stale &^= f.set(target.Expr)
				}
			}
		}
		e.block.Stmts = slices.Clip(e.block.Stmts) // The original shares them.
		for i, slot := range f.slots {
			if stale&^f.nodes[e.to].live&(1<<i) != 0 {
				e.block.Stmts = append(e.block.Stmts, ir.Assign(ir.Slot(slot), ir.Number(f.System.Cells[slot].Initial), site))
				f.Reset = true
			}
		}
	}
}

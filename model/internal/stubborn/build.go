package stubborn

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A Goal says what the reduced system must keep, besides its deadlocks, failures and run-time errors.
type Goal struct {
	// Observations are conditions. Every combination of values that they can take is still reached.
	Observations []*ir.Expr

	// Runs also keeps, for each run, one on which they change in the same order. That is what a
	// formula without X needs.
	Runs bool
}

type builder struct {
	sys    *ir.System
	layout *layout.Layout
	index  *depend.Index
	atomic *sequences
	needer *needer

	conflicts []*need // by action, for those that start a step
}

// New returns the sets of a system, or nil if it is too large or none could ever leave out an edge.
func New(sys *ir.System, l *layout.Layout, bounds depend.Bounds, goal Goal) *Sets {
	b := &builder{sys: sys, layout: l, atomic: findSequences(sys), conflicts: make([]*need, len(sys.Actions))}
	if b.atomic == nil || len(sys.Processes) < 2 {
		return nil
	}
	if b.index = depend.New(sys, bounds, b.atomic.holder); b.index == nil {
		return nil
	}
	b.needer = newNeeder(b)
	for i, a := range sys.Actions {
		if b.atomic.starts(a) {
			b.conflicts[i] = b.conflictsOf(i)
		}
	}
	t := &Sets{words: l.Words}
	if t.labels, t.Exhaustive = b.roles(goal); !slices.ContainsFunc(t.labels, func(r role) bool { return r.key != 0 }) {
		return nil
	}
	for p, states := range b.controlStates() {
		group := &t.groups[b.position(p)]
		*group = append(*group, process{l.Fields[sys.Processes[p].Control], states})
	}
	return t
}

// position returns the bit of a process in a [mask].
func (b *builder) position(process int) uint {
	return uint(process * 64 / max(len(b.sys.Processes), 64))
}

func (b *builder) movers(a *ir.Action) (processes mask) {
	for _, move := range a.Moves {
		processes |= 1 << b.position(move.Process)
	}
	return processes
}

// conflictsOf returns what an enabled action needs: its other movers, and whoever may interfere.
func (b *builder) conflictsOf(action int) *need {
	a, conflicts := b.sys.Actions[action], b.index.Conflicts(action)
	for part := range b.atomic.parts[action].All() {
		conflicts.Unite(b.index.Conflicts(int(part)))
	}
	n := *b.needer.block(conflicts, a.Moves...)
	n.always |= b.movers(a)
	return &n
}

// controlStates returns those of each process.
func (b *builder) controlStates() [][]controlState {
	states := make([][]controlState, len(b.sys.Processes))
	for p, process := range b.sys.Processes {
		states[p] = slices.Repeat([]controlState{{need: &need{}}}, len(process.States))
	}
	movedBy := map[ir.Move]bitset.Set{} // in the middle of a step
	partners := map[pair]*partner{}
	for i, a := range b.sys.Actions {
		for _, move := range a.Moves {
			switch at := &states[move.Process][move.From]; {
			case b.atomic.continues(a):
				if movedBy[move] == nil {
					movedBy[move] = b.index.None()
				}
				movedBy[move].Add(uint32(i))
			case a.Urgent:
				at.need = &need{always: b.needer.everyone}
			case !a.Fallback: // A fallback stays disabled as long as a key edge is enabled.
				b.addAction(at, partners, i, move)
			}
		}
	}
	for move, actions := range movedBy {
		states[move.Process][move.From].need = b.needer.block(actions, move)
	}
	return states
}

// A pair is a process in a control state, and its partner or [ir.NoProcess].
type pair struct {
	ir.Move
	partner int
}

// addAction adds an action to the control state that one of its moves leaves.
func (b *builder) addAction(at *controlState, partners map[pair]*partner, index int, own ir.Move) {
	a, other := b.sys.Actions[index], ir.Move{Process: ir.NoProcess}
	if i := slices.IndexFunc(a.Moves, func(move ir.Move) bool { return move != own }); i >= 0 {
		other = a.Moves[i]
	}
	q := partners[pair{own, other.Process}]
	if q == nil {
		if q = (&partner{starts: make([]int32, 2)}); other.Process != ir.NoProcess {
			p := b.sys.Processes[other.Process]
			q = &partner{bit: 1 << b.position(other.Process), control: b.layout.Fields[p.Control], starts: make([]int32, len(p.States)+1)}
		}
		partners[pair{own, other.Process}], at.partners = q, append(at.partners, q)
	}
	q.actions = slices.Insert(q.actions, int(q.starts[other.From+1]), action{b.reasons(a, own), b.conflicts[index]})
	for state := other.From + 1; state < len(q.starts); state++ {
		q.starts[state]++
	}
}

package stubborn

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/portable"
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

// roles returns the role of each label, and whether the cycle condition is in force.
func (b *builder) roles(goal Goal) (_ []role, exhaustive bool) {
	// To make an urgent action due disables all others. Fallbacks and urgent actions are
	// barred only so that no reduction is tried where they fire.
	barred, visible := b.index.Changers(b.sys.Urgency), b.index.None()
	for _, e := range goal.Observations {
		visible.Unite(b.index.Changers(e))
	}
	keys, urges := b.index.None(), barred.Count() > 0
	if b.atomic.holder == depend.NoSlot { // Otherwise they conflict with the steps that the urgent actions continue.
		barred.Unite(b.index.Readying())
	}
	for i, a := range b.sys.Actions {
		if !b.atomic.starts(a) || a.Urgent {
			barred.Add(uint32(i))
		} else if b.conflicts[i].always != b.needer.everyone {
			keys.Add(uint32(i))
		}
	}
	keys.Subtract(barred).Subtract(b.atomic.withStarters(visible))
	// A deadlock of all processes needs no cycle condition. What a few can do alone does, and that
	// includes stopping the others for good by making an urgent action due.
	exhaustive = goal.Runs || visible.Count() > 0 || urges || slices.ContainsFunc(b.sys.Actions, (*ir.Action).MayFail)
	if exhaustive {
		keys.Subtract(b.sticky(keys))
	}
	roles, seen := make([]role, b.sys.Labels), make([]bool, b.sys.Labels)
	for i, a := range b.sys.Actions {
		r := role{movers: b.movers(a)}
		if keys.Has(uint32(i)) {
			r.key = r.movers
		} else if goal.Runs || barred.Has(uint32(i)) {
			r.barred = r.movers
		}
		for label := range a.Labels {
			if plain := label &^ ir.Flags; label&ir.Failure == 0 {
				if seen[plain] && roles[plain] != r {
					roles[plain] = role{movers: ^mask(0), barred: ^mask(0)} // The label does not tell its action.
				} else {
					roles[plain], seen[plain] = r, true
				}
			}
		}
	}
	return roles, exhaustive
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

// reasons returns a reason for each condition of an action but the control state of one mover.
func (b *builder) reasons(a *ir.Action, own ir.Move) (reasons []reason) {
	var earlier []*ir.Expr
	for _, move := range a.Moves {
		if at := b.sys.Processes[move.Process].In(move.From); move != own {
			reasons, earlier = append(reasons, b.reason(ir.Not(at), b.needer.keepFrom(move))), append(earlier, at)
		}
	}
	// Up to the last condition that may fail, any change may make the action fail instead.
	failing, pending := b.index.None(), b.index.None()
	for _, condition := range a.Guard {
		if pending.Unite(b.index.Changers(condition.Expr)); condition.Fails() {
			failing.Unite(pending)
		}
		fails, enablers := ir.Not(condition.Expr), b.index.Enablers(condition.Expr).Unite(failing)
		if condition.Partial() {
			fails = ir.Binary(ir.And, ir.Join(ir.And, earlier), fails)
		}
		reasons = append(reasons, b.reason(fails, b.needer.block(enablers, own)))
		if t := a.Transfer; t != nil && !t.Sends && readsOldest(condition.Expr, t) {
			// A send does not change the oldest message, if there is one.
			enablers.Unite(b.index.Writers(t.Length)).Subtract(b.index.None().Unite(b.index.Transfers(t, true)).Subtract(b.changersBeside(a, t)))
			reasons = append(reasons, b.reason(ir.Binary(ir.And, ir.Truth(ir.Slot(t.Length)), fails), b.needer.block(enablers, own)))
		}
		earlier = append(earlier, condition.Expr)
	}
	return reasons
}

func readsOldest(e *ir.Expr, t *ir.Transfer) (reads bool) {
	e.Walk(func(e *ir.Expr) { reads = reads || e.Op == ir.Load && int(e.Value) != t.Length && t.Has(int(e.Value)) })
	return reads
}

// changersBeside returns the writers of what an action's guard reads outside a buffer.
func (b *builder) changersBeside(a *ir.Action, t *ir.Transfer) bitset.Set {
	writers := b.index.None()
	for _, slot := range b.sys.Access(a).Tests {
		if !t.Has(slot) {
			writers.Unite(b.index.Writers(slot))
		}
	}
	return writers
}

// maxTabled is the width of the widest field whose tests are looked up.
const maxTabled = 10

func (b *builder) reason(holds *ir.Expr, n *need) reason {
	if t, ok := depend.TestOf(holds); ok && b.layout.Fields[t.Slot].Width <= maxTabled {
		return reason{test: newMembership(b.layout.Fields[t.Slot], t.Holds), need: n}
	}
	return reason{holds: portable.NewCondition(holds, b.layout), need: n}
}

func newMembership(f layout.Field, has func(value int32) bool) membership {
	m := membership{f.Word, f.Shift, f.Mask(), bitset.New(1 << f.Width)}
	for code := range uint32(1) << f.Width {
		if value, ok := f.Value(code); ok && has(value) {
			m.codes.Add(code)
		}
	}
	return m
}

// Package ranges bounds the values that each slot takes in reachable states,
// and simplifies a system with what it finds.
//
// It is an abstract interpretation over intervals. A slot that only one process
// writes is owned by it and has an interval for each of that process's control
// states; any other slot has one interval for all states.
package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const (
	shared = -1 // the owner of a slot that has none

	maxOwned = 128     // slots that one process tracks per control state
	maxTable = 1 << 16 // its intervals over all control states
	maxWork  = 1 << 22 // steps after which a growing interval jumps to its type's limits
)

// A cell is an interval that grows until the analysis is stable.
type cell struct {
	Interval
	changes int
}

type process struct {
	owned   []int
	at      [][]cell // by control state, then as owned; nil if the state is not reached
	leaving [][]*ir.Action
}

// An Analysis holds bounds for every reachable state. They cover the values
// that slots hold between the assignments of one action too.
type Analysis struct {
	sys       *ir.System
	env       env // between actions, the hull of each slot
	hull      []cell
	owner     []int
	processes []process
	readers   map[*ir.Variable][]*ir.Action
	widener   widener

	sets   map[*ir.Variable]*valueSet
	copies map[*ir.Variable][]flow // by the variable that they read

	queue   []*ir.Action
	queued  []bool
	stored  []binding // scratch: what the current action assigned
	sent    []Interval
	after   []Interval
	scratch []valueSet
}

// Analyse runs the analysis to a fixed point.
func Analyse(sys *ir.System) *Analysis {
	a := &Analysis{sys: sys, queued: make([]bool, len(sys.Actions)), widener: newWidener(sys)}
	a.sets, a.copies = map[*ir.Variable]*valueSet{}, map[*ir.Variable][]flow{}
	for _, c := range sys.Cells {
		a.env.slots = append(a.env.slots, only(int64(c.Initial)))
		a.hull = append(a.hull, cell{Interval: only(int64(c.Initial))})
	}
	a.findOwners()
	a.findReaders()
	for i, p := range sys.Processes {
		a.reach(i, int(sys.Cells[p.Control].Initial), a.ownedNow(nil, i))
	}
	for len(a.queue) > 0 {
		action := a.queue[0]
		a.queue, a.queued[action.Label] = a.queue[1:], false
		a.run(action)
	}
	return a
}

// Bounds returns the interval of each slot.
func (a *Analysis) Bounds() []Interval { return a.env.slots }

// Hull returns an interval that holds every slot of v.
func (a *Analysis) Hull(v *ir.Variable) Interval {
	hull := nothing
	for _, slot := range v.Slots {
		hull = hull.join(a.hull[slot].Interval)
	}
	return hull
}

func (a *Analysis) findOwners() {
	const unwritten = -2
	a.owner = slices.Repeat([]int{unwritten}, len(a.sys.Cells))
	for _, action := range a.sys.Actions {
		for _, assign := range action.Assigns {
			for _, slot := range assign.Target.Slots() {
				if a.owner[slot] == unwritten {
					a.owner[slot] = assign.Origin.Process
				} else if a.owner[slot] != assign.Origin.Process {
					a.owner[slot] = shared
				}
			}
		}
	}
	a.processes = make([]process, len(a.sys.Processes))
	for i, p := range a.sys.Processes {
		a.processes[i] = process{[]int{p.Control}, make([][]cell, len(p.States)), make([][]*ir.Action, len(p.States))}
	}
	for slot, owner := range a.owner {
		a.owner[slot] = shared
		if owner >= 0 && a.adopt(owner, slot) {
			a.owner[slot] = owner
		}
	}
}

// adopt lets a process track a slot per control state, if that stays cheap.
func (a *Analysis) adopt(owner, slot int) bool {
	p := &a.processes[owner]
	if slot == p.owned[0] {
		return true
	}
	if a.sys.Cells[slot].Variable.Len > maxOwned/2 || len(p.owned) >= maxOwned || len(p.owned)*len(p.at) > maxTable {
		return false
	}
	p.owned = append(p.owned, slot)
	return true
}

// findReaders notes which actions must run again when a bound grows.
func (a *Analysis) findReaders() {
	a.readers = map[*ir.Variable][]*ir.Action{}
	for _, action := range a.sys.Actions {
		for _, t := range action.Parts {
			leaving := &a.processes[t.Process].leaving[t.From]
			*leaving = append(*leaving, action)
		}
		first, last := action.Parts[0].Process, action.Parts[len(action.Parts)-1].Process
		action.Walk(func(e *ir.Expr) {
			for _, slot := range e.Slots() {
				if a.owner[slot] == first || a.owner[slot] == last {
					continue
				}
				v := a.sys.Cells[slot].Variable
				if list := a.readers[v]; len(list) == 0 || list[len(list)-1] != action {
					a.readers[v] = append(list, action)
				}
			}
		})
	}
}

func (a *Analysis) enqueue(actions []*ir.Action) {
	for _, action := range actions {
		if !a.queued[action.Label] {
			a.queue, a.queued[action.Label] = append(a.queue, action), true
		}
	}
}

// enter narrows the env to the control states that action leaves, and reports
// whether they are reached.
func (a *Analysis) enter(action *ir.Action) bool {
	for _, t := range action.Parts {
		p := &a.processes[t.Process]
		if p.at[t.From] == nil {
			return false
		}
		for i, slot := range p.owned {
			a.env.set(slot, p.at[t.From][i].Interval)
		}
		a.env.work += len(p.owned)
	}
	return true
}

// run applies an action to the current bounds and grows them by its outcome.
func (a *Analysis) run(action *ir.Action) {
	a.stored, a.after = a.stored[:0], a.after[:0]
	completes := a.enter(action) && a.execute(action)
	for _, t := range action.Parts {
		a.after = a.ownedNow(a.after, t.Process)
	}
	a.env.undo(0)
	for _, b := range a.stored {
		a.grow(b.slot, b.value)
	}
	if !completes {
		return
	}
	after := a.after
	for _, t := range action.Parts {
		a.reach(t.Process, t.To, after)
		after = after[len(a.processes[t.Process].owned):]
	}
}

func (a *Analysis) execute(action *ir.Action) bool {
	for _, c := range action.Guard {
		if !a.env.assume(c.Expr) {
			return false
		}
	}
	a.sent = a.sent[:0]
	for _, assign := range action.Assigns {
		if assign.Sent {
			mark := len(a.env.trail)
			a.sent = append(a.sent, a.env.eval(assign.Value))
			a.env.undo(mark) // an earlier store happens even if this value fails
		}
	}
	for i, assign := range action.Assigns {
		var value Interval
		if assign.Sent {
			value = a.sent[i]
		} else {
			value = a.env.eval(assign.Value)
		}
		mark := len(a.env.trail)
		if !a.env.store(assign.Target, value) {
			return false
		}
		for _, b := range a.env.trail[mark:] {
			a.stored = append(a.stored, binding{b.slot, a.env.slots[b.slot]})
		}
	}
	return true
}

func (a *Analysis) ownedNow(list []Interval, process int) []Interval {
	for _, slot := range a.processes[process].owned {
		list = append(list, a.env.slots[slot])
	}
	return list
}

// grow adds value to the hull of a slot.
func (a *Analysis) grow(slot int, value Interval) {
	hull := &a.hull[slot]
	if value.within(hull.Interval) {
		return
	}
	if a.owner[slot] == shared {
		a.widen(hull, slot, value)
	} else {
		hull.Interval = hull.join(value) // it is widened per control state
	}
	a.env.slots[slot] = hull.Interval
	a.enqueue(a.readers[a.sys.Cells[slot].Variable])
}

// reach records that a process can be in a state with these values in its own slots.
func (a *Analysis) reach(process, state int, values []Interval) {
	p := &a.processes[process]
	changed := p.at[state] == nil
	if changed {
		p.at[state] = make([]cell, len(p.owned))
		for i := range p.owned {
			p.at[state][i].Interval = values[i]
		}
	}
	for i, slot := range p.owned {
		if a.widen(&p.at[state][i], slot, values[i]) {
			a.grow(slot, p.at[state][i].Interval)
			changed = true
		}
	}
	if changed {
		a.enqueue(p.leaving[state])
	}
}

// widen makes c hold value, and reports whether it had to grow.
func (a *Analysis) widen(c *cell, slot int, value Interval) bool {
	if value.within(c.Interval) {
		return false
	}
	c.changes++
	limits := ofType(a.sys.Cells[slot].Type)
	if a.env.work > maxWork {
		c.Interval = limits
	} else {
		c.Interval = a.widener.widen(c.Interval, value, c.changes).meet(limits)
	}
	return true
}

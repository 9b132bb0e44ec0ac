// Package depend tells which actions of a system can interfere with one another, and which can
// change the truth of a condition. Each answer is a new set of indexes into the system's actions,
// and may have too many. That one action disables others by making an urgent one due, or enables
// a fallback, is for its users to see to.
//
// Start with [Index.Conflicts]. footprint.go finds what one action reads and writes.
package depend

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Bounds returns a range that holds every value of an expression; it is empty if that always fails.
type Bounds func(*ir.Expr) ir.Type

// NoSlot stands for a slot where there is none.
const NoSlot = -1

// maxSize bounds the uses of slots times the words of a set of actions, and with that the time and memory.
const maxSize = 1 << 26

// An Index has the users of each slot. It is not safe for concurrent use.
type Index struct {
	sys     *ir.System
	bounds  Bounds
	ignored int
	size    int // uses of slots

	footprints []*footprint // by action
	users      []users      // by slot
	moving     []bitset.Set // by process
	transfers  map[end]bitset.Set

	falsifiers, exclusions map[Test]bitset.Set // what the methods of these names have returned
}

type users struct {
	readers, writers bitset.Set
	writes           []actionWrite
	needing, given   map[Test]bitset.Set
}

type actionWrite struct {
	action int
	write
}

// An end is the sending or the receiving end of a buffer.
type end struct {
	length int
	sends  bool
}

// New indexes a system, leaving out the uses of one slot, or of [NoSlot]. It returns nil if the
// system is too large.
func New(sys *ir.System, bounds Bounds, ignored int) *Index {
	x := &Index{
		sys: sys, bounds: bounds, ignored: ignored, size: len(sys.Actions), users: make([]users, len(sys.Cells)), moving: make([]bitset.Set, len(sys.Processes)),
		transfers: map[end]bitset.Set{}, falsifiers: map[Test]bitset.Set{}, exclusions: map[Test]bitset.Set{},
	}
	for i, a := range sys.Actions {
		if x.footprints = append(x.footprints, x.footprintOf(a)); x.tooLarge() {
			return nil
		}
		x.add(i, a)
	}
	x.size = finished
	return x
}

// finished is the size of an index that is built: what a later question reads is never too much.
const finished = -1 << 62

func (x *Index) tooLarge() bool { return x.size > maxSize/max(bitset.Words(len(x.sys.Actions)), 1) }

func (x *Index) add(i int, a *ir.Action) {
	with := func(set bitset.Set) bitset.Set {
		if set == nil {
			set = x.None()
		}
		set.Add(uint32(i))
		return set
	}
	addTest := func(sets *map[Test]bitset.Set, t Test) {
		if *sets == nil {
			*sets = map[Test]bitset.Set{}
		}
		(*sets)[t] = with((*sets)[t])
	}
	f := x.footprints[i]
	for _, slot := range f.reads {
		x.users[slot].readers = with(x.users[slot].readers)
	}
	for _, t := range f.needs {
		addTest(&x.users[t.Slot].needing, t)
	}
	for _, w := range f.writes {
		u := &x.users[w.slot]
		u.writers, u.writes = with(u.writers), append(u.writes, actionWrite{i, w})
	}
	for _, move := range a.Moves {
		x.moving[move.Process] = with(x.moving[move.Process])
	}
	if a.Urgent || a.Fallback {
		return
	}
	for _, t := range f.given {
		addTest(&x.users[t.Slot].given, t)
	}
	if t := a.Transfer; t != nil {
		x.transfers[end{t.Length, t.Sends}] = with(x.transfers[end{t.Length, t.Sends}])
	}
}

// None returns an empty set of actions.
func (x *Index) None() bitset.Set { return bitset.New(len(x.sys.Actions)) }

// Moving returns the actions that move a process. The caller must not change the set, which may be nil.
func (x *Index) Moving(process int) bitset.Set { return x.moving[process] }

// Conflicts returns the actions that interfere with one that is enabled. Any other, where it is
// enabled too, neither disables it nor is disabled by it, and has the same effects and run-time
// errors before it as after it.
func (x *Index) Conflicts(action int) bitset.Set {
	a, f := x.sys.Actions[action], x.footprints[action]
	isOrdinary := !a.Urgent && !a.Fallback
	conflicts, inBuffer := x.None(), x.None()
	setOf := func(slot int) bitset.Set {
		if isOrdinary && a.Transfer != nil && a.Transfer.Has(slot) {
			return inBuffer
		}
		return conflicts
	}
	for _, slot := range f.reads {
		setOf(slot).Unite(x.users[slot].writers)
	}
	for _, t := range f.needs {
		setOf(t.Slot).Unite(x.falsifiersOf(t))
	}
	for _, w := range f.writes {
		u := &x.users[w.slot]
		set := setOf(w.slot).Unite(u.readers).Unite(u.writers)
		for t, needing := range u.needing {
			if w.falsifies(t) {
				set.Unite(needing)
			}
		}
	}
	if t := a.Transfer; t != nil {
		conflicts.Unite(inBuffer.Subtract(x.Transfers(t, !t.Sends)))
	}
	if isOrdinary {
		for _, t := range f.given {
			conflicts.Subtract(x.exclusionsOf(t))
		}
	}
	return conflicts
}

// Readying returns the actions that may take a process to a control state that an urgent action
// leaves. Another process may make that action due, and what then happens depends on whether the
// first is there yet.
func (x *Index) Readying() bitset.Set {
	awaited, readying := map[ir.Move]bool{}, x.None()
	for _, a := range x.sys.Actions {
		for _, move := range a.Moves {
			awaited[move] = awaited[move] || a.Urgent
		}
	}
	for i, a := range x.sys.Actions {
		for _, move := range a.Moves {
			if slices.ContainsFunc(x.sys.Targets(a, move), func(to int) bool { return awaited[ir.Move{Process: move.Process, From: to}] }) {
				readying.Add(uint32(i))
			}
		}
	}
	return readying
}

// Transfers returns the ordinary actions that promise to send to, or else to receive from, the
// buffer of t. The caller must not change the set, which may be nil.
func (x *Index) Transfers(t *ir.Transfer, sends bool) bitset.Set {
	return x.transfers[end{t.Length, sends}]
}

// Changers returns the actions that may change the value of some expression, or whether it fails.
func (x *Index) Changers(exprs ...*ir.Expr) bitset.Set {
	var f footprint
	for _, e := range exprs {
		x.addValue(&f, e)
	}
	return x.disturbing(&f)
}

// Enablers returns the actions that may turn a condition true.
func (x *Index) Enablers(e *ir.Expr) bitset.Set {
	var f footprint
	x.addCondition(&f, ir.Not(e), !e.Fails())
	return x.disturbing(&f)
}

// Writers returns the actions that may assign a slot. The caller must not change the set, which may be nil.
func (x *Index) Writers(slot int) bitset.Set { return x.users[slot].writers }

func (x *Index) disturbing(f *footprint) bitset.Set {
	set := x.None()
	for _, slot := range f.reads {
		set.Unite(x.users[slot].writers)
	}
	for _, t := range f.needs {
		set.Unite(x.falsifiersOf(t))
	}
	return set
}

func (x *Index) falsifiersOf(t Test) bitset.Set {
	if x.falsifiers[t] == nil {
		x.falsifiers[t] = x.None()
		for _, w := range x.users[t.Slot].writes {
			if w.falsifies(t) {
				x.falsifiers[t].Add(uint32(w.action))
			}
		}
	}
	return x.falsifiers[t]
}

// exclusionsOf returns the ordinary actions that are disabled wherever t holds.
func (x *Index) exclusionsOf(t Test) bitset.Set {
	if x.exclusions[t] == nil {
		x.exclusions[t] = x.None()
		for other, given := range x.users[t.Slot].given {
			if t.excludes(other, x.sys.Cells[t.Slot].Type) {
				x.exclusions[t].Unite(given)
			}
		}
	}
	return x.exclusions[t]
}

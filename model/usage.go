package model

// This file finds the values that make no difference to one run, so that a trace can leave them out.

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Usage gathers what a run reads and changes. Where it is unsure, it counts a value as used.
// It is plumbing between Lasso's packages; most programs do not need it.
type Usage struct {
	model   *Model
	system  *ir.System
	byLabel map[uint32][]*ir.Action
	used    []bool // by slot
	fuel    int    // what is left for the current step; once it is negative, everything counts as used
}

// usageFuel bounds the work for one step, whose atomic sequence may branch and loop.
const usageFuel = 1 << 18

// Usage returns what the steps of a path use, and what conditions read in each of its states.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Usage(path []explore.Step, conditions ...*Predicate) *Usage {
	u := &Usage{model: m, system: m.front.System(), byLabel: map[uint32][]*ir.Action{}}
	u.used = make([]bool, len(u.system.Cells))
	for _, a := range u.system.Actions {
		for label := range a.Labels {
			if label &^= ir.Flags; !slices.Contains(u.byLabel[label], a) {
				u.byLabel[label] = append(u.byLabel[label], a)
			}
		}
	}
	values, edges := u.system.Initial(), explore.Edges{}
	for i := 0; u.fuel >= 0; i++ {
		for _, p := range conditions {
			u.read(values, p.written.Holds)
		}
		if i == len(path) {
			break
		}
		if edges.Reset(); path[i].Edge >= 0 && m.Post(path[i].From, &edges) == nil {
			first, _ := m.program.Decode(edges.Labels[path[i].Edge])
			if u.fuel = usageFuel; !slices.ContainsFunc(u.byLabel[first], func(a *ir.Action) bool { return u.enabled(values, a) }) {
				u.take(values, u.system.Actions) // A fallback comes first.
			}
			u.take(values, u.byLabel[first])
		}
		after := u.unpack(path[i].To)
		for slot := range after {
			u.used[slot] = u.used[slot] || after[slot] != values[slot]
		}
		values = after
	}
	return u
}

// AddWaits adds what the guards of the processes read where they are in s.
func (u *Usage) AddWaits(s explore.State) { u.readWaits(u.unpack(s)) }

// AddGuards adds all that any guard may read, for waits in a state that is not known.
func (u *Usage) AddGuards() {
	for _, a := range u.system.Actions {
		for _, slot := range u.system.Access(a).Tests {
			u.used[slot] = true
		}
	}
}

// AddSteps adds the waits of s and what all its steps use, for a state in which one of them fails.
func (u *Usage) AddSteps(s explore.State) {
	if values := u.unpack(s); u.fuel >= 0 {
		u.fuel = usageFuel
		u.readWaits(values)
		u.take(values, u.system.Actions)
	}
}

// Unused returns the names of the initial values, as in [Model.Values], that nothing has used.
func (u *Usage) Unused() (names []string) {
	if u.fuel < 0 {
		return nil
	}
	// Only the front end knows which slots make a value, so this alters slots and sees which texts change.
	initial, ifUsed, ifUnused := u.model.Values(u.model.Initial()), u.altered(true), u.altered(false)
	for i, v := range initial {
		if ifUsed[i] == v && ifUnused[i] != v {
			names = append(names, v.Name)
		}
	}
	return names
}

// altered describes the initial state with another value in each used slot, or in each unused one.
func (u *Usage) altered(used bool) []Value {
	values := u.system.Initial()
	for slot, cell := range u.system.Cells {
		switch {
		case u.used[slot] != used:
		case cell.Initial < cell.Type.Max:
			values[slot]++
		default:
			values[slot] = cell.Type.Min
		}
	}
	for _, p := range u.system.Processes { // These decide which values exist.
		values[p.Control] = u.system.Cells[p.Control].Initial
	}
	return exportValues(u.model.front.Values(unpackedView(values)))
}

// An unpackedView shows the front end a state that need not be reachable, and so cannot be packed.
type unpackedView ir.Values

func (v unpackedView) Get(slot int) int32 { return v[slot] }

func (v unpackedView) Holds(condition *ir.Expr) (holds, ok bool) {
	value, err := ir.Values(v).Eval(condition)
	return value != 0, err == nil
}

func (u *Usage) unpack(s explore.State) ir.Values {
	values := make(ir.Values, len(u.used))
	for slot := range values {
		if !u.system.IsTemporary(slot) {
			values[slot] = u.model.program.Get(s, slot)
		}
	}
	return values
}

package model

// This file finds the values that make no difference to one run, so that a trace can leave them out.

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/frontend"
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
		after := m.unpack(path[i].To)
		for slot := range after {
			u.used[slot] = u.used[slot] || after[slot] != values[slot]
		}
		values = after
	}
	return u
}

// AddWaits adds what the guards of the processes read where they are in s.
func (u *Usage) AddWaits(s explore.State) { u.readWaits(u.model.unpack(s)) }

// AddSteps adds the waits of s and what all its steps use, for a state in which one of them fails.
func (u *Usage) AddSteps(s explore.State) {
	if values := u.model.unpack(s); u.fuel >= 0 {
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
	m, initial := u.model, u.system.Initial()
	isUsed := m.dependOn(initial, func(slot int) bool { return u.used[slot] })
	hasUnused := m.dependOn(initial, func(slot int) bool { return !u.used[slot] })
	for i, v := range m.Values(m.Initial()) {
		if hasUnused[i] && !isUsed[i] {
			names = append(names, v.Name)
		}
	}
	return names
}

// dependOn tells which of the [Model.Values] of a state depend on some slots. Only the front end
// knows which slots make a value, so this alters the slots and sees which texts change.
func (m *Model) dependOn(state ir.Values, isAmong func(slot int) bool) (depend []bool) {
	system, altered := m.front.System(), slices.Clone(state)
	for slot, cell := range system.Cells {
		switch {
		case system.IsTemporary(slot) || !isAmong(slot):
		case state[slot] < cell.Type.Max:
			altered[slot]++
		default:
			altered[slot] = cell.Type.Min
		}
	}
	for _, p := range system.Processes { // These decide which values exist.
		altered[p.Control] = state[p.Control]
	}
	after := m.front.Values(unpackedView(altered))
	for i, v := range m.front.Values(unpackedView(state)) {
		depend = append(depend, v != after[i])
	}
	return depend
}

// An unpackedView shows the front end a state that need not be reachable, and so cannot be packed.
type unpackedView ir.Values

func (v unpackedView) Get(slot int) int32 { return v[slot] }

func (v unpackedView) Holds(condition *ir.Expr) (holds, ok bool) {
	value, err := ir.Values(v).Eval(condition)
	return value != 0, err == nil
}

func (m *Model) unpack(s explore.State) ir.Values {
	return frontend.Unpack(m.front.System(), m.view(s))
}

// Package reduce rewrites a system so that it has fewer states and the same verdicts. All its
// reductions are static, so the edges of a state depend on that state alone, and any search can
// run on the result.
//
// Start with [Apply]. unobserved.go drops the assignments that nothing depends on, dead.go resets
// slots where they are dead, and safe.go puts safe actions first.
package reduce

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Level says which reductions to apply. Each includes those before it.
type Level int

// The levels.
const (
	// ResetDead gives a bisimilar system. A cycle of it is one of the original after a first round.
	ResetDead Level = iota

	// DropUnobserved gives a bisimilar system too, but the original may go round a cycle of it
	// any number of times before a state repeats.
	DropUnobserved

	// PreferSafe keeps only deadlocks, failures, run-time errors and broken invariants.
	PreferSafe
)

// An Observation is a condition that a search evaluates in each state.
type Observation struct {
	*ir.Expr

	// IgnoresSafe is set if the condition only helps to find deadlocks, which
	// [ir.Action.Safe] promises to keep whatever the action writes.
	IgnoresSafe bool
}

// A Result is a reduced system.
type Result struct {
	// System has the cells, processes and labels of the original, and only stores values that the
	// original does, or initial ones. So one layout serves both. A dropped assignment takes its
	// [ir.Watch] along; every [ir.Block.Covers] stays.
	System  *ir.System
	Changed bool

	dropped []bool      // by slot
	owners  []ownedSlot // by slot
	live    [][]slotSet // by process and control state
}

// Apply reduces a system that passes [ir.System.Check]. It finds more in one that package ranges
// has simplified, where fewer expressions may fail.
func Apply(sys *ir.System, observations []Observation, level Level) *Result {
	reduced := *sys
	reduced.Actions = make([]*ir.Action, len(sys.Actions))
	for i, a := range sys.Actions {
		own := *a
		own.Body = slices.Clone(a.Body)
		reduced.Actions[i] = &own
	}
	r := &Result{System: &reduced, dropped: make([]bool, len(sys.Cells))}
	if level >= PreferSafe {
		r.preferSafe(observations)
	}
	if level >= DropUnobserved {
		r.dropUnobserved(observations)
	}
	r.resetDead(observations)
	return r
}

// Agree reports whether a state of the reduced system stands for one of the original: they
// differ only in slots that are dropped or dead.
func (r *Result) Agree(reduced, original func(slot int) int32) bool {
	for slot, owner := range r.owners {
		if r.dropped[slot] || r.System.IsTemporary(slot) || reduced(slot) == original(slot) {
			continue
		}
		if p := owner.process; owner.bit == 0 || r.live[p][reduced(r.System.Processes[p].Control)]&owner.bit != 0 {
			return false
		}
	}
	return true
}

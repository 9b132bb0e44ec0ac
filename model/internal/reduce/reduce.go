// Package reduce rewrites a system so that it has fewer states and the same verdicts. All its
// reductions are static, so the edges of a state depend on that state alone, and any search can
// run on the result.
//
// Start with [Apply]. unobserved.go drops the assignments that nothing depends on, dead.go resets
// slots where they are dead, merge.go joins local steps to the step before them, and safe.go puts
// safe actions first.
package reduce

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Level says what a reduction keeps, besides deadlocks, failures and run-time errors.
type Level int

// The levels, from the least reduction to the most.
const (
	// KeepSteps gives a bisimilar system, which suits any property, and fairness.
	KeepSteps Level = iota

	// KeepRuns keeps the order in which the visible conditions change on each run, but not
	// the number of steps in between.
	KeepRuns

	// KeepSafety keeps only the combinations of values that the visible conditions can take.
	KeepSafety
)

// Options say what must be kept.
type Options struct {
	Level   Level
	Visible []*ir.Expr

	// Read are further conditions that are evaluated in each state, and must have their true values there.
	Read []*ir.Expr

	// MayEnd, unless it is nil, is evaluated in the states without edges.
	MayEnd *ir.Expr

	// KeepUnobserved keeps all variables. The original is then on a cycle after one round of a
	// cycle of the result; otherwise it may take any number of rounds to repeat a state.
	KeepUnobserved bool
}

// A Result is a reduced system.
type Result struct {
	// System has the cells, processes and labels of the original, and only stores values that the
	// original does, or initial ones. So one layout serves both. A dropped assignment takes its
	// [ir.Watch] along; every [ir.Block.Covers] stays.
	System *ir.System

	// Visible has the conditions that no further reduction may change unseen.
	Visible []*ir.Expr

	Dropped, Reset, PrefersSafe bool

	// Merged has the labels of the steps that may follow another in one edge, which has the
	// label of the first. Passed has the control states that they leave.
	Merged map[uint32]bool
	Passed map[ir.Move]bool

	dropped []bool      // by slot
	owners  []ownedSlot // by slot
	live    [][]slotSet // by process and control state
}

// Changed reports whether the system differs from the original.
func (r *Result) Changed() bool { return r.Dropped || r.Reset || r.PrefersSafe || len(r.Merged) > 0 }

// Apply reduces a system that passes [ir.System.Check]. It finds more in one that package ranges
// has simplified, where fewer expressions may fail.
func Apply(sys *ir.System, bounds depend.Bounds, opts Options) *Result {
	reduced := *sys
	reduced.Actions = make([]*ir.Action, len(sys.Actions))
	for i, a := range sys.Actions {
		own := *a
		own.Body = ir.Tidy(a.Body)
		reduced.Actions[i] = &own
	}
	r := &Result{System: &reduced, Visible: opts.Visible, Merged: map[uint32]bool{}, Passed: map[ir.Move]bool{}, dropped: make([]bool, len(sys.Cells))}
	read := slices.Concat(opts.Visible, opts.Read)
	if opts.MayEnd != nil {
		// A step that is taken early would have been taken in the end, unless urgent actions can stop the system first.
		if read = append(read, opts.MayEnd); mayStopWhileUrgent(sys) {
			r.Visible = append(slices.Clip(r.Visible), opts.MayEnd)
		}
	}
	if !opts.KeepUnobserved {
		r.dropUnobserved(read)
	}
	r.resetDead(read)
	if opts.Level >= KeepRuns {
		r.mergeLocalSteps(r.Visible, bounds)
	}
	if opts.Level >= KeepSafety {
		r.preferSafe(slices.Concat(opts.Visible, opts.Read))
	}
	return r
}

func mayStopWhileUrgent(sys *ir.System) bool {
	return !sys.Urgency.Is(0) && !slices.ContainsFunc(sys.Actions, func(a *ir.Action) bool {
		return a.Urgent && a.Fallback && len(a.Moves)+len(a.Guard) == 0
	})
}

// Agree reports whether a state of the reduced system stands for one of the original: they
// differ only in slots that are dropped or dead.
func (r *Result) Agree(reduced, original func(slot int) int32) bool {
	for slot := range r.owners {
		if !r.System.IsTemporary(slot) && reduced(slot) != original(slot) && r.matters(slot, reduced) {
			return false
		}
	}
	return true
}

// Keeps reports whether a state of the original may be one of the reduced system just as it is.
func (r *Result) Keeps(state func(slot int) int32) bool {
	for slot, cell := range r.System.Cells {
		if !cell.Variable.Temporary && !r.matters(slot, state) && state(slot) != cell.Initial {
			return false
		}
	}
	for i, p := range r.System.Processes {
		if r.Passed[ir.Move{Process: i, From: int(state(p.Control))}] {
			return false
		}
	}
	return !r.PrefersSafe
}

func (r *Result) matters(slot int, state func(slot int) int32) bool {
	owner := r.owners[slot]
	return !r.dropped[slot] && (owner.bit == 0 || r.live[owner.process][state(r.System.Processes[owner.process].Control)]&owner.bit != 0)
}

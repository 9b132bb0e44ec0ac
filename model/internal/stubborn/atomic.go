package stubborn

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// sequences tells which urgent actions may continue a step after an [ir.Intermediate] edge. A
// step interferes with another if any of their parts do.
type sequences struct {
	// holder is a slot that is non-zero exactly between the parts of a step, and is the system's
	// urgency. If there is none, urgent actions are steps of their own.
	holder int

	parts    []bitset.Set // by action that starts a step: those that may follow in it
	starters []bitset.Set // by action that continues one: those that may have started it
}

// continues reports whether a runs only in the middle of a step.
func (s *sequences) continues(a *ir.Action) bool { return a.Urgent && s.holder != depend.NoSlot }

// starts reports whether a can start a step in a state that also has an edge of an ordinary action.
func (s *sequences) starts(a *ir.Action) bool { return !s.continues(a) && (!a.Fallback || a.Urgent) }

// withStarters returns a copy of a set, with the actions that may start the steps that they continue.
func (s *sequences) withStarters(actions bitset.Set) bitset.Set {
	all := actions.Clone()
	if s.holder != depend.NoSlot {
		for i := range actions.All() {
			all.Unite(s.starters[i])
		}
	}
	return all
}

// findSequences returns nil if it cannot tell who takes part in a step.
func findSequences(sys *ir.System) *sequences {
	s := &sequences{holder: findHolder(sys), parts: make([]bitset.Set, len(sys.Actions)), starters: make([]bitset.Set, len(sys.Actions))}
	next := make([][]int, len(sys.Actions))
	for i, a := range sys.Actions {
		if s.starts(a) && len(a.Moves) == 0 {
			return nil
		}
		if (s.starts(a) || s.continues(a)) && slices.ContainsFunc(a.Body, isIntermediate) {
			if s.holder == depend.NoSlot {
				return nil
			}
			next[i] = s.following(sys, a)
		}
	}
	for i, a := range sys.Actions {
		if !s.starts(a) || next[i] == nil {
			continue
		}
		s.parts[i] = bitset.New(len(sys.Actions))
		for work := slices.Clone(next[i]); len(work) > 0; work = work[1:] {
			if part := work[0]; !s.parts[i].Has(uint32(part)) {
				s.parts[i].Add(uint32(part))
				s.starters[part] = bitset.Singleton(uint32(i), len(sys.Actions)).Unite(s.starters[part])
				work = append(work, next[part]...)
			}
		}
	}
	return s
}

func isIntermediate(b ir.Block) bool { return b.Kind == ir.Exit && b.Label&ir.Flags == ir.Intermediate }

// findHolder returns [sequences.holder].
func findHolder(sys *ir.System) int {
	t, ok := depend.TestOf(sys.Urgency)
	if !ok || t.Op != ir.Ne || t.Value != 0 || sys.Cells[t.Slot].Initial != 0 || sys.Cells[t.Slot].Type.Min < 0 {
		return depend.NoSlot
	}
	for _, a := range sys.Actions {
		for i, value := range holdersAfter(a, t.Slot) {
			b := a.Body[i]
			switch {
			case b.Kind != ir.Exit, b.Label&ir.Failure != 0, value == ir.Unreached:
			case isIntermediate(b) && (value > 0 || a.Fallback && !a.Urgent):
			case isIntermediate(b) || value != 0:
				return depend.NoSlot
			}
		}
	}
	return t.Slot
}

func holdersAfter(a *ir.Action, holder int) []int {
	if a.Urgent {
		return a.ValuesAfter(holder, ir.Varies)
	}
	return a.ValuesAfter(holder, 0)
}

// following returns the urgent actions that the holder and the control states at an intermediate exit of a allow.
func (s *sequences) following(sys *ir.System, a *ir.Action) (actions []int) {
	holders, states := holdersAfter(a, s.holder), map[int][]int{}
	for _, move := range a.Moves {
		states[move.Process] = a.ValuesAfter(sys.Processes[move.Process].Control, move.From)
	}
	for exit, b := range a.Body {
		if !isIntermediate(b) {
			continue
		}
		isElsewhere := func(at ir.Move) bool {
			known := states[at.Process]
			return known != nil && known[exit] != ir.Varies && known[exit] != at.From
		}
		isFalse := func(condition ir.Located) bool {
			t, ok := depend.TestOf(condition.Expr)
			return ok && t.Slot == s.holder && !t.Holds(int32(holders[exit]))
		}
		for i, urgent := range sys.Actions {
			// Only the first condition is certain to be reached without a run-time error.
			if urgent.Urgent && !slices.ContainsFunc(urgent.Moves, isElsewhere) && (len(urgent.Guard) == 0 || !isFalse(urgent.Guard[0])) {
				actions = append(actions, i)
			}
		}
	}
	return actions
}

package reduce

// This file appends a process's local steps to the step before them, so that the states between
// are neither stored nor interleaved with other processes.

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// maxCopied bounds the nodes of expressions that merging adds in all.
const maxCopied = 1 << 19

// Limits on the local steps that follow one control state. They affect only how much is merged.
const (
	maxMergedSize = 400 // nodes of expressions, since every step into the state gets a copy
	maxPaths      = 16  // through their choices, which multiply the edges
	maxOptions    = 8   // of one control state, since each tests those after it
)

// A localState is a control state all of whose steps move its process alone, interfere with no
// other process, cannot fail, and change nothing that is observed. No other process can enable
// one of them. Whatever the others do, they can therefore do it after the step.
type localState struct {
	steps       []*ir.Action
	size, paths int // of them and the local steps after them
}

type merger struct {
	*Result
	leaving map[ir.Move][]int // the actions at each control state
	index   *depend.Index
	visible bitset.Set              // the actions that an observation or an urgent action can see
	isLocal []bool                  // by action
	locals  map[ir.Move]*localState // nil for a state that is not local, or is being looked at
	copied  int                     // towards maxCopied
}

// mergeLocalSteps keeps the actions of local states too: a process may start in one, or enter
// it while an urgent action is due.
func (r *Result) mergeLocalSteps(observations []*ir.Expr, bounds depend.Bounds) {
	sys := r.System
	m := &merger{Result: r, leaving: map[ir.Move][]int{}, index: depend.New(sys, bounds, depend.NoSlot), locals: map[ir.Move]*localState{}}
	if m.index == nil {
		return
	}
	m.visible = m.index.Changers(observations...).Unite(m.index.Changers(sys.Urgency)).Unite(m.index.Readying())
	for i, a := range sys.Actions {
		m.isLocal = append(m.isLocal, m.actsAlone(i))
		for _, move := range a.Moves {
			m.leaving[move] = append(m.leaving[move], i)
		}
	}
	// A local cycle keeps the first of its states that is looked at. Local steps are extended
	// last, so that this is where the cycle is entered.
	merged := slices.Clone(sys.Actions)
	for _, wanted := range []bool{false, true} {
		for i, a := range sys.Actions {
			if m.isLocal[i] == wanted && m.copied < maxCopied && (!wanted || m.startsAChain(a.Moves[0])) {
				merged[i] = m.extend(a)
			}
		}
	}
	sys.Actions = merged
}

// startsAChain reports whether a process usually rests in a control state. To extend the steps
// of the others too would copy a chain once for each of its steps.
func (m *merger) startsAChain(at ir.Move) bool {
	return m.local(at) == nil || int(m.System.Cells[m.System.Processes[at.Process].Control].Initial) == at.From
}

// actsAlone reports whether an action may be a step of a [localState].
func (m *merger) actsAlone(action int) bool {
	a := m.System.Actions[action]
	if len(a.Moves) != 1 || a.Urgent || a.Fallback || a.Safe || a.Optional || m.visible.Has(uint32(action)) || a.MayFail() {
		return false
	}
	control := m.System.Processes[a.Moves[0].Process].Control
	for i, to := range a.ValuesAfter(control, a.Moves[0].From) {
		if b := &a.Body[i]; b.Kind == ir.Exit && to < 0 || b.Kind == ir.Goto && len(b.Succs) == 0 {
			return false // The step may lead anywhere, or nowhere.
		}
	}
	others := m.index.Conflicts(action)
	for _, condition := range a.Guard {
		others.Unite(m.index.Changers(condition.Expr))
	}
	if t := a.Transfer; t != nil {
		others.Unite(m.index.Writers(t.Length)) // The step before it would lose its own promise.
	}
	return others.Subtract(m.index.Moving(a.Moves[0].Process)).Count() == 0
}

// local returns the steps to merge into those that enter a control state, or nil.
func (m *merger) local(at ir.Move) *localState {
	if state, known := m.locals[at]; known {
		if state != nil && state.steps == nil { // It closes a cycle, so it must stay a stored state.
			m.locals[at] = nil
		}
		return m.locals[at]
	}
	actions := m.leaving[at]
	if len(actions) == 0 || len(actions) > maxOptions || slices.ContainsFunc(actions, func(i int) bool { return !m.isLocal[i] }) {
		m.locals[at] = nil
		return nil
	}
	state := &localState{}
	m.locals[at] = state
	var steps []*ir.Action
	for _, i := range actions {
		a := m.System.Actions[i]
		a.Walk(func(*ir.Expr) { state.size++ })
		after := 1
		for _, to := range m.System.Targets(a, at) {
			if next := m.local(ir.Move{Process: at.Process, From: to}); next != nil {
				state.size, after = state.size+next.size, max(after, next.paths)
			}
		}
		if paths := after * countPaths(a); slices.ContainsFunc(steps, func(b *ir.Action) bool { return !exclusive(a, b) }) {
			state.paths += paths
		} else {
			state.paths = max(state.paths, paths)
		}
		steps = append(steps, a)
	}
	if state.steps = steps; state.size > maxMergedSize || state.paths > maxPaths {
		m.locals[at] = nil
	}
	return m.locals[at]
}

// countPaths bounds the edges of one run of a body, and gives more than [maxPaths] if it loops.
func countPaths(a *ir.Action) int {
	if a.Loops() {
		return maxPaths + 1
	}
	paths := make([]int, len(a.Body))
	for i, b := range slices.Backward(a.Body) {
		for _, succ := range b.Succs {
			if b.Kind == ir.Goto {
				paths[i] += paths[succ]
			} else {
				paths[i] = max(paths[i], paths[succ])
			}
		}
		paths[i] = min(max(paths[i], 1), maxPaths+1)
	}
	return paths[0]
}

// exclusive reports whether two guards plainly contradict each other.
func exclusive(a, b *ir.Action) bool {
	for _, x := range a.Guard {
		for _, y := range b.Guard {
			if equal(ir.Not(x.Expr), y.Expr) || x.Op == ir.Eq && y.Op == ir.Eq && x.Y.Op == ir.Const && y.Y.Op == ir.Const && x.Y.Value != y.Y.Value && equal(x.X, y.X) {
				return true
			}
		}
	}
	return false
}

func equal(x, y *ir.Expr) bool {
	return x == y || x != nil && y != nil && x.Op == y.Op && x.Value == y.Value && x.Array == y.Array && x.Type() == y.Type() && equal(x.X, y.X) && equal(x.Y, y.Y)
}

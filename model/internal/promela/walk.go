package promela

// An edge tells only the first statement of its step. To show the others, this file runs the
// step again, one statement at a time, and tries each way through its atomic sequence.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

const (
	maxShown  = 1000    // statements of one step; past them, only those that print and the last are kept
	maxWalked = 1 << 24 // statements in one walk, since a way that the edge did not take may never end
)

// A way is a part of a step.
type way struct {
	values ir.Values
	shown  []frontend.Transition
	hidden *lower.Step // the last statement, if it is not among those shown
	movers map[int]bool
	next   *lower.Step
}

// A walk looks for one way. Each of its tests may be nil.
type walk struct {
	*model
	ends    func(*way) bool     // the step ends as wanted
	fails   bool                // a failed assertion is wanted
	isError func(ir.Site) bool  // the run-time error there is wanted
	failure *frontend.Failure   // the result of the last two
	seen    map[string]struct{} // the ways so far, where they may meet or cycle
}

func (m *model) Statements(from, to frontend.State, label uint32, others []int) []frontend.Transition {
	first, target := m.lowered.Steps[label], frontend.Unpack(m.System(), to)
	movers := map[int]bool{}
	for _, p := range slices.Concat(moversOf(first), others) {
		movers[p] = true
	}
	w := walk{model: m, ends: func(found *way) bool {
		for _, stmt := range m.lowered.ClearScratch(m.lowered.Processes...) {
			_ = found.values.Exec(&stmt) // It stores a constant.
		}
		for slot, value := range found.values {
			if value != target[slot] && !m.System().IsTemporary(slot) {
				return false
			}
		}
		return maps.Equal(found.movers, movers)
	}}
	found := w.run(frontend.Unpack(m.System(), from), []*lower.Step{first})
	if found == nil {
		return m.Transitions(label)
	}
	if found.hidden != nil {
		return append(found.shown, m.transitions(found.hidden, nil)...)
	}
	return found.shown
}

func (m *model) Failure(s frontend.State) *frontend.Failure {
	w := walk{model: m, fails: true}
	w.fromState(frontend.Unpack(m.System(), s))
	return w.failure
}

func (m *model) ErrorAt(s frontend.State, site ir.Site) *frontend.Failure {
	if site.Index < 0 {
		return nil
	}
	w := walk{model: m, isError: func(at ir.Site) bool { return at == site }}
	w.fromState(frontend.Unpack(m.System(), s))
	return w.failure
}

// fromState tries every step of a state.
func (w *walk) fromState(values ir.Values) {
	var steps []*lower.Step
	for range 2 {
		for _, p := range w.lowered.Processes {
			if n := p.Node(values[p.Control]); n != nil {
				steps = append(steps, w.enabled(&way{values: values}, p, n)...)
			}
		}
		if len(steps) > 0 || w.lowered.Timeout.Op != ir.Load {
			break
		}
		values[w.lowered.Timeout.Value] = 1
	}
	w.run(values, steps)
}

// run follows steps depth first. It returns the way that ends as wanted, or else nil.
func (w *walk) run(values ir.Values, steps []*lower.Step) *way {
	if timeout := w.lowered.Timeout; timeout.Op == ir.Load {
		values[timeout.Value] = 0
	}
	w.seen = map[string]struct{}{}
	stack := branch(nil, &way{values: values, movers: map[int]bool{}}, steps)
	for walked := 0; len(stack) > 0 && w.failure == nil && walked < maxWalked; walked++ {
		current := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !w.take(current) {
			continue
		}
		holder := current.next.Next()
		if steps = nil; holder != nil {
			steps = w.enabled(current, holder.Process, holder.To)
		}
		switch {
		case len(steps) == 0 && holder != nil && holder.To.InDStep:
			blocked := holder.To.Edges[0]
			w.raise(current, &lower.Step{Move: lower.Move{Process: holder.Process, From: holder.To, Edge: blocked}}, ir.Site{Process: holder.Process.Index, Index: blocked.Index})
		case len(steps) == 0 && w.ends != nil && w.ends(current):
			return current
		case len(steps) == 1 && steps[0].Receiver == nil, len(steps) > 0 && w.isNew(current, holder.Process):
			stack = branch(stack, current, steps)
		}
	}
	return nil
}

// branch pushes a way for each step, so that the first is taken first.
func branch(stack []*way, from *way, steps []*lower.Step) []*way {
	for i, step := range slices.Backward(steps) {
		next := from
		if i > 0 {
			next = &way{slices.Clone(from.values), slices.Clip(from.shown), from.hidden, maps.Clone(from.movers), nil}
		}
		next.next, stack = step, append(stack, next)
	}
	return stack
}

func (w *walk) isNew(current *way, holder *lower.Process) bool {
	key := fmt.Sprint(holder.Index, current.movers) + string(flat.Bytes(current.values))
	_, known := w.seen[key]
	w.seen[key] = struct{}{}
	return !known
}

// enabled returns the steps that a process can take at a node. Inside a d_step, that is the first alone.
func (w *walk) enabled(current *way, p *lower.Process, n *program.Node) (steps []*lower.Step) {
	for _, step := range p.Steps(n) {
		holds, failed := step.IsEnabled(current.values)
		if failed != nil {
			w.raise(current, step, *failed)
			w.raise(current, step, ir.Site{Process: p.Index, Index: step.Index}) // A body blames all of a guard on its statement.
		}
		if holds {
			if steps = append(steps, step); n.InDStep {
				break
			}
		}
	}
	return steps
}

// take runs the next step of a way, and reports whether that succeeds.
func (w *walk) take(current *way) bool {
	step, values := current.next, current.values
	if step.Check != nil {
		if holds, err := values.Eval(step.Check); err != nil {
			w.raise(current, step, ir.Site{Process: step.Process.Index, Index: step.Index})
			return false
		} else if holds == 0 && w.fails {
			w.fail(current, step, w.falsehood(step))
			return false
		}
	}
	if current.hidden = step; len(current.shown) < maxShown || step.Kind == program.Print && len(current.shown) < 100*maxShown {
		current.shown, current.hidden = append(current.shown, w.transitions(step, values)...), nil
	}
	for i := range step.Effects {
		if effect := &step.Effects[i]; values.Exec(effect) != nil {
			if current.hidden == nil {
				current.shown = current.shown[:len(current.shown)-len(w.transitions(step, nil))]
			}
			w.raise(current, step, effect.Value.Site)
			return false
		}
	}
	for _, move := range []*lower.Move{&step.Move, step.Receiver} {
		if move != nil && move.To != nil {
			values[move.Process.Control] = int32(move.To.State)
		} else if move != nil {
			values[move.Process.Control] = 0
		}
	}
	for _, p := range moversOf(step) {
		current.movers[p] = true
	}
	return true
}

func moversOf(s *lower.Step) []int {
	switch {
	case s.Receiver != nil:
		return []int{s.Process.Index, s.Receiver.Process.Index}
	case s.Child != nil:
		return []int{s.Process.Index, s.Child.Index}
	}
	return []int{s.Process.Index}
}

// raise notes a run-time error in a step.
func (w *walk) raise(current *way, step *lower.Step, site ir.Site) {
	if w.isError == nil || w.failure != nil || !w.isError(site) {
		return
	}
	if w.fail(current, step, ""); step.Receiver != nil && site.Process != step.Receiver.Process.Index {
		w.failure.Statements = w.failure.Statements[:len(w.failure.Statements)-1]
	}
}

func (w *walk) fail(current *way, step *lower.Step, cause string) {
	w.failure = &frontend.Failure{
		Statements: slices.Concat(current.shown, w.transitions(step, current.values)), Cause: cause,
		Values: w.allValues(current.values), Mentioned: w.mentioned(current.values, w.operands(step)...),
	}
}

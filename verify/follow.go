package verify

// This file finds the run of a model that a trace describes.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// maxRetries bounds the steps that follow takes again on other ways through an edited model.
const maxRetries = 10_000

// A follower takes the steps of a trace in a model.
type follower struct {
	model    *model.Model
	state    explore.State
	expected map[string]string // the variables, as the trace has them

	path  []explore.Step
	forks []fork
	undo  []Value // what each change replaced in expected; "" for nothing
}

// A fork is a step of the trace that fits more edges than the one that was taken.
type fork struct {
	steps, changes int // the lengths of path before it, and of undo after it
	others         []explore.Step
}

// follow returns a run of m that t describes and judge accepts. Equal statements may begin
// several options, and after an edit only what comes later tells them apart, so it backtracks.
// Its error is that of the attempt that came furthest.
func follow(m *model.Model, t *Trace, judge func(prefix, cycle []explore.Step) error) (prefix, cycle []explore.Step, err error) {
	f := &follower{model: m, state: m.Initial(), expected: map[string]string{}}
	f.expect(t.Initial)
	if err := f.compare(f.state); err != nil {
		return nil, nil, refute("the initial state differs: %v", err)
	}
	steps, furthest, retries := slices.Concat(t.Prefix, t.Cycle), -1, 0
	for {
		start := len(f.path)
		failure := f.advance(steps)
		if failure == nil {
			prefix, cycle = f.path[:len(t.Prefix)], f.path[len(t.Prefix):]
			if failure = judge(prefix, cycle); failure == nil {
				return prefix, cycle, nil
			}
		}
		retries += max(min(len(f.path), furthest)-start+1, 0)
		if len(f.path) > furthest {
			furthest, err = len(f.path), failure
		}
		if !f.backtrack() {
			return nil, nil, err
		}
		if refuted, ok := errors.AsType[*ReplayError](err); ok && retries > maxRetries {
			refuted.Reason += fmt.Sprintf(" (equal statements allow other readings of the trace; Lasso gave up on those after %d steps)", maxRetries)
			return nil, nil, err
		}
	}
}

// advance takes the rest of the steps, each by the edge that fits it best.
func (f *follower) advance(steps []Step) error {
	for _, step := range steps[len(f.path):] {
		f.expect(step.Changes)
		fitting, err := f.edgesFor(step.Moves)
		if err != nil {
			return &ReplayError{Step: len(f.path) + 1, Reason: err.Error()}
		}
		f.take(fitting)
	}
	return nil
}

// take takes the first edge, and keeps the others for later.
func (f *follower) take(edges []explore.Step) {
	if len(edges) > 1 {
		f.forks = append(f.forks, fork{len(f.path), len(f.undo), edges[1:]})
	}
	f.path, f.state = append(f.path, edges[0]), edges[0].To
}

// backtrack returns to the last fork, if there is one, and takes its next edge.
func (f *follower) backtrack() bool {
	if len(f.forks) == 0 {
		return false
	}
	last := f.forks[len(f.forks)-1]
	for _, v := range slices.Backward(f.undo[last.changes:]) {
		if f.expected[v.Name] = v.Value; v.Value == "" {
			delete(f.expected, v.Name)
		}
	}
	f.forks, f.path, f.undo = f.forks[:len(f.forks)-1], f.path[:last.steps], f.undo[:last.changes]
	f.take(last.others)
	return true
}

func (f *follower) expect(values []Value) {
	for _, v := range values {
		if len(f.forks) > 0 {
			f.undo = append(f.undo, Value{v.Name, f.expected[v.Name]})
		}
		f.expected[v.Name] = v.Value
	}
}

// compare names the first variable of s that is not as the trace has it.
func (f *follower) compare(s explore.State) error {
	for _, v := range f.model.Values(s) {
		// An edit may have given a variable the name of a buffer, and then they are not the same thing.
		if want, known := f.expected[v.Name]; known && want != v.Text && v.IsBuffer() == (model.Value{Text: want}).IsBuffer() {
			return fmt.Errorf("%s is %s, but the trace has %s", v.Name, v.Text, want)
		}
	}
	return nil
}

// edgesFor returns at least one edge that makes the moves and gives the expected values, the likeliest first.
func (f *follower) edgesFor(moves []Move) ([]explore.Step, error) {
	var edges explore.Edges
	if err := f.model.Post(f.state, &edges); err != nil {
		return nil, fmt.Errorf("the model has a run-time error: %w", err)
	}
	switch {
	case len(moves) == 0 && !safety.MayStay(edges.Labels, f.model.Optional()):
		required := slices.IndexFunc(edges.Labels, func(label uint32) bool { return !safety.MayStay([]uint32{label}, f.model.Optional()) })
		return nil, fmt.Errorf("this is no deadlock: %s is enabled", f.model.LabelName(edges.Labels[required]))
	case len(moves) == 0:
		return []explore.Step{{From: f.state, To: f.state, Edge: product.Stutter}}, f.compare(f.state)
	case moves[0].Statement:
		return f.edgesForStatements(&edges, moves)
	}
	return f.edgesForTransitions(&edges, moves)
}

// edgesForTransitions goes by control states. Of several edges, it takes the one that is most
// like the trace's: transitions with the same effect may still differ for fairness.
func (f *follower) edgesForTransitions(edges *explore.Edges, moves []Move) ([]explore.Step, error) {
	var fitting []explore.Step
	var otherValues error
	differences := map[int]int{} // by edge
	for edge, target := range slices.Collect(slices.Chunk(edges.Targets, len(f.state))) {
		action := f.model.Action(edges.Labels[edge])
		if !slices.EqualFunc(action, moves, f.sameMove) {
			continue
		}
		if err := f.compare(target); err != nil {
			otherValues = fmt.Errorf("after %s, %w", describeMoves(moves), err)
			continue
		}
		for i, t := range action {
			for _, same := range []bool{sameText(t, moves[i]), t.Name == moves[i].Name, t.Chosen == moves[i].Chosen, t.Line == moves[i].Line} {
				if !same {
					differences[edge]++
				}
			}
		}
		fitting = append(fitting, explore.Step{From: f.state, To: slices.Clone(target), Edge: edge})
	}
	if len(fitting) == 0 {
		return nil, f.explain(moves, otherValues)
	}
	return []explore.Step{slices.MinFunc(fitting, func(a, b explore.Step) int { return differences[a.Edge] - differences[b.Edge] })}, nil
}

func (f *follower) sameMove(t model.Transition, move Move) bool {
	return f.model.Processes()[t.Process].Name == move.Process && t.From == move.From && t.To == move.To
}

func sameText(t model.Transition, move Move) bool { return t.Text == move.Text }

// processOf returns the process that is to make a move, if it is where the move starts.
func (f *follower) processOf(move Move) (int, error) {
	process := slices.IndexFunc(f.model.Processes(), func(p model.Process) bool { return p.Name == move.Process })
	if process < 0 {
		return 0, fmt.Errorf("the model has no process %s", move.Process)
	}
	if state := controls(f.model, f.state)[process].Value; state != move.From {
		return 0, fmt.Errorf("%s is in %s, not in %s", move.Process, state, move.From)
	}
	return process, nil
}

// explain says why no edge makes the moves. If some did, but gave other values than
// expected, otherValues says which.
func (f *follower) explain(moves []Move, otherValues error) error {
	var unchanged, edited error // why a transition with the move's text, or another, waits
	for _, move := range moves {
		process, err := f.processOf(move)
		if err != nil {
			return err
		}
		for _, wait := range f.model.Waits(f.state, process) {
			if !f.sameMove(wait.Transition, move) {
				continue
			}
			err := fmt.Errorf("%s is not enabled: %s", describePlaced(newMove(f.model, wait.Transition)), wait.Reason)
			if sameText(wait.Transition, move) && len(moves) == 1 {
				unchanged = cmp.Or(unchanged, err)
			}
			// In a rendezvous, the side that was edited is the likelier cause.
			if edited == nil || !sameText(wait.Transition, move) {
				edited = err
			}
		}
	}
	return cmp.Or(unchanged, otherValues, edited, errors.New("the model has no step "+describeMoves(moves)))
}

package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A follower takes the steps of a trace in a model.
type follower struct {
	model    *model.Model
	state    explore.State
	expected map[string]string // the variables, as the trace has them
}

// follow returns the run of m that t describes.
func follow(m *model.Model, t *Trace) (prefix, cycle []explore.Step, err error) {
	f := &follower{model: m, state: m.Initial(), expected: map[string]string{}}
	f.expect(t.Initial)
	if err := f.compare(f.state); err != nil {
		return nil, nil, refute("the initial state differs: %v", err)
	}
	var path []explore.Step
	for i, step := range slices.Concat(t.Prefix, t.Cycle) {
		f.expect(step.Changes)
		taken, err := f.take(step.Moves)
		if err != nil {
			return nil, nil, &ReplayError{Step: i + 1, Reason: err.Error()}
		}
		path, f.state = append(path, taken), taken.To
	}
	return path[:len(t.Prefix)], path[len(t.Prefix):], nil
}

func (f *follower) expect(values []Value) {
	for _, v := range values {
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

// take finds the edge that makes the moves and gives the expected values. Of several,
// it prefers one whose source text is unchanged.
func (f *follower) take(moves []Move) (explore.Step, error) {
	var edges explore.Edges
	if err := f.model.Post(f.state, &edges); err != nil {
		return explore.Step{}, fmt.Errorf("the model has a run-time error: %w", err)
	}
	if len(moves) == 0 {
		if len(edges.Labels) > 0 {
			return explore.Step{}, fmt.Errorf("this is no deadlock: %s is enabled", f.model.LabelName(edges.Labels[0]))
		}
		return explore.Step{From: f.state, To: f.state, Edge: product.Stutter}, f.compare(f.state)
	}
	var best explore.Step
	var otherValues error
	for edge, target := range slices.Collect(slices.Chunk(edges.Targets, len(f.state))) {
		action := f.model.Action(edges.Labels[edge])
		if !slices.EqualFunc(action, moves, f.sameMove) {
			continue
		}
		if err := f.compare(target); err != nil {
			otherValues = fmt.Errorf("after %s, %w", describeMoves(moves), err)
		} else if best.To == nil || slices.EqualFunc(action, moves, sameText) {
			best = explore.Step{From: f.state, To: slices.Clone(target), Edge: edge}
		}
	}
	if best.To == nil {
		return best, f.explain(moves, otherValues)
	}
	return best, nil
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
			err := fmt.Errorf("%s (line %d) is not enabled: %s", describeMoves([]Move{move}), wait.Transition.Line, wait.Reason)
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

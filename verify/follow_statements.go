package verify

// This file matches the steps of a program, whose control states are named after lines that an edit may shift.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// edgesForStatements returns the edges that run the statements and give the expected values,
// those first that differ least from the trace.
func (f *follower) edgesForStatements(edges *explore.Edges, moves []Move) ([]explore.Step, error) {
	var fitting []explore.Step
	var otherValues, otherStatements error
	differences := map[int]int{} // by edge
	for edge, target := range slices.Collect(slices.Chunk(edges.Targets, len(f.state))) {
		// Moves is slow, so the first statement and the values must rule out most edges.
		label := edges.Labels[edge]
		if action := f.model.Action(label); len(action) > 0 && !f.sameStatement(action[0], moves[0]) {
			continue
		}
		if err := f.compare(target); err != nil {
			otherValues = cmp.Or(otherValues, fmt.Errorf("after %s, %w", describeMoves(moves), err))
			continue
		}
		run := f.model.Moves(f.state, target, label)
		if err := f.compareStatements(run, moves); err != nil {
			otherStatements = cmp.Or(otherStatements, err)
			continue
		}
		for i, t := range run {
			if !sameText(t, moves[i]) {
				differences[edge] += len(run) + 1 // more than all shifted lines together
			} else if !f.sameMove(t, moves[i]) {
				differences[edge]++
			}
		}
		fitting = append(fitting, explore.Step{From: f.state, To: target, Edge: edge})
	}
	if len(fitting) == 0 {
		return nil, f.explainStatements(moves, cmp.Or(otherStatements, otherValues))
	}
	slices.SortStableFunc(fitting, func(a, b explore.Step) int { return differences[a.Edge] - differences[b.Edge] })
	var distinct []explore.Step
	for _, step := range fitting {
		if !slices.ContainsFunc(distinct, func(other explore.Step) bool { return slices.Equal(other.To, step.To) }) {
			step.To = slices.Clone(step.To)
			distinct = append(distinct, step)
		}
	}
	return distinct, nil
}

// sameStatement allows an edit to change the text of a statement or its place, but not both.
func (f *follower) sameStatement(t model.Transition, move Move) bool {
	return f.sameMove(t, move) || f.model.Processes()[t.Process].Name == move.Process && sameText(t, move)
}

// compareStatements names the first statement at which a step of the model leaves the trace.
func (f *follower) compareStatements(run []model.Transition, moves []Move) error {
	for i, t := range run {
		if i == len(moves) {
			return fmt.Errorf("the step goes on with %s, but in the trace it has ended", describePlaced(newMove(f.model, t)))
		}
		if !f.sameStatement(t, moves[i]) {
			return fmt.Errorf("the step has %s, but the trace has %s", describePlaced(newMove(f.model, t)), describeMoves(moves[i:]))
		}
	}
	if len(run) < len(moves) {
		return fmt.Errorf("the step ends before %s", describeMoves(moves[len(run):]))
	}
	return nil
}

// explainStatements says why no edge runs the statements. If one starts with the first,
// later says how it differs.
func (f *follower) explainStatements(moves []Move, later error) error {
	first := moves[0]
	process := slices.IndexFunc(f.model.Processes(), func(p model.Process) bool { return p.Name == first.Process })
	if process < 0 || controls(f.model, f.state)[process].Value == model.Absent {
		return fmt.Errorf("there is no process %s here", first.Process)
	}
	var edited error
	for _, wait := range f.model.Waits(f.state, process) {
		err := fmt.Errorf("%s is not enabled: %s", describePlaced(newMove(f.model, wait.Transition)), wait.Reason)
		if sameText(wait.Transition, first) {
			return cmp.Or(later, err)
		}
		if f.sameMove(wait.Transition, first) {
			edited = err
		}
	}
	at := controls(f.model, f.state)[process].Value
	return cmp.Or(later, edited, fmt.Errorf("the model has no step %s while that process is at %s", describeMoves(moves), at))
}

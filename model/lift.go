package model

// This file leads from the paths of a reduced twin back to the model's.

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
)

// Lift returns the model's path that matches one of the twin. From is a state of the model that
// the path's first stands for. A step with a negative Edge stays where it is. If the model has a
// [*RuntimeError] on the way, Lift returns that, with the steps that lead to it.
func (r *Reduction) Lift(from explore.State, path []explore.Step) (lifted []explore.Step, err error) {
	for _, step := range path {
		steps := []explore.Step{{From: from, To: from, Edge: step.Edge}}
		if step.Edge >= 0 {
			steps, err = r.liftStep(from, step)
		}
		if lifted = append(lifted, steps...); err != nil {
			return lifted, err
		}
		from = steps[len(steps)-1].To
	}
	return lifted, nil
}

var errNoSuchStep = errors.New("this is a bug in Lasso: the reduced model takes a step that the model cannot")

// liftStep searches breadth first among the model's edges with the step's label, and the merged
// steps of the same processes after them.
func (r *Reduction) liftStep(from explore.State, step explore.Step) ([]explore.Step, error) {
	m, edges := r.model, explore.Edges{}
	if r.Twin.Post(step.From, &edges) != nil {
		return nil, errNoSuchStep
	}
	first := edges.Labels[step.Edge]
	_, movers := m.Movers(first)
	follows := func(label uint32) bool {
		_, moved := m.Movers(label)
		return r.result.Merged[label] && (slices.Contains(movers, moved[0]) || m.Control(from, moved[0]) != m.Control(step.To, moved[0]))
	}
	seen := map[string]bool{}
	for paths := [][]explore.Step{nil}; len(paths) > 0; paths = paths[1:] {
		path, end := paths[0], from
		if len(path) > 0 {
			end = path[len(path)-1].To
		}
		edges.Reset()
		if err := m.Post(end, &edges); err != nil {
			return path, err
		}
		for edge, label := range edges.Labels {
			to := edges.Targets[edge*m.Words():][:m.Words()]
			if len(path) == 0 && label != first || len(path) > 0 && !follows(label) || seen[string(flat.Bytes(to))] {
				continue
			}
			longer := append(slices.Clip(path), explore.Step{From: end, To: slices.Clone(to), Edge: edge})
			if r.result.Agree(m.view(step.To).Get, m.view(to).Get) {
				return longer, nil
			}
			seen[string(flat.Bytes(to))], paths = true, append(paths, longer)
		}
	}
	return nil, errNoSuchStep
}

package model

// This file makes the reduced twin of a model, and leads from the twin's paths back to the model's.

import (
	"errors"
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

// A ReductionLevel says what a [Reduction] must keep.
// It is plumbing between Lasso's packages; most programs do not need it.
type ReductionLevel int

// The levels, from the least reduction to the most.
const (
	// KeepCycles keeps all runs. After one round of a cycle of the twin, the model is on a cycle too.
	KeepCycles = ReductionLevel(reduce.ResetDead)

	// KeepRuns keeps all runs, but the model may need any number of rounds to repeat a state.
	KeepRuns = ReductionLevel(reduce.DropUnobserved)

	// KeepSafety keeps deadlocks, run-time errors, and the values that the predicates take.
	KeepSafety = ReductionLevel(reduce.PreferSafe)
)

// A Reduction has a twin of a model with fewer states. It is safe for concurrent use.
// It is plumbing between Lasso's packages; most programs do not need it.
type Reduction struct {
	model  *Model
	result *reduce.Result
	twin   func() *Model
}

// Reduce returns a reduction for searches that evaluate only the given predicates, or nil if it
// would change nothing.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Reduce(predicates []*Predicate, level ReductionLevel) *Reduction {
	var observations []reduce.Observation
	for _, p := range predicates {
		observations = append(observations, p.compiled.Observation(false))
	}
	if m.mayEnd != nil {
		observations = append(observations, m.mayEnd.compiled.Observation(true))
	}
	result := m.program.Reduce(observations, reduce.Level(level))
	if !result.Changed {
		return nil
	}
	return &Reduction{m, result, sync.OnceValue(func() *Model {
		twin := *m
		twin.program, twin.isTwin = m.program.Reduced(result), true
		return &twin
	})}
}

// Twin returns the reduced model, which the first call compiles. It has the model's labels, and
// adds to the model's warnings. It is only for searching, since its states have false values in
// the variables that do not matter; use [Reduction.Lift] before describing one. Its
// [Model.NewPredicateSet] takes the predicates that were given to [Model.Reduce].
func (r *Reduction) Twin() *Model { return r.twin() }

// Lift returns the model's path that matches one of the twin. From is a state of the model that
// the path's first stands for. A step with a negative Edge stays where it is. If the model has a
// [*RuntimeError] on the way, Lift returns that, with the steps that lead to it.
func (r *Reduction) Lift(from explore.State, path []explore.Step) (lifted []explore.Step, err error) {
	for _, step := range path {
		next := explore.Step{From: from, To: from, Edge: step.Edge}
		if step.Edge >= 0 {
			if next, err = r.liftStep(from, step); err != nil {
				return lifted, err
			}
		}
		lifted, from = append(lifted, next), next.To
	}
	return lifted, nil
}

func (r *Reduction) liftStep(from explore.State, step explore.Step) (explore.Step, error) {
	var edges, reduced explore.Edges
	if err := r.model.Post(from, &edges); err != nil {
		return explore.Step{}, err
	}
	if r.Twin().Post(step.From, &reduced) == nil {
		words := r.model.Words()
		for edge, label := range edges.Labels {
			to := edges.Targets[edge*words:][:words]
			if label == reduced.Labels[step.Edge] && r.result.Agree(r.model.view(step.To).Get, r.model.view(to).Get) {
				return explore.Step{From: from, To: slices.Clone(to), Edge: edge}, nil
			}
		}
	}
	return explore.Step{}, errors.New("this is a bug in Lasso: the reduced model takes a step that the model cannot")
}

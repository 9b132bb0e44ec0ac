package verify

// This file turns what a search finds in a reduced twin into runs of the model itself.

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// liftPath returns the model's path for one of r's twin, or path itself if r is nil. It ends early
// at a run-time error that the twin would have met later, which violates every property.
func (c *checker) liftPath(r *model.Reduction, path []explore.Step) ([]explore.Step, error) {
	if r == nil {
		return path, nil
	}
	lifted, err := r.Lift(c.model.Initial(), path)
	if errors.As(err, new(*model.RuntimeError)) {
		err = nil
	}
	return lifted, err
}

// maxRounds bounds how often a cycle of the twin is taken to close one of the model.
const maxRounds = 4

// errOpenLasso says that the model did not repeat a state, as when a dropped counter counts the rounds.
var errOpenLasso = errors.New("the reduced model's cycle does not close in the model")

// liftLasso is liftPath for a lasso, which it returns in its shortest form.
func (c *checker) liftLasso(r *model.Reduction, prefix, cycle []explore.Step) (_, _ []explore.Step, err error) {
	if r == nil {
		return prefix, cycle, nil
	}
	run, err := r.Lift(c.model.Initial(), prefix)
	var starts []int // of the rounds
	for range maxRounds {
		var round []explore.Step
		if err == nil {
			round, err = r.Lift(endOf(c.model, run), cycle)
		}
		if err != nil {
			break
		}
		starts, run = append(starts, len(run)), append(run, round...)
		for _, start := range slices.Backward(starts) {
			if end := len(run); slices.Equal(run[start].From, run[end-1].To) {
				for start > 0 && run[start-1].Edge == run[end-1].Edge && slices.Equal(run[start-1].From, run[end-1].From) {
					start, end = start-1, end-1
				}
				return run[:start:start], run[start:end], nil
			}
		}
	}
	if err == nil || errors.As(err, new(*model.RuntimeError)) {
		err = errOpenLasso
	}
	return nil, nil, err
}

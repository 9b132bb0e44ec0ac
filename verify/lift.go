package verify

// This file turns what a search finds in a reduced twin into runs of the model itself.

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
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
	for starts := []int(nil); err == nil && len(starts) < maxRounds; { // of the rounds
		var round []explore.Step
		if round, err = r.Lift(endOf(c.model, run), cycle); err != nil {
			break
		}
		starts, run = append(starts, len(run)), append(run, round...)
		for _, start := range slices.Backward(starts) {
			if slices.Equal(run[start].From, endOf(c.model, run)) {
				prefix, cycle = product.Split(run, start, len(run)-start)
				return prefix, cycle, nil
			}
		}
	}
	if err == nil || errors.As(err, new(*model.RuntimeError)) {
		err = errOpenLasso
	}
	return nil, nil, err
}

package verify

// This file decides when a search runs on a reduced twin of the model, and turns what it finds
// there into runs of the model itself.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
)

// Reduce says when a [Check] takes shortcuts, which change no verdict. One is to search a reduced
// model: see [Result.Reduced]. The other gives about 3% of the work of a large safety search to
// randomised depth-first searches, which find deep violations far sooner: see [Result.Dived].
type Reduce int

// The choices.
const (
	ReduceNever  Reduce = iota
	ReduceAuto          // a search starts again on the reduced model once it passes 250,000 states
	ReduceAlways        // every search starts on the reduced model
)

// maxUnreduced is the number of states up to which [ReduceAuto] changes nothing.
const maxUnreduced = safety.DiveAfter

// reduction returns nil if there is none to use. It keeps the atoms of all properties, since
// every search adds to their coverage.
func (c *checker) reduction(level model.ReductionLevel) *model.Reduction {
	if c.opts.Reduce == ReduceNever {
		return nil
	}
	if _, known := c.reductions[level]; !known {
		var observed []*model.Predicate
		for _, p := range c.properties {
			if observed = append(observed, p.atoms...); p.goal.invariant != nil {
				observed = append(observed, p.goal.invariant)
			}
		}
		c.reductions[level] = c.model.Reduce(observed, level)
	}
	return c.reductions[level]
}

// unreducedTrial returns the options for the search that comes before one of a reduced model.
func (c *checker) unreducedTrial() explore.Options {
	opts := c.opts.Options
	opts.MaxStates = min(maxUnreduced, cmp.Or(opts.MaxStates, maxUnreduced))
	return opts
}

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
	run, err := c.liftPath(r, slices.Concat(prefix, slices.Repeat(cycle, maxRounds)))
	if err != nil {
		return nil, nil, err
	}
	for end := len(prefix) + len(cycle); end <= len(run); end += len(cycle) {
		for start := end - len(cycle); start >= len(prefix); start -= len(cycle) {
			if !slices.Equal(run[start].From, run[end-1].To) {
				continue
			}
			for start > 0 && run[start-1].Edge == run[end-1].Edge && slices.Equal(run[start-1].From, run[end-1].From) {
				start, end = start-1, end-1
			}
			return run[:start:start], run[start:end], nil
		}
	}
	return nil, nil, errOpenLasso
}

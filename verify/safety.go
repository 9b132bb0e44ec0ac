package verify

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
)

// A goal is the kind of state that violates a safety property. A state with a
// run-time error meets every goal, and the zero goal is met by no other.
type goal struct {
	deadlock  bool
	invariant *model.Predicate // met where it is false or fails
}

func newMonitor(m *model.Model, goals []goal) (*safety.Monitor, error) {
	monitor := &safety.Monitor{Graph: m, Goals: len(goals), MayEnd: m.MayEnd}
	var invariants []*model.Predicate
	var owners []int
	for i, g := range goals {
		if g.deadlock {
			monitor.Deadlocks = append(monitor.Deadlocks, i)
		}
		if p := g.invariant; p != nil && p.OfSteps() {
			broken := func(s explore.State) uint64 {
				if m.NoStepFailed() || !m.SomeStepFails(s) {
					return 0
				}
				return 1
			}
			monitor.Invariants = append(monitor.Invariants, safety.Invariants{Goals: []int{i}, Broken: broken, NoneBroken: m.NoStepFailed})
		} else if p != nil {
			invariants, owners = append(invariants, g.invariant), append(owners, i)
		}
	}
	sets, err := newPredicateSets(m, invariants)
	for i, set := range sets {
		monitor.Invariants = append(monitor.Invariants, safety.Invariants{Goals: owners[i*maxSetSize:], Broken: set.broken})
	}
	return monitor, err
}

// searchSafety runs the algorithm's own search for bad states, if it has one. M is the model or its twin.
func (c *checker) searchSafety(ctx context.Context, m *model.Model, goals []goal, dive bool, opts explore.Options) (safety.Outcome, error) {
	monitor, err := newMonitor(m, goals)
	if err != nil {
		return safety.Outcome{}, err
	}
	if dive {
		monitor.Dives = &safety.Dives{IsLimit: func(err error) bool { return stepLimit(err) != nil }, Process: func(label uint32) int {
			if _, moved := c.model.Movers(label); len(moved) > 0 {
				return moved[0]
			}
			return 0
		}}
	}
	if searcher, ok := c.opts.Algorithm.(safety.Searcher); ok {
		return searcher.SearchSafety(ctx, monitor, opts)
	}
	outcome, err := safety.Search(ctx, monitor, func() func([]uint32) { return c.coverage.newPart().addAll }, opts)
	c.coverage.complete = c.coverage.complete || err == nil && len(outcome.Paths) < len(goals)
	return outcome, err
}

// searchGoals searches the model, its reduced twin, or first the one and then the other. The
// paths are the model's, and the counts those of the last search.
func (c *checker) searchGoals(ctx context.Context, goals []goal) (_ safety.Outcome, reduced bool, err error) {
	var unreduced safety.Outcome
	r := c.reduction(model.KeepSafety)
	if r == nil {
		unreduced, err = c.searchSafety(ctx, c.model, goals, c.opts.Reduce != ReduceNever, c.opts.Options)
		return unreduced, false, err
	}
	if c.opts.Reduce == ReduceAuto {
		if unreduced, err = c.searchSafety(ctx, c.model, goals, false, c.unreducedTrial()); !safety.Exhausted(err) {
			return unreduced, false, err
		}
	}
	outcome := safety.Outcome{Paths: map[int][]explore.Step{}, Dived: map[int]bool{}}
	var open []goal
	var numbers []int
	for i, g := range goals {
		if path, met := unreduced.Paths[i]; met {
			outcome.Paths[i] = path
		} else {
			open, numbers = append(open, g), append(numbers, i)
		}
	}
	if len(open) == 0 {
		return unreduced, false, err
	}
	found, err := c.searchSafety(ctx, r.Twin(), open, true, c.opts.Options)
	outcome.Counts = found.Counts
	for j, path := range found.Paths {
		lifted, liftErr := c.liftPath(r, path)
		if liftErr != nil {
			return safety.Outcome{}, true, liftErr
		}
		outcome.Paths[numbers[j]], outcome.Dived[numbers[j]] = lifted, found.Dived[j]
	}
	return outcome, true, err
}

func (c *checker) checkSafety(ctx context.Context) error {
	var indexes []int
	var goals []goal
	for i, p := range c.properties {
		if !p.Kind.temporal() {
			indexes, goals = append(indexes, i), append(goals, p.goal)
		}
	}
	if len(goals) == 0 {
		return nil
	}
	start := c.begin(indexes...)
	outcome, reduced, err := c.searchGoals(ctx, goals)
	for j, i := range indexes {
		var trace *Trace
		if path, met := outcome.Paths[j]; met {
			trace = c.properties[i].finiteTrace(c.model, path)
		}
		if err := c.conclude(i, outcome.Counts, start, trace, err); err != nil {
			return err
		}
		c.results[i].Dived, c.results[i].Reduced = outcome.Dived[j], reduced
	}
	return nil
}

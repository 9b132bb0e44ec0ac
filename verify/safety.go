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
			monitor.Invariants = append(monitor.Invariants, safety.Invariants{Goals: []int{i}, Broken: func(s explore.State) uint64 {
				if p.HoldsAfterPost(s) {
					return 0
				}
				return 1
			}})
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

// searchSafety runs the algorithm's own search for bad states, if it has one.
func (c *checker) searchSafety(ctx context.Context, goals []goal, dive bool, opts explore.Options) (safety.Outcome, error) {
	monitor, err := newMonitor(c.model, goals)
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
	outcome, err := safety.Search(ctx, monitor, func() func(explore.State) { return c.coverage.newPart().add }, opts)
	c.coverage.complete = c.coverage.complete || err == nil && len(outcome.Paths) < len(goals)
	return outcome, err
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
	outcome, err := c.searchSafety(ctx, goals, c.opts.Dive, c.opts.Options)
	for j, i := range indexes {
		var trace *Trace
		if path, met := outcome.Paths[j]; met {
			trace = c.properties[i].finiteTrace(c.model, path)
		}
		if err := c.conclude(i, outcome.Counts, start, trace, err); err != nil {
			return err
		}
		c.results[i].Dived = outcome.Dived[j]
	}
	return nil
}

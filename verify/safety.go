package verify

import (
	"context"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
)

// A goal is the kind of state that violates a safety property, or that a [Reachable] one asks for. A state with a
// run-time error meets every goal, and the zero goal is met by no other.
type goal struct {
	deadlock  bool
	invariant *model.Predicate // met where it is false or fails
	sought    bool             // it is instead met where that is true or fails
}

func newMonitor(m *model.Model, goals []goal) (*safety.Monitor, error) {
	monitor := &safety.Monitor{Graph: m, Goals: len(goals), MayEnd: m.MayEnd}
	var invariants []*model.Predicate
	var owners []int
	for i, g := range goals {
		if g.deadlock {
			monitor.Deadlocks, monitor.Optional = append(monitor.Deadlocks, i), m.Optional()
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
		own := owners[i*maxSetSize:][:len(set.predicates)]
		for bit, owner := range own {
			if goals[owner].sought {
				set.negated |= 1 << bit
			}
		}
		monitor.Invariants = append(monitor.Invariants, safety.Invariants{Goals: own, Broken: set.broken})
	}
	return monitor, err
}

// searchSafety runs the algorithm's own search for bad states, if it has one, on the model or on
// the twin of a reduction. It is complete if it has seen all states.
func (c *checker) searchSafety(ctx context.Context, m *model.Model, goals []goal, dive bool, opts explore.Options) (_ safety.Outcome, complete bool, err error) {
	monitor, err := newMonitor(m, goals)
	if err != nil {
		return safety.Outcome{}, false, err
	}
	if dive {
		monitor.Dives = c.dives()
	}
	if searcher, ok := c.opts.Algorithm.(safety.Searcher); ok {
		outcome, err := searcher.SearchSafety(ctx, monitor, opts)
		return outcome, false, err
	}
	outcome, err := safety.Search(ctx, monitor, c.coverage.newObserver, opts)
	return outcome, err == nil && len(outcome.Paths) < len(goals), err
}

func (c *checker) dives() *safety.Dives {
	return &safety.Dives{IsLimit: func(err error) bool { return stepLimit(err) != nil }, Process: func(label uint32) int {
		if _, moved := c.model.Movers(label); len(moved) > 0 {
			return moved[0]
		}
		return 0
	}}
}

// checkSafety searches the model, its reduced twin, or first the one and then, for the
// properties that are still open, the other.
func (c *checker) checkSafety(ctx context.Context) error {
	var indexes []int
	for i, p := range c.properties {
		if !p.Kind.temporal() && p.Kind != Possible {
			indexes = append(indexes, i)
		}
	}
	if len(indexes) == 0 {
		return nil
	}
	start, p := c.begin(indexes...), c.newPlan(ctx, model.KeepSafety, indexes...)
	var outcome safety.Outcome
	var err error
	search := func(r *model.Reduction, opts explore.Options) error {
		var complete bool
		if outcome, complete, err = c.searchSafety(ctx, c.subject(r), c.goals(indexes), c.opts.Reduce != ReduceNever, opts); complete {
			c.coverage.finish(r, p.properties)
		}
		return err
	}
	r := p.searchUnreduced(func(opts explore.Options) error { return search(nil, opts) })
	if r != nil {
		var open []int
		for j, i := range indexes {
			if _, met := outcome.Paths[j]; !met {
				open = append(open, i)
			} else if err := c.concludeSafety(ctx, i, nil, outcome, j, start, nil); err != nil {
				return err
			} else {
				c.results[i].Reduction = SmallSearch
			}
		}
		if indexes = open; len(open) > 0 {
			_ = search(r, c.opts.Options)
		}
	}
	for j, i := range indexes {
		if err := c.concludeSafety(ctx, i, r, outcome, j, start, err); err != nil {
			return err
		}
		p.report(i, r)
	}
	return nil
}

func (c *checker) goals(indexes []int) (goals []goal) {
	for _, i := range indexes {
		goals = append(goals, c.properties[i].goal)
	}
	return goals
}

// concludeSafety gives a property the verdict of one goal of a search that ended with err.
func (c *checker) concludeSafety(ctx context.Context, index int, r *model.Reduction, outcome safety.Outcome, goal int, start time.Time, err error) error {
	var trace *Trace
	if path, met := outcome.Paths[goal]; met {
		path, err := c.liftPath(r, path)
		if err != nil {
			return err
		}
		if r != nil && r.Reorders { // The path may have steps that the violation does not need.
			monitor, err := newMonitor(c.model, c.goals([]int{index}))
			if err != nil {
				return err
			}
			monitor.Dives = c.dives()
			path = safety.Shorten(ctx, monitor, 0, path, outcome.Counts, limit.NewBudget(c.opts.Memory))
		}
		trace = c.properties[index].finiteTrace(c.model, path)
	}
	c.results[index].Dived = outcome.Dived[goal]
	return c.conclude(ctx, index, outcome.Counts, start, trace, err)
}

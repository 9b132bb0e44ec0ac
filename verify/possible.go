package verify

// This file decides a [Possible] property, and confirms its counterexamples.

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/trap"
)

// checkPossible searches the model, its reduced twin, or first the one and then the other.
func (c *checker) checkPossible(ctx context.Context, index int) error {
	start, p := c.begin(index), c.newPlan(ctx, model.KeepSteps, index)
	p.hindrance = "possible"
	var counts explore.Counts
	var trace *Trace
	var err error
	r := p.searchUnreduced(func(opts explore.Options) error {
		counts, trace, err = c.searchTrap(ctx, index, nil, opts)
		return err
	})
	if r != nil {
		counts, trace, err = c.searchTrap(ctx, index, r, c.opts.Options)
	}
	if err := c.conclude(ctx, index, counts, start, trace, err); err != nil {
		return err
	}
	p.report(index, r)
	return nil
}

// in returns the question that a [Possible] property asks of a model or a twin.
func (c *compiled) in(m *model.Model) trap.Subject {
	return trap.Subject{Graph: m, Condition: c.goal.invariant.Holds}
}

// maxTrapSearch bounds the states of each search that only improves the counterexample.
const maxTrapSearch = 1_000_000

func (c *checker) searchTrap(ctx context.Context, index int, r *model.Reduction, opts explore.Options) (explore.Counts, *Trace, error) {
	p, m := c.properties[index], c.subject(r)
	path, found, counts, err := p.in(m).Find(ctx, c.coverage.newObserver, opts)
	if !found {
		if err == nil {
			c.coverage.finish(r, []int{index})
		}
		return counts, nil, err
	}
	var precision trap.Precision
	if p.failure(m, endOf(m, path)) == nil {
		path, precision = p.in(m).NoReturn(ctx, path, c.sideSearch(min(counts.States, maxTrapSearch)))
	} else if nearer, found, _ := bfs.Nearest(ctx, m, c.sideSearch(counts.States), p.hasError); found {
		path = nearer
	}
	lifted, err := c.liftPath(r, path)
	if err != nil {
		return counts, nil, err
	}
	t := p.finiteTrace(c.model, lifted)
	if t.Error == "" {
		t.Trap = c.describeTrap(ctx, p, r, endOf(m, path), endOf(c.model, lifted), precision)
	}
	return counts, t, nil
}

// hasError reports whether the model or the condition has a fault in a state.
func (c *compiled) hasError(v *bfs.Visit) bool {
	_, err := c.goal.invariant.Holds(v.State)
	return err != nil || v.Err != nil && stepLimit(v.Err) == nil
}

// confirmTrap looks for a way out after a counterexample that has just been made. It does not repeat
// the search of a large trap.
func (c *checker) confirmTrap(ctx context.Context, p *compiled, last explore.State) error {
	if way, found, _ := p.in(c.model).WayOut(ctx, last, c.sideSearch(0)); found {
		return p.refuteTrap(last, way)
	}
	return nil
}

// replayTrap searches all that can follow a saved counterexample.
func (c *compiled) replayTrap(m *model.Model, path []explore.Step) (*Trap, error) {
	ctx, checker, last := context.Background(), &checker{model: m}, endOf(m, path)
	var r *model.Reduction
	way, found, err := c.in(m).WayOut(ctx, last, checker.sideSearch(0))
	if err != nil { // A twin ignores the values that it would have reset, so it can start from the model's state.
		r = m.Reduce(model.ReductionOptions{Level: model.KeepSteps, Visible: []*model.Predicate{c.goal.invariant}})
		way, found, err = c.in(checker.subject(r)).WayOut(ctx, last, explore.Options{})
	}
	switch {
	case found:
		return nil, c.refuteTrap(last, way)
	case err != nil:
		return nil, refute("the states after the run are too many to search: %v", err)
	}
	precision := trap.First
	if len(path) > 0 { // An edit may have moved the point of no return.
		if _, found, _ := c.in(m).WayOut(ctx, path[len(path)-1].From, checker.sideSearch(0)); !found {
			precision = trap.Doomed
		}
	}
	return checker.describeTrap(ctx, c, r, last, last, precision), nil
}

func (c *compiled) refuteTrap(last explore.State, way []explore.Step) error {
	if len(way) > 0 {
		last = way[len(way)-1].To
	}
	if !c.breaksInvariant(last) {
		return refute("the run ends in no trap: a run-time error can follow")
	}
	return refute("the run ends in no trap: the condition is at a distance of %d from there", len(way))
}

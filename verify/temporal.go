package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A temporalSearch looks for the runs that violate one property.
type temporalSearch struct {
	index     int
	reduction *model.Reduction // nil if the search is of the model itself
	*product.Search
}

func (c *checker) newTemporalSearch(index int, r *model.Reduction) (*temporalSearch, error) {
	p := c.properties[index]
	subject := product.Subject{System: c.subject(r), Fairness: c.fairness, Optional: c.model.Optional(), NewReader: func() product.Reader {
		if c.coverage.complete {
			return p.letters.eval
		}
		part := c.coverage.newPart()
		return func(s explore.State) (letter, failed ltl.Letter, err error) {
			part.add(s)
			return p.letters.eval(s)
		}
	}}
	search, err := p.badRuns(subject)
	if err != nil && !errors.As(err, new(*explore.InputError)) { // which has the property's place already
		err = fmt.Errorf("cannot check %s: %w", p, err)
	}
	return &temporalSearch{index, r, search}, err
}

// badRuns prepares the search for the runs that violate a temporal property.
func (c *compiled) badRuns(subject product.Subject) (*product.Search, error) {
	if c.formula != nil {
		return product.ForFormula(subject, c.formula.Not())
	}
	return product.ForAutomaton(subject, c.automaton.Reduce())
}

// checkTemporal searches the model, its reduced twin, or first the one and then the other. Where a
// lasso of the twin does not close in the model, it searches again with less reduction.
func (c *checker) checkTemporal(ctx context.Context, unreduced *temporalSearch) error {
	start, p := c.begin(unreduced.index), c.temporalPlan(ctx, unreduced.index)
	var counts explore.Counts
	var trace *Trace
	var err error
	r := p.searchUnreduced(func(opts explore.Options) error {
		counts, trace, err = c.searchProduct(ctx, unreduced, opts)
		return err
	})
	for r != nil {
		var s *temporalSearch
		if s, err = c.newTemporalSearch(unreduced.index, r); err != nil {
			return err
		}
		if counts, trace, err = c.searchProduct(ctx, s, c.opts.Options); !errors.Is(err, errOpenLasso) {
			break
		}
		if r = p.lesser(ctx); r == nil {
			counts, trace, err = c.searchProduct(ctx, unreduced, c.opts.Options)
		}
	}
	if err := c.conclude(ctx, unreduced.index, counts, start, trace, err); err != nil {
		return err
	}
	p.report(unreduced.index, r)
	return nil
}

func (c *checker) searchProduct(ctx context.Context, s *temporalSearch, opts explore.Options) (explore.Counts, *Trace, error) {
	found, err := s.Run(ctx, c.opts.Algorithm, opts)
	c.results[s.index].AutomatonStates = found.AutomatonStates
	var trace *Trace
	switch {
	case found.Failed:
		trace, err = c.errorTrace(ctx, s, found)
	case len(found.Cycle) > 0:
		trace, err = c.lassoTrace(s, found)
	case found.SawWholeSystem && !c.distributed():
		c.coverage.finish(s.reduction, []int{s.index})
	}
	return found.Counts, trace, err
}

// distributed reports whether this process may have seen only part of each search.
func (c *checker) distributed() bool {
	_, ok := c.opts.Algorithm.(safety.Searcher)
	return ok
}

func (c *checker) lassoTrace(s *temporalSearch, lasso product.Outcome) (*Trace, error) {
	p := c.properties[s.index]
	found, loop, err := lasso.Graph.Run(lasso.Emptiness)
	if err != nil {
		return nil, err
	}
	seesPauses := p.formula == nil || p.formula.HasNext()
	prefix, cycle := product.Tidy(found, loop, seesPauses)
	if prefix, cycle, err = c.liftLasso(s.reduction, prefix, cycle); err != nil {
		return nil, err
	}
	t := p.newTrace(c.model, prefix, cycle)
	t.WeakFairness, t.StrongFairness = c.opts.WeakFairness, c.opts.StrongFairness
	// The automaton reads a step's source, so if step i leads it to accept anything,
	// the state after i steps has settled the matter, and fairness plays no part.
	settled := slices.IndexFunc(slices.Concat(lasso.Prefix, lasso.Cycle), func(step explore.Step) bool {
		return lasso.Graph.Settled(step.To)
	})
	if settled < 0 {
		t.explainUnfairness(c.model, cycle)
		return t, nil
	}
	before := slices.Concat(found, slices.Repeat(loop, settled/len(loop)+1))[:settled]
	if !seesPauses {
		before = product.WithoutPauses(before)
	}
	if len(before) > 0 { // Steps that are merged into the last of them change no atom.
		if before, err = c.liftPath(s.reduction, before[:len(before)-1]); err != nil {
			return nil, err
		}
		settled = len(before) + 1
	} else {
		settled = 0
	}
	if settled <= len(prefix)+len(cycle) {
		t.SettledAfter = &settled
	}
	return t, nil
}

// errorTrace returns the way to a run-time error that the search for a cycle met,
// or a shortest way, if a search of about the same size finds one.
func (c *checker) errorTrace(ctx context.Context, s *temporalSearch, lasso product.Outcome) (*Trace, error) {
	path, found, _ := bfs.Nearest(ctx, lasso.Graph, c.sideSearch(lasso.States), func(v *bfs.Visit) bool {
		return len(v.Targets) == 1 && v.Targets[0] == v.ID && lasso.Graph.Fails(v.State)
	})
	if !found || !s.Confirms(lasso.Graph, path) {
		path = lasso.Prefix
	}
	path, err := lasso.Graph.Project(path)
	if err != nil {
		return nil, err
	}
	// An atom can fail only after the automaton has moved on through a deadlock.
	if path, err = c.liftPath(s.reduction, product.WithoutPauses(path)); err != nil {
		return nil, err
	}
	return c.properties[s.index].finiteTrace(c.model, path), nil
}

package verify

// This file decides when a search runs on a reduced twin of the model, and on which.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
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
	ReduceAuto          // a search that passes 100,000 states starts again on a reduced model, if that pays
	ReduceAlways        // every search starts on the most reduced model
)

// maxUnreduced is the number of states up to which [ReduceAuto] changes nothing.
const maxUnreduced = 100_000

// A plan is the reduction of one search.
type plan struct {
	*checker
	options    model.ReductionOptions
	hindrance  string // what rules out a partial order, if anything
	reduction  func() *model.Reduction
	isLarge    bool // the reduction was asked for
	wasCut     bool // and then not waited for
	properties []int
	sample     *Sample // of the last search, if it was too large
}

// newPlan plans the search for some properties. It keeps the values of the atoms of all, since
// every search adds to their coverage.
func (c *checker) newPlan(ctx context.Context, level model.ReductionLevel, properties ...int) *plan {
	p := &plan{checker: c, options: model.ReductionOptions{Level: level, IfItPays: c.opts.Reduce == ReduceAuto}, properties: properties}
	for i, property := range c.properties {
		predicates := property.atoms
		if property.goal.invariant != nil {
			predicates = append(slices.Clip(predicates), property.goal.invariant)
		}
		if slices.Contains(properties, i) {
			p.options.Visible = append(p.options.Visible, predicates...)
		} else {
			p.options.Read = append(p.options.Read, predicates...)
		}
	}
	p.reduction = sync.OnceValue(func() *model.Reduction {
		p.isLarge = true
		return p.reduce(ctx)
	})
	return p
}

// reduce gives up when ctx ends, since a large model takes seconds. The next search then meets the limit.
func (p *plan) reduce(ctx context.Context) *model.Reduction {
	options := p.options
	r, err := limit.Await(p.localContext(ctx), func() (*model.Reduction, error) { return p.model.Reduce(options), nil })
	p.wasCut = err != nil
	return r
}

// temporalPlan reorders steps only where the property is known not to see that.
func (c *checker) temporalPlan(ctx context.Context, index int) *plan {
	p := c.newPlan(ctx, model.KeepSteps, index)
	switch property := c.properties[index]; {
	case c.fairness.Actors > 0:
		p.hindrance = "fairness"
	case property.formula == nil:
		p.hindrance = "an automaton"
	case property.formula.HasNext():
		p.hindrance = "X"
	default:
		p.options.Level = model.KeepRuns
	}
	return p
}

// searchUnreduced searches the model itself, unless the search is to be reduced at once. It
// returns the reduction with which to start again, or nil if that search stands. The caller keeps
// what the search finds, and its error.
func (p *plan) searchUnreduced(search func(explore.Options) error) *model.Reduction {
	opts := p.opts.Options
	switch {
	case p.opts.Reduce == ReduceNever:
		_ = search(opts)
		return nil
	case p.opts.Reduce == ReduceAlways && p.reduction() != nil:
		return p.reduction()
	case opts.MaxStates == 0 || opts.MaxStates > maxUnreduced:
		opts.MaxStates, opts.RaiseMaxStates = maxUnreduced, func() int64 {
			if p.reduction() != nil {
				return maxUnreduced
			}
			return cmp.Or(p.opts.MaxStates, math.MaxInt64)
		}
	}
	if !safety.Exhausted(search(opts)) {
		return nil
	}
	return p.reduction()
}

// lesser returns the reduction to try after one whose lasso did not close, or nil for none.
func (p *plan) lesser(ctx context.Context) *model.Reduction {
	if p.options.KeepUnobserved {
		return nil
	}
	p.options.KeepUnobserved = true
	return p.reduce(ctx)
}

// subject returns the model that a search with a reduction, or with nil, explores.
func (c *checker) subject(r *model.Reduction) *model.Model {
	if r == nil {
		return c.model
	}
	return r.Twin
}

// report adds to a property's verdict how its last search was reduced, and what made that too
// large. R is nil if it was not reduced.
func (p *plan) report(index int, r *model.Reduction) {
	result := &p.results[index]
	result.Reduced, result.Reduction = r != nil, p.describe(r)
	if result.Limit != nil {
		if p.sample == nil {
			p.sample = newSample(p.subject(r), result.Limit, result.States)
		}
		result.Sample = p.sample
	}
}

// SmallSearch is the [Result.Reduction] of a search that [ReduceAuto] leaves as it is.
const SmallSearch = "none: the search is small"

// describe words what a search applied, or why it applied nothing.
func (p *plan) describe(r *model.Reduction) string {
	var text string
	switch {
	case r != nil:
		text = strings.Join(r.Methods, ", ")
	case p.opts.Reduce == ReduceNever:
		return "none: turned off"
	case !p.isLarge:
		return SmallSearch
	case p.wasCut:
		return "none: the search ended first"
	case p.options.IfItPays:
		text = "none would pay"
	default:
		text = "none applies"
	}
	if p.hindrance != "" {
		text += "; no partial order with " + p.hindrance
	}
	return text
}

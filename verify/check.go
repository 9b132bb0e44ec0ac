package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/ufscc"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// Options control a [Check]. Limits of memory and states apply to each search.
type Options struct {
	explore.Options

	// Algorithm looks for accepting cycles; nil means UFSCC.
	Algorithm explore.Algorithm

	// WeakFairness makes temporal properties consider only the runs in which no
	// process stays enabled forever without moving.
	WeakFairness bool

	// StrongFairness makes them consider only the runs in which every process that is enabled
	// again and again also moves again and again. Both add to the fairness that the model declares.
	StrongFairness bool

	// Reduce says when to take shortcuts; by default, never.
	Reduce Reduce

	// Starting, if set, is called before each search with the properties that it is for.
	Starting func([]Property)
}

// A checker holds the state of one Check.
type checker struct {
	model      *model.Model
	opts       Options
	properties []*compiled
	results    []Result
	coverage   *coverage
	fairness   fairness.Assumptions
}

// Check gives each property its verdict. The safety properties share one
// breadth-first search; so do the [Reachable] ones. Then each other property has a search of its own.
// Every counterexample has passed [Replay].
//
// A limit is no error here: it makes verdicts [Incomplete]. A property that is
// malformed or too large is one, and is found before any search starts.
func Check(ctx context.Context, m *model.Model, properties []Property, opts Options) (*Report, error) {
	if opts.Algorithm == nil {
		opts.Algorithm = ufscc.Algorithm{}
	}
	c := &checker{model: m, opts: opts, results: make([]Result, len(properties))}
	searches, err := c.prepareInTime(ctx, properties)
	if cut, ok := errors.AsType[*explore.LimitError](err); ok {
		return unstarted(properties, cut), nil
	}
	if err != nil {
		return nil, err
	}
	if err := c.checkSafety(ctx); err != nil {
		return nil, err
	}
	for i, p := range c.properties {
		switch {
		case p.Kind == Possible:
			err = c.checkPossible(ctx, i)
		case p.Kind.temporal():
			err, searches = c.checkTemporal(ctx, searches[0]), searches[1:]
		}
		if err != nil {
			return nil, err
		}
	}
	return &Report{Results: c.results, Warnings: c.warnings(ctx)}, nil
}

func (c *checker) warnings(ctx context.Context) []string {
	var warnings []textio.Warning
	for _, p := range c.properties {
		warnings = append(warnings, p.warnings...)
	}
	warnings = append(warnings, c.vacuity(ctx)...) // first, since its search may see a store wrap
	return append(c.model.Warnings(), textio.Summarise(warnings)...)
}

// FindError returns a trace to a run-time error of the model, or nil if it has none.
// With [ReduceNever], it is a shortest one.
func FindError(ctx context.Context, m *model.Model, opts Options) (*Trace, error) {
	report, err := Check(ctx, m, []Property{{Kind: NoError}}, opts)
	if err != nil {
		return nil, err
	}
	if cut := report.Results[0].Limit; cut != nil {
		return nil, cut
	}
	return report.Results[0].Trace, nil
}

// prepareInTime gives up when ctx ends, since a large formula takes seconds to
// translate. After a limit, c must not be used again.
func (c *checker) prepareInTime(ctx context.Context, properties []Property) ([]*temporalSearch, error) {
	wanted, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	properties = slices.Clone(properties)
	return limit.Await(c.localContext(ctx), func() ([]*temporalSearch, error) { return c.prepare(wanted, properties) })
}

// localContext returns the context of work between searches. Ranks can only stop together, so
// theirs never ends.
func (c *checker) localContext(ctx context.Context) context.Context {
	if c.distributed() {
		return context.WithoutCancel(ctx)
	}
	return ctx
}

// unstarted returns the report of a check that met a limit before its first search.
func unstarted(properties []Property, cut *explore.LimitError) *Report {
	results := make([]Result, len(properties))
	for i, p := range properties {
		results[i] = Result{Property: p, Verdict: Incomplete, Limit: cut}
	}
	return &Report{Results: results}
}

func (c *checker) prepare(ctx context.Context, properties []Property) (searches []*temporalSearch, err error) {
	compiler := newCompiler(c.model)
	for i, p := range properties {
		property, err := compiler.compile(p)
		if err != nil {
			return nil, err
		}
		c.properties, c.results[i].Property = append(c.properties, property), p
	}
	if c.coverage, err = newCoverage(c.model, c.properties); err != nil {
		return nil, err
	}
	c.fairness = assumedFairness(c.model, c.opts.WeakFairness, c.opts.StrongFairness).Assumptions
	for i, p := range c.properties {
		if err := c.refuseIfDistributed(p); err != nil {
			return nil, err
		}
		if !p.Kind.temporal() {
			continue
		}
		if err := limit.Context(ctx); err != nil {
			return nil, err
		}
		search, err := c.newTemporalSearch(i, nil)
		if err != nil {
			return nil, err
		}
		searches = append(searches, search)
	}
	return searches, nil
}

func (c *checker) refuseIfDistributed(p *compiled) error {
	switch {
	case !c.distributed():
	case p.Kind == Possible:
		return textio.Errorf(c.model.Name(), "cannot check %s over MPI: `possible` needs one machine", p)
	case p.Kind.temporal() && c.fairness.HasStrong():
		return textio.Errorf(c.model.Name(), "cannot check %s over MPI: strong fairness needs one machine", p)
	}
	return nil
}

// negligibleStates take a few hundredths of a second to search.
const negligibleStates = 100_000

// sideSearch returns the options for a search that no verdict depends on, and that
// is worth so many states.
func (c *checker) sideSearch(states int64) explore.Options {
	opts := c.opts.Options
	opts.Progress, opts.MaxStates = nil, min(max(states, negligibleStates), cmp.Or(opts.MaxStates, explore.MaxStates))
	return opts
}

func (c *checker) begin(indexes ...int) time.Time {
	if c.opts.Starting != nil {
		properties := make([]Property, len(indexes))
		for i, index := range indexes {
			properties[i] = c.properties[index].Property
		}
		c.opts.Starting(properties)
	}
	return time.Now()
}

// conclude gives a property its verdict, after a search that found trace, or
// nil, and ended with err.
func (c *checker) conclude(ctx context.Context, index int, counts explore.Counts, start time.Time, trace *Trace, err error) error {
	r := &c.results[index]
	r.Counts, r.Elapsed = counts, time.Since(start)
	if trace != nil && trace.Error != "" {
		if cut := c.limitAfter(trace); cut != nil {
			trace, err = nil, cut
		}
	}
	switch {
	case trace != nil:
		if err := c.confirm(ctx, trace, c.properties[index]); err != nil {
			return fmt.Errorf("this is a bug in Lasso: the counterexample to %s does not replay: %w", r.Property, err)
		}
		if r.Verdict, r.Trace = Violated, trace; r.Property.Kind == Reachable && trace.Error == "" {
			r.Verdict = Holds
		}
	case err == nil && r.Property.Kind == Reachable:
		r.Verdict = Violated
	case err == nil:
		r.Verdict = Holds
	case errors.As(err, &r.Limit):
		r.Verdict = Incomplete
	default:
		return err
	}
	return nil
}

// limitAfter returns the limit that the last state of a trace meets, if its error is no fault of the model's.
func (c *checker) limitAfter(t *Trace) *explore.LimitError {
	path, _, _ := follow(c.model, t, func(_, _ []explore.Step) error { return nil })
	return stepLimit(c.model.Post(endOf(c.model, path), &explore.Edges{}))
}

// stepLimit returns the limit behind an error of the model's Post, if there is one.
func stepLimit(err error) *explore.LimitError {
	if failure, ok := errors.AsType[*model.RuntimeError](err); ok && failure.IsLimit {
		return &explore.LimitError{Limit: explore.StepTooLarge, Detail: failure.Error()}
	}
	return nil
}

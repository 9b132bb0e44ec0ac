package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/product"
)

// A ReplayError says why a trace is no counterexample for a model.
type ReplayError struct {
	// Step is the first step, from 1, that the model does not allow. It is 0 if the
	// fault lies in no one step.
	Step   int
	Reason string
}

func (e *ReplayError) Error() string {
	if e.Step == 0 {
		return e.Reason
	}
	return fmt.Sprintf("step %d: %s", e.Step, e.Reason)
}

func refute(format string, args ...any) error {
	return &ReplayError{Reason: fmt.Sprintf(format, args...)}
}

// Replay confirms that t is a run of m and violates its property, which is judged
// as it was written, without the automaton or the search that found t. It returns
// the trace of that run, told in the lines and variables of m. Every error is a
// [*ReplayError]. For a [Possible] property it searches all that can follow the run, and for a
// [Reachable] one it confirms that the run gets there.
//
// The model may have been edited: steps are known by their processes and control states, or in
// Promela their statements, and only variables that both the trace and the model have are compared.
func Replay(m *model.Model, t *Trace) (*Trace, error) {
	var c *compiled
	compiler := newCompiler(m)
	prefix, cycle, err := follow(m, t, func(prefix, cycle []explore.Step) (err error) {
		if c, err = compiler.compile(compiler.disambiguate(t.Property, endOf(m, prefix))); err != nil {
			return refute("the property does not fit the model: %v", err)
		}
		return c.judge(m, t, prefix, cycle)
	})
	if err != nil {
		return nil, err
	}
	var told *Trace
	if len(cycle) == 0 {
		told = c.finiteTrace(m, prefix)
	} else if told = c.newTrace(m, prefix, cycle); len(t.Starved)+len(t.Unfair) > 0 {
		told.explainUnfairness(m, cycle)
	}
	if c.Kind == Possible && t.Error == "" {
		if told.Trap, err = c.replayTrap(m, prefix); err != nil {
			return nil, err
		}
	}
	told.WeakFairness, told.StrongFairness = t.WeakFairness, t.StrongFairness
	told.Defines, told.Macros, told.IncludeDirs = t.Defines, t.Macros, t.IncludeDirs
	told.Language = cmp.Or(told.Language, t.Language)
	return told, nil
}

// disambiguate returns p, unless its text is cut short and matches several assertions.
// It then returns one of them, which does not hold in last if any does not.
func (b compiler) disambiguate(p Property, last explore.State) Property {
	if p.Kind != Assertion {
		return p
	}
	found := b.matchingAssertions(p)
	if len(found) < 2 {
		return p
	}
	fails := slices.IndexFunc(found, func(i int) bool {
		holds, _ := b.assertions()[i].Holds.Holds(last)
		return !holds
	})
	i := found[max(fails, 0)]
	p.Index, p.Text = i+1, b.assertions()[i].Name
	return p
}

// confirm is Replay for a trace that has just been made.
func (c *checker) confirm(ctx context.Context, t *Trace, p *compiled) error {
	prefix, _, err := follow(c.model, t, func(prefix, cycle []explore.Step) error { return p.judge(c.model, t, prefix, cycle) })
	if err == nil && p.Kind == Possible && t.Error == "" {
		return c.confirmTrap(ctx, p, endOf(c.model, prefix))
	}
	return err
}

// judge returns nil if a run of m is as bad as t says.
func (c *compiled) judge(m *model.Model, t *Trace, prefix, cycle []explore.Step) error {
	last := endOf(m, prefix)
	failure := c.failure(m, last)
	switch {
	case len(cycle) > 0 && (t.Error != "" || !c.Kind.temporal()):
		return refute("the trace has a loop, but its violation is a single state")
	case t.Error != "" || c.Kind == NoError:
		if failure == nil {
			return refute("the run ends without a run-time error")
		}
	case c.Kind.temporal():
		return c.judgeLasso(m, t, prefix, cycle)
	case c.Kind == Possible: // The caller searches what follows.
	case c.Kind == Reachable:
		if !c.breaksInvariant(last) {
			return refute("the run does not end in a state that %s asks for", c)
		}
	case c.goal.deadlock:
		if failure != nil || !safety.MayStay(post(m, last).Labels, m.Optional()) {
			return refute("the run does not end in a deadlock")
		}
		if m.MayEnd(last) {
			return refute("the run ends in a valid end state, which is no deadlock")
		}
	case !c.breaksInvariant(last):
		return refute("the run ends in a state that does not violate %s", c)
	}
	return nil
}

func (c *compiled) judgeLasso(m *model.Model, t *Trace, prefix, cycle []explore.Step) error {
	if len(cycle) == 0 {
		return refute("the trace has no loop, so it is no infinite run")
	}
	if !slices.Equal(cycle[0].From, endOf(m, cycle)) {
		return refute("the loop does not return to the state that it started from")
	}
	if err := assumedFairness(m, t.WeakFairness, t.StrongFairness).judge(cycle); err != nil {
		return err
	}
	if !c.violatedBy(product.Word(prefix, cycle, c.letters.eval)) {
		return refute("the run does not violate %s", c)
	}
	return nil
}

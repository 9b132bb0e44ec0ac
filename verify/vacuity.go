package verify

import (
	"context"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
)

// vacuityShare is how many times smaller a search for warnings is than the largest for a verdict.
const vacuityShare = 8

// vacuity returns warnings that a property may hold vacuously: atoms that are never true, and
// control states that are never reached. A product leaves out the states that cannot lead to
// a violation, so what it never saw must be confirmed by a search of the model alone.
func (c *checker) vacuity(ctx context.Context) []textio.Warning {
	if c.distributed() || !slices.ContainsFunc(c.results, func(r Result) bool { return r.Verdict == Holds }) {
		return nil
	}
	certain, doubted := c.unseen()
	// An automatic reduction shows that the model is too large for the search below.
	if !doubted || c.opts.Reduce == ReduceAuto && slices.ContainsFunc(c.results, func(r Result) bool { return r.Reduced && r.AutomatonStates == 0 }) {
		return certain
	}
	var largest int64
	for _, r := range c.results {
		largest = max(largest, r.States)
	}
	// A limit leaves the coverage incomplete.
	outcome, complete, _ := c.searchSafety(ctx, c.model, []goal{{}}, false, c.sideSearch(largest/vacuityShare))
	if path, failed := outcome.Paths[0]; failed {
		failure := (&compiled{}).failure(c.model, endOf(c.model, path))
		return []textio.Warning{textio.Warningf("run-time errors", 0, "the model has a run-time error, on runs that the properties that hold do not depend on: %v", failure)}
	}
	if complete {
		c.coverage.finish(nil, nil)
		certain, _ = c.unseen()
	}
	return certain
}

// unseen describes what no search has seen and none could. Doubted says that there is more which
// the searches so far may just have missed.
func (c *checker) unseen() (found []textio.Warning, doubted bool) {
	isCertain := func(afterSkipping bool) bool {
		doubted = doubted || !c.coverage.complete && !afterSkipping
		return c.coverage.complete || afterSkipping
	}
	total, atom, skipping := c.coverage.total(), 0, c.coverage.skipping
	for i, p := range c.properties {
		for _, predicate := range p.atoms {
			if c.results[i].Verdict == Holds && total.alwaysFalse(atom) && isCertain(c.coverage.certain[i]) {
				found = append(found, textio.Warningf("atoms that are never true", 0,
					"%s is never true, so %s may hold for the wrong reason", brief(predicate.String()), brief(p.String())))
			}
			atom++
		}
	}
	if statements, ok := c.model.Unreached(); ok {
		if len(statements) > 0 && isCertain(skipping != nil) {
			found = append(found, statements...)
		}
		return found, doubted
	}
	for i, process := range c.model.Processes() {
		var states []string
		for j, state := range process.States {
			if !total.controls.Reached(i, j) && isCertain(skipping != nil && !skipping.Passes(i, j)) {
				states = append(states, state)
			}
		}
		if len(states) > 0 {
			found = append(found, textio.Warningf("processes with states that they never reach", 0,
				"%s never reaches %s", process.Name, brief(strings.Join(states, ", "))))
		}
	}
	return found, doubted
}

// brief cuts a text or a list that a warning repeats.
func brief(text string) string { return textio.Cut(text, 300) }

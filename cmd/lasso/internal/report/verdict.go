package report

// This file words how a verdict was found.

import (
	"slices"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// neverReached is what is wrong with a violated [verify.Reachable] property, which has no trace.
const neverReached = "no reachable state satisfies it"

// algorithm names the search that decided a property.
func (c Check) algorithm(r verify.Result) string {
	switch {
	case r.Property.Kind == verify.Possible:
		return "ufscc"
	case r.AutomatonStates > 0:
		return c.Algorithm
	}
	return sharedSearch
}

// sharedSearch decides all the properties of single states at once.
const sharedSearch = "bfs"

// fairness says which runs a temporal verdict is about. It is empty if that is all of them.
func (c Check) fairness(r verify.Result) string {
	if r.AutomatonStates == 0 {
		return ""
	}
	declared := c.declaredFairness()
	switch {
	case c.StrongFairness:
		return joinFairness("strong", declared)
	case c.WeakFairness:
		return joinFairness("weak", declared)
	case declared != "":
		return "under the model's " + declared + " fairness"
	}
	return ""
}

func joinFairness(asked, declared string) string {
	if declared == "" {
		return "under " + asked + " fairness"
	}
	return "under " + asked + " fairness and the model's own"
}

// declaredFairness returns the kinds that the model declares: "", "weak", "strong" or "weak and strong".
func (c Check) declaredFairness() string {
	has := func(strong bool) bool {
		return slices.ContainsFunc(c.Model.Fairness(), func(f model.Fairness) bool { return f.Strong == strong })
	}
	switch weak, strong := has(false), has(true); {
	case weak && strong:
		return "weak and strong"
	case weak:
		return "weak"
	case strong:
		return "strong"
	}
	return ""
}

package reduce

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// preferSafe makes the ordinary actions fallbacks of the safe ones, if no property reads the state.
// The IR has only one rank of fallbacks, so it must not be in use.
func (r *Result) preferSafe(observations []*ir.Expr) {
	sys := r.System
	if slices.ContainsFunc(sys.Actions, func(a *ir.Action) bool { return a.Fallback && !a.Urgent }) {
		return
	}
	if slices.ContainsFunc(observations, func(e *ir.Expr) bool { return len(reads(sys, e)) > 0 }) {
		return
	}
	isPreferred := func(a *ir.Action) bool { return a.Safe && !a.Urgent }
	if !slices.ContainsFunc(sys.Actions, isPreferred) {
		return
	}
	for _, a := range sys.Actions {
		if !a.Urgent && !isPreferred(a) {
			a.Fallback, r.PrefersSafe = true, true
		}
	}
}

// reads returns the slots that a condition may read.
func reads(sys *ir.System, e *ir.Expr) []int {
	return sys.Access(&ir.Action{Guard: []ir.Located{{Expr: e}}}).Tests
}

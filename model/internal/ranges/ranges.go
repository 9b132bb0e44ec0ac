// Package ranges bounds the values that each slot takes in reachable states, and
// simplifies a system with what it finds. Tight bounds let the layout use fewer bits, and
// remove most checks of indexes and overflows.
//
// It is an abstract interpretation over intervals. A slot that only one process writes is
// owned by it, and has an interval for each of that process's control states; any other
// slot has one interval for all states.
//
// Start with analysis.go, the fixed point over all actions. body.go interprets one action,
// env.go one expression, and simplify.go rewrites them.
package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Result is what the analysis makes of a system.
type Result struct {
	// System has the same state space and run-time errors as the one given. The type of each
	// cell is narrowed to the values that it can hold, even in the middle of an action. The
	// actions are simplified, and those that can neither run nor fail are left out.
	System *ir.System

	// Values has, in rising order, all the values of each variable for which they are known.
	Values map[*ir.Variable][]int32

	bounds []interval
}

// Analyse runs the analysis on a system that passes [ir.System.Check].
func Analyse(sys *ir.System) *Result {
	a := newAnalysis(sys)
	a.solve()
	narrowed := *sys
	r := &Result{System: &narrowed, bounds: a.env.slots}
	narrowed.Actions, narrowed.Urgency = a.simplifyActions(), r.Simplify(sys.Urgency)
	narrowed.Cells = slices.Clone(sys.Cells)
	for slot, bound := range r.bounds {
		narrowed.Cells[slot].Type = ir.Type{Min: int32(bound.lo), Max: int32(bound.hi)}
	}
	r.Values = a.knownValues()
	return r
}

// Simplify returns an expression that equals e in every reachable state. It is safe for concurrent use.
func (r *Result) Simplify(e *ir.Expr) *ir.Expr {
	v := env{slots: r.bounds, borrowed: true}
	e, _ = v.simplify(e)
	return e
}

// Bounds returns a type that holds every value of e, or whose Min is above its Max if e always
// fails. It is safe for concurrent use.
func (r *Result) Bounds(e *ir.Expr) ir.Type {
	v := env{slots: r.bounds, borrowed: true}
	_, bounds := v.simplify(e)
	return bounds.asType()
}

// Satisfying returns the part of t in which a comparison with a value can hold. Its Min is above
// its Max if there is none.
func Satisfying(t ir.Type, op ir.Op, value int32) ir.Type {
	return satisfying(op, ofType(t), only(int64(value))).asType()
}

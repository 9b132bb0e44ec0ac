package model

// This file makes the reduced twin of a model.

import (
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

// A ReductionLevel says what a [Reduction] must keep, besides deadlocks, failed assertions and run-time errors.
// It is plumbing between Lasso's packages; most programs do not need it.
type ReductionLevel int

// The levels, from the least reduction to the most.
const (
	// KeepSteps keeps every step, as X, fairness and an arbitrary automaton need.
	KeepSteps = ReductionLevel(reduce.KeepSteps)

	// KeepRuns keeps the order in which the visible predicates change on each run.
	KeepRuns = ReductionLevel(reduce.KeepRuns)

	// KeepSafety keeps the combinations of values that the visible predicates can take.
	KeepSafety = ReductionLevel(reduce.KeepSafety)
)

// ReductionOptions describe the search that a [Reduction] is for.
// It is plumbing between Lasso's packages; most programs do not need it.
type ReductionOptions struct {
	Level   ReductionLevel
	Visible []*Predicate // the verdict depends on these
	Read    []*Predicate // the search also evaluates these, which must not be given false values

	// KeepUnobserved drops no variable, so that the model is on a cycle after one round of the twin's.
	KeepUnobserved bool

	// IfItPays leaves out what a sample of states shows to save less time than it takes.
	IfItPays bool
}

// A Reduction has a twin of a model with fewer states. It is safe for concurrent use.
// It is plumbing between Lasso's packages; most programs do not need it.
type Reduction struct {
	// Twin is only for searching, since its states have false values in the variables that do
	// not matter; use [Reduction.Lift] before describing one. It has the model's labels, adds to the
	// model's warnings, and its [Model.NewPredicateSet] takes the predicates of the options.
	Twin *Model

	// Methods names what was applied, such as "partial order".
	Methods []string

	// Reorders says that the twin skips states of the model, and so may miss a value of a
	// predicate that is not visible. Exhaustive says that it still takes every kind of step.
	Reorders, Exhaustive bool

	model  *Model
	result *reduce.Result
}

// Reduce returns a reduction, or nil if it would change nothing.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Reduce(opts ReductionOptions) *Reduction {
	static := reduce.Options{Level: reduce.Level(opts.Level), Visible: exprsOf(opts.Visible), Read: exprsOf(opts.Read), KeepUnobserved: opts.KeepUnobserved}
	if m.mayEnd != nil {
		static.MayEnd = m.mayEnd.compiled.Expr()
	}
	result := m.program.Reduce(static)
	r := &Reduction{Twin: m, Reorders: len(result.Merged) > 0, Exhaustive: true, model: m, result: result}
	if result.Changed() {
		r.Twin = m.with(m.program.Reduced(result))
	}
	add := func(isApplied bool, method string) {
		if isApplied {
			r.Methods = append(r.Methods, method)
		}
	}
	add(result.Dropped, "unobserved variables")
	add(result.Reset, "dead variables")
	add(len(result.Merged) > 0, "merged steps")
	add(result.PrefersSafe, "exits first")
	if program, exhaustive := r.Twin.program.Stubborn(result, static.Level); program != nil {
		if stubborn := m.with(program); !opts.IfItPays || stubbornSetsPay(r.Twin, stubborn) {
			r.Twin, r.Reorders, r.Exhaustive, r.Methods = stubborn, true, exhaustive, append(r.Methods, "partial order")
			return r
		}
	}
	if r.Twin == m || opts.IfItPays && !r.staticPays() {
		return nil
	}
	return r
}

func exprsOf(predicates []*Predicate) (exprs []*ir.Expr) {
	for _, p := range predicates {
		exprs = append(exprs, p.compiled.Expr())
	}
	return exprs
}

// with returns a twin of m.
func (m *Model) with(program *compile.Program) *Model {
	twin := *m
	twin.program, twin.isTwin = program, true
	return &twin
}

// Passes reports whether a process may go through a control state in the middle of a step of the twin.
func (r *Reduction) Passes(process, state int) bool {
	return r.result.Passed[ir.Move{Process: process, From: state}]
}

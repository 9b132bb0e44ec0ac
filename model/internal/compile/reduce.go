package compile

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/plan"
	"github.com/lasso-mc/lasso/model/internal/reduce"
	"github.com/lasso-mc/lasso/model/internal/stubborn"
)

// Expr returns what p evaluates.
func (p Predicate) Expr() *ir.Expr { return p.simple }

// Reduce runs the static reductions on p's system. It compiles nothing; see [Program.Reduced].
func (p *Program) Reduce(opts reduce.Options) *reduce.Result {
	return reduce.Apply(p.ranges.System, p.ranges.Bounds, opts)
}

// Reduced compiles a result of [Program.Reduce]. The new program shares p's layout, predicates,
// labels and overflows. But p must not take steps from its states: p's code relies on the bounds
// that a slot has in each control state, which a slot that was reset or dropped need not keep.
func (p *Program) Reduced(r *reduce.Result) *Program {
	reduced := p.sibling()
	reduced.setBackEnds(plan.Build(r.System), plan.BuildFallback(r.System))
	return reduced
}

func (p *Program) sibling() *Program {
	return &Program{Layout: p.Layout, Overflows: p.Overflows, backEnds: p.backEnds, fallback: p.fallback, flagged: p.flagged, labels: p.labels, ranges: p.ranges}
}

// Stubborn returns a program that gives only the edges of a stubborn set in each state, or nil if
// there is none. P must have been compiled from r, or r must have changed nothing. Exhaustive is
// as in [stubborn.Sets].
func (p *Program) Stubborn(r *reduce.Result, level reduce.Level) (_ *Program, exhaustive bool) {
	if level == reduce.KeepSteps {
		return nil, false
	}
	sets := stubborn.New(r.System, p.Layout, p.ranges.Bounds, stubborn.Goal{Observations: r.Visible, Runs: level == reduce.KeepRuns})
	if sets == nil {
		return nil, false
	}
	reduced := p.sibling()
	reduced.sets = sets
	return reduced, sets.Exhaustive
}

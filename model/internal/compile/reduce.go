package compile

import (
	"github.com/lasso-mc/lasso/model/internal/plan"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

// Observation returns what a search that evaluates p reads.
func (p Predicate) Observation(ignoresSafe bool) reduce.Observation {
	return reduce.Observation{Expr: p.simple, IgnoresSafe: ignoresSafe}
}

// Reduce runs the reductions on p's system. It compiles nothing; see [Program.Reduced].
func (p *Program) Reduce(observations []reduce.Observation, level reduce.Level) *reduce.Result {
	return reduce.Apply(p.ranges.System, observations, level)
}

// Reduced compiles a result of [Program.Reduce]. The new program shares p's layout, predicates,
// labels and overflows. But p must not take steps from its states: p's code relies on the bounds
// that a slot has in each control state, which a slot that was reset or dropped need not keep.
func (p *Program) Reduced(r *reduce.Result) *Program {
	reduced := &Program{Layout: p.Layout, Overflows: p.Overflows, flagged: p.flagged, labels: p.labels, ranges: p.ranges}
	reduced.setBackEnds(plan.Build(r.System), plan.BuildFallback(r.System))
	return reduced
}

package verify

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// unusedValues returns [Trace.Unused] for a run that violates c.
func (c *compiled) unusedValues(m *model.Model, prefix, cycle []explore.Step) []string {
	if c.Kind == Possible { // Any value may be what keeps the later runs from the condition.
		return nil
	}
	conditions := slices.Clone(c.atoms)
	if c.goal.invariant != nil {
		conditions = append(conditions, c.goal.invariant)
	}
	usage, last := m.Usage(slices.Concat(prefix, cycle), conditions...), endOf(m, prefix)
	switch {
	case len(cycle) == 0 && (m.Post(last, &explore.Edges{}) != nil || c.Kind == Assertion && m.SomeStepFails(last)):
		usage.AddSteps(last)
	case c.Kind == NoDeadlock:
		usage.AddWaits(last)
	}
	for _, step := range cycle { // What cannot move there decides whether the run may stop, and whether it is fair.
		usage.AddWaits(step.From)
	}
	return usage.Unused()
}

package verify

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// unusedValues returns [Trace.Unused] for a run that violates c.
func (c *compiled) unusedValues(m *model.Model, prefix, cycle []explore.Step) []string {
	conditions := slices.Clone(c.atoms)
	if c.goal.invariant != nil {
		conditions = append(conditions, c.goal.invariant)
	}
	usage, last := m.Usage(slices.Concat(prefix, cycle), conditions...), endOf(m, prefix)
	switch {
	case len(cycle) == 0 && (m.Post(last, &explore.Edges{}) != nil || c.Kind == Assertion && m.SomeStepFails(last)):
		usage.AddSteps(last)
	case c.Kind == Possible: // Its waits are those of the trap, which lies further on.
		usage.AddGuards()
	case c.Kind == NoDeadlock, len(cycle) > 0 && cycle[0].Edge < 0:
		usage.AddWaits(last)
	}
	return usage.Unused()
}

package stubborn

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// roles returns the role of each label, and whether the cycle condition is in force.
func (b *builder) roles(goal Goal) (_ []role, exhaustive bool) {
	// To make an urgent action due disables all others. Fallbacks and urgent actions are
	// barred only so that no reduction is tried where they fire.
	barred, visible := b.index.Changers(b.sys.Urgency), b.index.Changers(goal.Observations...)
	keys, urges := b.index.None(), barred.Count() > 0
	if b.atomic.holder == depend.NoSlot { // Otherwise they conflict with the steps that the urgent actions continue.
		barred.Unite(b.index.Readying())
	}
	for i, a := range b.sys.Actions {
		if !b.atomic.starts(a) || a.Urgent {
			barred.Add(uint32(i))
		} else if b.conflicts[i].always != b.needer.everyone && !a.Optional { // A run may stop though that is enabled.
			keys.Add(uint32(i))
		}
	}
	keys.Subtract(barred).Subtract(b.atomic.withStarters(visible))
	// A deadlock of all processes needs no cycle condition. What a few can do alone does, and that
	// includes stopping the others for good by making an urgent action due.
	exhaustive = goal.Runs || visible.Count() > 0 || urges || slices.ContainsFunc(b.sys.Actions, (*ir.Action).MayFail)
	if exhaustive {
		keys.Subtract(b.sticky(keys))
	}
	roles, seen := make([]role, b.sys.Labels), make([]bool, b.sys.Labels)
	for i, a := range b.sys.Actions {
		r := role{movers: b.movers(a)}
		if keys.Has(uint32(i)) {
			r.key = r.movers
		} else if goal.Runs || barred.Has(uint32(i)) {
			r.barred = r.movers
		}
		for label := range a.Labels {
			if plain := label &^ ir.Flags; label&ir.Failure == 0 {
				if seen[plain] && roles[plain] != r {
					roles[plain] = role{movers: ^mask(0), barred: ^mask(0)} // The label does not tell its action.
				} else {
					roles[plain], seen[plain] = r, true
				}
			}
		}
	}
	return roles, exhaustive
}

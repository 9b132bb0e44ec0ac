package product

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/ltl"
)

// Stutter is the Edge of a step in which the system stays as it is, since it has no step that it must take.
const Stutter = -1

// Project returns the system's part of a path of the product.
func (g *Graph) Project(path []explore.Step) ([]explore.Step, error) {
	steps := make([]explore.Step, len(path))
	var edges explore.Edges
	for i, step := range path {
		steps[i] = explore.Step{From: g.SystemState(step.From), To: g.SystemState(step.To), Edge: Stutter}
		edges.Reset()
		if err := g.system.Post(steps[i].From, &edges); err != nil {
			return nil, err
		}
		perMove := len(edges.Labels)
		if safety.MayStay(edges.Labels, g.optional) {
			perMove++
		}
		if edge := step.Edge % perMove; edge < len(edges.Labels) {
			steps[i].Edge = edge
		}
	}
	return steps, nil
}

// Run returns the system's run in a lasso of the product, in its shortest form.
// The automaton may need several rounds of a cycle, or one before it settles, where
// the system just repeats itself.
func (g *Graph) Run(lasso explore.Emptiness) (prefix, cycle []explore.Step, err error) {
	steps, err := g.Project(slices.Concat(lasso.Prefix, lasso.Cycle))
	if err != nil {
		return nil, nil, err
	}
	prefix, cycle = Split(steps, len(lasso.Prefix), shortestPeriod(steps[len(lasso.Prefix):]))
	return prefix, cycle, nil
}

// Split returns the lasso whose cycle is so many steps from start on, entered as early as it can be.
func Split(steps []explore.Step, start, period int) (prefix, cycle []explore.Step) {
	for start > 0 && sameStep(steps[start-1], steps[start-1+period]) {
		start--
	}
	return steps[:start:start], steps[start : start+period]
}

// WithoutPauses returns a copy of a path without the steps in which the system stays as it is.
func WithoutPauses(path []explore.Step) []explore.Step {
	return slices.DeleteFunc(slices.Clone(path), func(step explore.Step) bool { return step.Edge == Stutter })
}

// Tidy returns a lasso whose cycle starts with a pause only if the system stays as it is forever. Other
// pauses come before optional steps, and are left out unless the property can see them.
func Tidy(prefix, cycle []explore.Step, keepPauses bool) (_, _ []explore.Step) {
	moves := slices.IndexFunc(cycle, func(step explore.Step) bool { return step.Edge != Stutter })
	switch {
	case keepPauses && moves > 0:
		return slices.Concat(prefix, cycle[:moves]), slices.Concat(cycle[moves:], cycle[:moves])
	case keepPauses:
		return prefix, cycle
	case moves >= 0:
		cycle = WithoutPauses(cycle)
	}
	prefix = WithoutPauses(prefix)
	return Split(slices.Concat(prefix, cycle), len(prefix), shortestPeriod(cycle))
}

// Word returns the letters of a run of the system. An atom that fails is false:
// the product lets a failure pass only where the value does not matter.
func Word(prefix, cycle []explore.Step, read Reader) ltl.Word {
	letters := make([]ltl.Letter, len(prefix)+len(cycle))
	for i, step := range slices.Concat(prefix, cycle) {
		letters[i], _, _ = read(step.From)
	}
	return ltl.Word{Prefix: letters[:len(prefix)], Cycle: letters[len(prefix):]}
}

func shortestPeriod(cycle []explore.Step) int {
	for period := 1; period <= len(cycle)/2; period++ {
		if len(cycle)%period == 0 && slices.EqualFunc(cycle[period:], cycle[:len(cycle)-period], sameStep) {
			return period
		}
	}
	return len(cycle)
}

func sameStep(a, b explore.Step) bool { return a.Edge == b.Edge && slices.Equal(a.From, b.From) }

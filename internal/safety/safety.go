// Package safety looks for the nearest bad states of a model: deadlocks, states
// that break an invariant, and states with a run-time error.
package safety

import (
	"context"
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/observe"
	"github.com/lasso-mc/lasso/model"
)

// A Goal is one kind of bad state. A state whose Post fails meets every goal,
// since nothing is known of what lies behind it; the zero Goal is met by no other.
type Goal struct {
	Deadlock  bool
	Invariant *model.Predicate // met where it is false or fails
}

// A Monitor tells which goals a state meets. It is safe for concurrent use.
type Monitor struct {
	Model *model.Model
	Goals []Goal

	deadlocks  []int // goals
	invariants []int // goals, in the order of the sets' predicates
	sets       []*observe.Set
}

// NewMonitor returns a monitor of the goals.
func NewMonitor(m *model.Model, goals []Goal) (*Monitor, error) {
	monitor := &Monitor{Model: m, Goals: goals}
	var predicates []*model.Predicate
	for i, goal := range goals {
		if goal.Deadlock {
			monitor.deadlocks = append(monitor.deadlocks, i)
		}
		if goal.Invariant != nil {
			monitor.invariants, predicates = append(monitor.invariants, i), append(predicates, goal.Invariant)
		}
	}
	var err error
	monitor.sets, err = observe.NewSets(m, predicates)
	return monitor, err
}

// AppendMet appends the goals that s meets, given what Post gave for it.
func (m *Monitor) AppendMet(met []int, s explore.State, edges int, postErr error) []int {
	if postErr != nil {
		for goal := range m.Goals {
			met = append(met, goal)
		}
		return met
	}
	if edges == 0 {
		met = append(met, m.deadlocks...)
	}
	for i, set := range m.sets {
		holding, _, _ := set.Eval(s)
		for broken := set.All() &^ holding; broken != 0; broken &= broken - 1 {
			met = append(met, m.invariants[i*observe.SetSize+bits.TrailingZeros64(broken)])
		}
	}
	return met
}

// An Outcome is what one search found.
type Outcome struct {
	explore.Counts

	// Paths has, for each goal that was met, a shortest path to a state that meets it.
	Paths map[int][]explore.Step
}

// A Searcher stands in for [Search]. Package verify uses it when its algorithm is
// one, which is how a search that is spread over several processes takes over.
type Searcher interface {
	// SearchSafety ends when every goal is met or every state is seen. After a
	// limit, it returns what it found together with the [*explore.LimitError].
	SearchSafety(ctx context.Context, monitor *Monitor, opts explore.Options) (Outcome, error)
}

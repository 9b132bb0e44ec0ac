// Package safety looks for the nearest bad states of a graph: deadlocks, states that
// break an invariant, and states whose successors cannot be computed.
//
// A [Monitor] says what is bad, and [Search] looks for it. Package cluster has a
// [Searcher] that does the same over MPI.
package safety

import (
	"context"
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
)

// A Monitor tells which goals a state meets. A goal is one kind of bad state, and goals
// are numbered from 0. A state whose Post fails meets them all, since nothing is known of
// what lies behind it. A Monitor is safe for concurrent use.
type Monitor struct {
	Graph      explore.Graph
	Goals      int
	Deadlocks  []int // the goals that a state without edges meets
	Invariants []Invariants

	// MayEnd reports whether a state without edges is a valid end, and so no deadlock.
	// If it is nil, none is.
	MayEnd func(explore.State) bool
}

// Invariants are up to 64 predicates that are evaluated together.
type Invariants struct {
	Goals []int // Goals[i] is met where predicate i is broken

	// Broken returns a mask of the predicates that are false in s, or fail there.
	Broken func(s explore.State) uint64
}

// AppendMet appends the goals that s meets, given what Post gave for it.
func (m *Monitor) AppendMet(met []int, s explore.State, edges int, postErr error) []int {
	if postErr != nil {
		for goal := range m.Goals {
			met = append(met, goal)
		}
		return met
	}
	if edges == 0 && len(m.Deadlocks) > 0 && (m.MayEnd == nil || !m.MayEnd(s)) {
		met = append(met, m.Deadlocks...)
	}
	for _, invariants := range m.Invariants {
		for broken := invariants.Broken(s); broken != 0; broken &= broken - 1 {
			met = append(met, invariants.Goals[bits.TrailingZeros64(broken)])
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

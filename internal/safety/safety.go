// Package safety looks for the bad states of a graph: deadlocks, states that
// break an invariant, and states whose successors cannot be computed.
//
// A [Monitor] says what is bad, and [Search] looks for it, breadth first. Package cluster has a
// [Searcher] that does the same over MPI. Either may give a small share of its work to a [Diver],
// which looks depth first for bad states that lie far deeper; shorten.go then shortens the paths.
package safety

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// A Monitor tells which goals a state meets. A goal is one kind of bad state, and goals
// are numbered from 0. A state whose Post fails meets them all, since nothing is known of
// what lies behind it. A Monitor is safe for concurrent use.
type Monitor struct {
	Graph      explore.Graph
	Goals      int
	Deadlocks  []int // the goals that a state meets if it has no edges, or only optional ones
	Invariants []Invariants

	// Optional tells by label which edges need never be taken. If it is nil, all must.
	Optional []bool

	// MayEnd reports whether such a state is a valid end, and so no deadlock.
	// If it is nil, none is.
	MayEnd func(explore.State) bool

	// Dives, if set, makes a large search dive too.
	Dives *Dives
}

// Dives is what dives need to know of a graph, which must be [explore.Labelled] and have no
// large gaps among its labels.
type Dives struct {
	// Process returns the process that moves on an edge.
	Process func(label uint32) int

	// IsLimit reports whether an error of Post is no fault of the graph's. Dives pass over
	// such a state, or they would end a search that may yet find a violation.
	IsLimit func(error) bool
}

// Invariants are up to 64 predicates that are evaluated together.
type Invariants struct {
	Goals []int // Goals[i] is met where predicate i is broken

	// Broken returns a mask of the predicates that are false in s, or fail there. It is
	// called only after Post has succeeded in s.
	Broken func(s explore.State) uint64

	// NoneBroken, if set, may report that Broken gives 0 wherever Post has succeeded so far.
	NoneBroken func() bool
}

// mayBreak reports whether an invariant may be broken in a state that has been expanded.
func (m *Monitor) mayBreak() bool {
	return slices.ContainsFunc(m.Invariants, func(i Invariants) bool { return i.NoneBroken == nil || !i.NoneBroken() })
}

// MayStay reports whether a run may stay forever in a state whose edges have these labels.
// Optional is as in [Monitor].
func MayStay(labels []uint32, optional []bool) bool {
	return len(labels) == 0 || optional != nil && !slices.ContainsFunc(labels, func(label uint32) bool { return !optional[label] })
}

func (m *Monitor) mayStay(edges int, labels []uint32) bool {
	return edges == 0 || m.Optional != nil && MayStay(labels, m.Optional)
}

// AppendMet appends the goals that s meets, given what Post gave for it. The labels may be
// missing if no edge is optional.
func (m *Monitor) AppendMet(met []int, s explore.State, edges int, labels []uint32, postErr error) []int {
	if postErr != nil {
		for goal := range m.Goals {
			met = append(met, goal)
		}
		return met
	}
	if len(m.Deadlocks) > 0 && m.mayStay(edges, labels) && (m.MayEnd == nil || !m.MayEnd(s)) {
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
	explore.Counts // of the breadth-first search alone

	// Paths has, for each goal that was met, a path to a state that meets it. It is
	// a shortest one unless the goal is in Dived.
	Paths map[int][]explore.Step
	Dived map[int]bool
}

// A Searcher stands in for [Search]. Package verify uses it when its algorithm is
// one, which is how a search that is spread over several processes takes over.
type Searcher interface {
	// SearchSafety ends when every goal is met or every state is seen. After a
	// limit, it returns what it found together with the [*explore.LimitError].
	SearchSafety(ctx context.Context, monitor *Monitor, opts explore.Options) (Outcome, error)
}

// Package fairness decides which runs of a labelled graph are fair. An actor is what an
// assumption is about: a process, or some of its transitions.
//
// A search gets weak fairness as acceptance marks on edges, from [Assumptions.Marks]; counter.go
// serves the actors for which no mark is left. Marks cannot express strong fairness, so strong.go
// refines the accepting components instead. A counterexample is judged again without
// either, by [Assumptions.Starved].
package fairness

import (
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// Assumptions say which runs count. A weakly fair actor does not stay enabled forever without moving.
// A strongly fair one is not enabled again and again without moving. The zero value demands nothing.
type Assumptions struct {
	Actors int
	Strong []bool // by actor; it may be nil if all are weakly fair

	// Labels below this are known before the search. The graph may number further ones
	// as it goes, without large gaps.
	Labels int

	// Movers returns the actors that an edge shows to be enabled at its source, and those
	// that move on it. It is called from many goroutines, and its results are not changed.
	Movers func(label uint32) (enabled, moved []int)
}

// Idle is the label of an edge on which nothing moves.
const Idle = math.MaxUint32

// HasStrong reports whether some actor is strongly fair.
func (a Assumptions) HasStrong() bool { return slices.Contains(a.Strong, true) }

func (a Assumptions) movers(label uint32) (enabled, moved []int) {
	if label == Idle || a.Actors == 0 {
		return nil, nil
	}
	return a.Movers(label)
}

// A Starvation is an actor to which a cycle is unfair.
type Starvation struct {
	Actor int

	// DisabledBy is a step of the cycle that leads from a state where the actor is enabled to one
	// where it is not, or -1 if there is none.
	DisabledBy int

	Label uint32 // of an edge that the actor could take instead of that step, or of the first
}

// Starved returns the actors to which a cycle of g is unfair, in order.
func (a Assumptions) Starved(g explore.Graph, cycle []explore.Step) (starved []Starvation) {
	t, labels := newTally(a), make([][]uint32, len(cycle))
	for i, step := range cycle {
		var edges explore.Edges
		_ = g.Post(step.From, &edges) // A state on a cycle has no run-time error.
		labels[i] = edges.Labels
		t.nextState()
		for edge, label := range edges.Labels {
			enabled, moved := a.movers(label)
			if t.enable(enabled); edge == step.Edge {
				t.move(moved)
			}
		}
	}
	for _, actor := range t.starved() {
		edgeAt := func(step int) int {
			return slices.IndexFunc(labels[step%len(cycle)], func(label uint32) bool {
				enabled, _ := a.movers(label)
				return slices.Contains(enabled, actor)
			})
		}
		s := Starvation{Actor: actor, DisabledBy: -1}
		for step := 0; step < len(cycle) && s.DisabledBy < 0; step++ {
			if edgeAt(step) >= 0 && edgeAt(step+1) < 0 {
				s.DisabledBy = step
			}
		}
		step := max(s.DisabledBy, 0)
		s.Label = labels[step][edgeAt(step)]
		starved = append(starved, s)
	}
	return starved
}

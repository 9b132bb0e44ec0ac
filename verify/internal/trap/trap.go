// Package trap decides whether a condition can still be reached from every reachable state of a graph. It
// cannot exactly if there is a trap: a terminal component in which the condition never holds.
//
// Start with [Subject.Find]. noreturn.go makes a short counterexample of what that finds.
package trap

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/ufscc"
)

// A Subject is a graph and a condition on its states. Both are used from as many goroutines as a search has threads.
type Subject struct {
	Graph     explore.Labelled
	Condition func(explore.State) (bool, error)
}

// Find returns a path into a trap, or to a state in which Post or the condition has an error, if there is
// either. Each thread passes the states that it expands, end to end, to an observer of its own.
//
// It gives each state with the condition one more edge, back to the initial state. All states that lead to
// the condition are then in one component. So the first component that UFSCC finishes is either a trap,
// or all there is.
func (s Subject) Find(ctx context.Context, newObserver func() func(states []uint32), opts explore.Options) (path []explore.Step, found bool, _ explore.Counts, err error) {
	g := &returning{Graph: s.Graph, condition: s.Condition, newObserver: newObserver}
	path, counts, err := ufscc.Algorithm{}.FindTerminal(ctx, g, opts)
	return path, err == nil && (len(path) > 0 || !g.returned.Load()), counts, err
}

// returning is the graph of [Subject.Find]. A state with an error has no edges in it, and so is found as a trap is.
type returning struct {
	explore.Graph
	condition   func(explore.State) (bool, error)
	newObserver func() func(states []uint32)
	returned    atomic.Bool // some state has the added edge
}

// Fork implements [explore.Forker].
func (g *returning) Fork() explore.Graph {
	return &fork{returning: g, initial: g.Initial(), observe: g.newObserver(), inner: space.BatchPost(g.Graph)}
}

type fork struct {
	*returning
	initial explore.State
	observe func(states []uint32)
	inner   space.PostEach
}

func (f *fork) Post(s explore.State, out *explore.Edges) error {
	_, err := f.postEach(s, out, make([]uint32, 1))
	return err
}

// BatchPost implements [space.Batcher].
func (f *fork) BatchPost(explore.Graph) space.PostEach { return f.postEach }

// postEach passes on each time the states up to the next that has the condition, or an error in it.
func (f *fork) postEach(states []uint32, out *explore.Edges, ends []uint32) (int, error) {
	words := len(f.initial)
	f.observe(states[:len(ends)*words])
	for first := 0; first < len(ends); {
		end, holds, failed := first, false, error(nil)
		for ; end < len(ends) && !holds && failed == nil; end++ {
			holds, failed = f.condition(states[end*words:][:words])
		}
		if failed != nil {
			end--
		}
		done, err := f.inner(states[first*words:end*words], out, ends[first:end])
		switch first += done; {
		case err != nil || failed != nil:
			ends[first] = uint32(len(out.Labels))
			first++
		case holds:
			out.Targets, out.Labels = append(out.Targets, f.initial...), append(out.Labels, 0)
			if ends[first-1]++; !f.returned.Load() {
				f.returned.Store(true)
			}
		}
	}
	return len(ends), nil
}

// From returns a graph with another initial state.
func From(g explore.Labelled, start explore.State) explore.Labelled { return restarted{g, start} }

type restarted struct {
	explore.Labelled
	start explore.State
}

func (r restarted) Initial() explore.State { return slices.Clone(r.start) }

// BatchPost implements [space.Batcher].
func (r restarted) BatchPost(explore.Graph) space.PostEach { return space.BatchPost(r.Labelled) }

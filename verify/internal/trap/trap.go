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
	return &fork{Graph: space.Fork(g.Graph), shared: g, observe: g.newObserver()}
}

// A fork changes the edges once their targets have IDs, so that the added one needs no lookup.
type fork struct {
	explore.Graph
	shared  *returning
	observe func(states []uint32)
	targets []space.ID
	ends    []uint32
}

// BatchPost implements [space.Batcher].
func (f *fork) BatchPost(explore.Graph) space.PostEach { return space.BatchPost(f.Graph) }

// Inspect implements [space.Inspector].
func (f *fork) Inspect(t *space.Thread, sources []space.ID) error {
	f.observe(t.States)
	f.targets, f.ends = f.targets[:0], append(f.ends[:0], 0)
	words := f.Words()
	for i := range sources {
		if holds, err := f.shared.condition(t.States[i*words:][:words]); err == nil && t.Err(i) == nil {
			targets, _ := t.Edges(i)
			if f.targets = append(f.targets, targets...); holds {
				f.targets = append(f.targets, t.Initial)
			}
			if holds && !f.shared.returned.Load() {
				f.shared.returned.Store(true)
			}
		}
		f.ends = append(f.ends, uint32(len(f.targets)))
	}
	t.Replace(f.targets, f.ends)
	return nil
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

package trap

// A state is doomed if no run from it meets the condition or an error. The point of no return is
// the first doomed state of a path.

import (
	"context"
	"slices"
	"sort"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/verify/internal/stored"
)

// A Precision says how good a path to a doomed state is.
type Precision int

// The precisions, from the worst to the best.
const (
	Doomed   Precision = iota // the point of no return may lie earlier on it
	First                     // it ends at its point of no return
	Shortest                  // and no such path is shorter
)

// NoReturn makes a short path to a doomed state from one into a trap. Each of its searches ends
// at the limits of opts, which only make the result less precise.
func (s Subject) NoReturn(ctx context.Context, path []explore.Step, opts explore.Options) ([]explore.Step, Precision) {
	nearest, found, counts, complete := s.nearestDoomed(ctx, opts)
	switch {
	case found && complete:
		return nearest, Shortest
	case found:
		return s.cut(ctx, nearest, opts)
	}
	path, _ = s.cut(ctx, path, opts)
	return s.cut(ctx, s.shorten(ctx, path, counts, opts), opts)
}

// WayOut returns a shortest path from a state to the condition or an error, unless the state is doomed or
// a limit comes first.
func (s Subject) WayOut(ctx context.Context, from explore.State, opts explore.Options) (_ []explore.Step, found bool, _ error) {
	return bfs.Nearest(ctx, From(s.Graph, from), opts, s.isWayOut)
}

func (s Subject) isWayOut(v *bfs.Visit) bool {
	holds, err := s.Condition(v.State)
	return holds || err != nil || v.Err != nil
}

// wayOut labels a loop that is added to each stored state with the condition or an error.
const wayOut = 1

// nearestDoomed stores the states around the initial one, and returns a shortest path to one that they
// show to be doomed. It is complete if they are all the states.
func (s Subject) nearestDoomed(ctx context.Context, opts explore.Options) (path []explore.Step, found bool, _ explore.Counts, complete bool) {
	g, counts, complete := s.store(ctx, opts)
	if g == nil {
		return nil, false, counts, false
	}
	defer g.Free()
	doomed := make([]bool, g.Order())
	err := g.Decompose(nil, func(c stored.Component) error {
		escapes := slices.ContainsFunc(c.States(), func(v stored.ID) bool {
			return slices.ContainsFunc(g.Edges(v), func(e stored.Edge) bool { return e.Label == wayOut || !c.Has(e.To) && !doomed[e.To] })
		})
		for _, v := range c.States() {
			doomed[v] = !escapes
		}
		return nil
	})
	var hops []stored.Hop
	if err == nil {
		hops, _, err = g.PathTo(g.Initial, func(v stored.ID) bool { return doomed[v] })
	}
	if err == nil {
		path, err = stored.Steps(s.Graph, hops)
	}
	return path, err == nil, counts, complete
}

// store returns nil if it has not even the initial state.
func (s Subject) store(ctx context.Context, opts explore.Options) (g *stored.Graph, _ explore.Counts, complete bool) {
	var mutex sync.Mutex // guards g and full
	var full bool
	search, err := bfs.Run(ctx, s.Graph, opts, func(int) bfs.BatchVisitor {
		var edges []stored.Edge
		return bfs.EachState(func(v *bfs.Visit) bool {
			edges = edges[:0]
			for _, target := range v.Targets {
				edges = append(edges, stored.Edge{To: target})
			}
			if s.isWayOut(v) {
				edges = append(edges, stored.Edge{To: v.ID, Label: wayOut})
			}
			mutex.Lock()
			defer mutex.Unlock()
			if g == nil {
				g = stored.New(ctx, v.ID, limit.NewBudget(opts.Memory))
			}
			full = full || g.Add(v.ID, edges) != nil
			return full
		})
	})
	search.Close()
	if g == nil || g.Expanded == 0 {
		g.Free()
		return nil, explore.Counts{}, false
	}
	return g, search.Counts, err == nil && !full
}

// cut returns a path to a doomed state as far as the first that a search shows to be doomed.
func (s Subject) cut(ctx context.Context, path []explore.Step, opts explore.Options) ([]explore.Step, Precision) {
	precision := First
	steps := sort.Search(len(path), func(i int) bool {
		// The last state that is not shown to be doomed is the one just before the result.
		_, found, err := s.WayOut(ctx, path[i].From, opts)
		if found {
			precision = First
		} else if err != nil {
			precision = Doomed
		}
		return !found && err == nil
	})
	return path[:steps], precision
}

// maxGoals bounds the doomed states that shorten aims at.
const maxGoals = 100_000

// shorten returns a path to the doomed state at the end of the given one, or to a state after that.
func (s Subject) shorten(ctx context.Context, path []explore.Step, searched explore.Counts, opts explore.Options) []explore.Step {
	if len(path) == 0 {
		return nil
	}
	end := path[len(path)-1].To
	doomed := map[string]bool{string(flat.Bytes(end)): true}
	opts.Workers = 1
	_, _, _ = bfs.Nearest(ctx, From(s.Graph, end), opts, func(v *bfs.Visit) bool {
		doomed[string(flat.Bytes(v.State))] = true
		return len(doomed) == maxGoals
	})
	isDoomed := func(s explore.State) uint64 {
		if doomed[string(flat.Bytes(s))] {
			return 1
		}
		return 0
	}
	monitor := &safety.Monitor{
		Graph: s.Graph, Goals: 1, Invariants: []safety.Invariants{{Goals: []int{0}, Broken: isDoomed}},
		Dives: &safety.Dives{IsLimit: func(error) bool { return true }}, // An error is not the goal.
	}
	return safety.ShortenLong(ctx, monitor, 0, path, searched, limit.NewBudget(opts.Memory))
}

package decompose

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// findImplicitCycle searches an implicit graph again for a short cycle, if one is wanted
// and exists. The counts are valid without it, so a failure here does not fail the run.
func (r *run) findImplicitCycle(ctx context.Context, a explore.Algorithm) {
	if !r.opts.FindCycle || r.result.Cyclic == 0 {
		return
	}
	r.phase("finding a cycle", "states")
	g := r.in.implicit
	found, err := a.FindCycle(ctx, cycleSearch{g, g.Initial()}, r.search)
	if len(found.Cycle) == 0 {
		r.result.CycleErr = cmp.Or(err, errors.New("this is a bug in Lasso: a second search found no cycle"))
		return
	}
	start, path := found.Cycle[0].From, found.Cycle[:len(found.Cycle)-1]

	// A depth-first search may close a long cycle, so look for the shortest through its
	// start. The search over MPI is breadth first already.
	if r.opts.World == nil {
		var startID bfs.ID
		shorter, ok, _ := bfs.Nearest(ctx, cycleSearch{g, start}, r.search, func(v *bfs.Visit) bool {
			if v.Depth == 0 {
				startID = v.ID
			}
			return slices.Contains(v.Targets, startID)
		})
		if ok { // After a limit, the first cycle will do.
			path = shorter
		}
	}
	r.result.Cycle = []explore.State{start}
	for _, step := range path {
		r.result.Cycle = append(r.result.Cycle, step.To)
	}
}

// A cycleSearch is a view of a graph that starts at a given state, and in which every
// cycle is accepting.
type cycleSearch struct {
	explore.Graph
	start explore.State
}

func (g cycleSearch) Initial() explore.State  { return slices.Clone(g.start) }
func (cycleSearch) Acceptance() explore.Marks { return 0 }

// Fork passes on the graph's own Fork, which embedding the interface would hide.
func (g cycleSearch) Fork() explore.Graph {
	return cycleSearch{space.Fork(g.Graph), g.start}
}

package safety

import (
	"context"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
)

// Search looks for all of a monitor's goals in one breadth-first search, and ends
// as [Searcher] says. Each thread passes the states that it expands to an observer of its own.
func Search(ctx context.Context, monitor *Monitor, newObserver func() func(explore.State), opts explore.Options) (Outcome, error) {
	found := newFindings(monitor.Goals)
	search, err := bfs.Run(ctx, monitor.Graph, opts, func(int) bfs.Visitor {
		observe, met := newObserver(), make([]int, 0, monitor.Goals)
		return func(v *bfs.Visit) bool {
			observe(v.State)
			goals := monitor.AppendMet(met, v.State, len(v.Targets), v.Err)
			return len(goals) > 0 && found.record(goals, v.ID)
		}
	})
	if search == nil {
		return Outcome{}, err
	}
	defer search.Close()
	outcome := Outcome{Counts: search.Counts, Paths: map[int][]explore.Step{}}
	paths := map[bfs.ID][]explore.Step{}
	for goal, id := range found.states {
		if !found.met[goal].Load() {
			continue
		}
		if _, ok := paths[id]; !ok {
			path, pathErr := search.PathTo(id)
			if pathErr != nil {
				return outcome, pathErr
			}
			paths[id] = path
		}
		outcome.Paths[goal] = paths[id]
	}
	return outcome, err
}

// findings holds the first state to meet each goal. Levels are searched one after
// another, so the first is a nearest.
type findings struct {
	met    []atomic.Bool
	states []bfs.ID // written only by the thread that set met, and read after the search
	open   atomic.Int64
}

func newFindings(goals int) *findings {
	f := &findings{met: make([]atomic.Bool, goals), states: make([]bfs.ID, goals)}
	f.open.Store(int64(goals))
	return f
}

// record reports whether all goals are now met.
func (f *findings) record(goals []int, state bfs.ID) (done bool) {
	for _, goal := range goals {
		if !f.met[goal].Load() && !f.met[goal].Swap(true) {
			f.states[goal] = state
			done = f.open.Add(-1) == 0
		}
	}
	return done
}

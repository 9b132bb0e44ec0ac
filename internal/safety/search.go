package safety

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
)

// Search looks for all of a monitor's goals in one breadth-first search, and ends
// as [Searcher] says. Each thread passes the states that it expands, end to end, to an observer of its own.
func Search(ctx context.Context, monitor *Monitor, newObserver func() func(states []uint32), opts explore.Options) (Outcome, error) {
	found := newFindings(monitor.Goals)
	dives := &sharedDiver{monitor: monitor, found: found, seed: opts.Seed}
	search, err := bfs.Run(ctx, monitor.Graph, opts, func(int) bfs.BatchVisitor {
		observe, met := newObserver(), make([]int, 0, monitor.Goals)
		var done progress
		return func(b *bfs.Batch) bool {
			observe(b.States)
			mayMeet := monitor.Optional != nil || monitor.mayBreak()
			for i := range b.Len() {
				if !mayMeet && b.Degree(i) > 0 {
					continue
				}
				goals := monitor.AppendMet(met, b.State(i), b.Degree(i), b.Labels(i), b.Err(i))
				if len(goals) > 0 && found.record(goals, b.First+bfs.ID(i)) {
					return true
				}
			}
			return monitor.Dives != nil && done.add(b) && dives.earn(&done, b.Budget)
		}
	})
	defer dives.close()
	if search == nil {
		return Outcome{}, err
	}
	outcome := Outcome{Counts: search.Counts, Paths: map[int][]explore.Step{}}
	if pathErr := found.addPaths(search, outcome.Paths); pathErr != nil {
		err = pathErr
	}
	search.Close() // The rest may need its memory.
	if monitor.Dives != nil && outcome.States >= DiveAfter {
		if Exhausted(err) {
			dives.finish(ctx, search.Budget(), opts.Threads(), (outcome.States+outcome.Transitions)/LastShare)
		}
		dives.close()
		outcome.AddDived(ctx, monitor, found.routes, search.Budget())
	}
	return outcome, err
}

// findings holds the first state to meet each goal, and the first route that a dive found
// to it. Levels are searched one after another, so the first state is a nearest.
type findings struct {
	met    []atomic.Bool
	states []bfs.ID // written only by the thread that set met, and read after the search

	mutex  sync.Mutex // guards routes during the search
	routes map[int]Route

	closed []atomic.Bool // met in either way
	open   atomic.Int64
}

func newFindings(goals int) *findings {
	f := &findings{met: make([]atomic.Bool, goals), states: make([]bfs.ID, goals), routes: map[int]Route{}, closed: make([]atomic.Bool, goals)}
	f.open.Store(int64(goals))
	return f
}

// record reports whether all goals are now met.
func (f *findings) record(goals []int, state bfs.ID) (done bool) {
	for _, goal := range goals {
		if !f.met[goal].Load() && !f.met[goal].Swap(true) {
			f.states[goal] = state
			f.close(goal)
		}
	}
	return f.done()
}

func (f *findings) recordRoute(goal int, route Route) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.routes[goal] = route
	f.close(goal)
}

func (f *findings) close(goal int) {
	if !f.closed[goal].Swap(true) {
		f.open.Add(-1)
	}
}

func (f *findings) wanted(goal int) bool { return !f.closed[goal].Load() }
func (f *findings) done() bool           { return f.open.Load() == 0 }

// addPaths adds a shortest path for each goal that the breadth-first search met.
func (f *findings) addPaths(search *bfs.Search, byGoal map[int][]explore.Step) error {
	paths := map[bfs.ID][]explore.Step{}
	for goal, id := range f.states {
		if !f.met[goal].Load() {
			continue
		}
		if _, ok := paths[id]; !ok {
			path, err := search.PathTo(id)
			if err != nil {
				return err
			}
			paths[id] = path
		}
		byGoal[goal] = paths[id]
	}
	return nil
}

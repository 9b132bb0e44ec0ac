package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
)

// SearchSafety lets package verify look for deadlocks and broken invariants on
// all ranks. It keeps no edges. Each path is a shortest one, unless a dive found it.
//
// It is plumbing between Lasso's packages; most programs do not need it.
func (a Algorithm) SearchSafety(ctx context.Context, monitor *safety.Monitor, opts explore.Options) (safety.Outcome, error) {
	var e explorer
	paths := map[int][]explore.Step{}
	first := slices.Repeat([]uint32{noVertex}, monitor.Goals) // this rank's state that meets each goal
	dives := &dives{monitor: monitor, paths: paths, routes: map[int]safety.Route{}}
	var met []int
	e.visit = func(v uint32, state explore.State, edges *explore.Edges, err error) {
		met = monitor.AppendMet(met[:0], state, len(edges.Targets)/e.words, edges.Labels, err)
		for _, goal := range met {
			if _, known := paths[goal]; !known {
				first[goal], e.found = v, 1
			}
		}
	}
	e.onFound = func() bool {
		var latest explore.State // One state often meets several goals.
		var path []explore.Step
		for goal, v := range first {
			if state, level := e.nearest(v); state != nil {
				if !slices.Equal(state, latest) {
					latest, path = state, e.pathTo(state, level)
				}
				paths[goal], first[goal] = path, noVertex
			}
		}
		return dives.allMet()
	}
	err := a.World.runWithStats(ctx, opts, func(j *job) {
		defer timer(&j.stats.Building)()
		defer e.close()
		e.open(j, monitor.Graph, monitor.Graph.Words())
		e.requireSameGraph()
		j.requireSame(uint64(len(first)), "properties")
		if monitor.Dives != nil {
			defer dives.open(j, opts.Seed).Close()
			e.afterRound = func() bool {
				return e.counts.States >= safety.DiveAfter && dives.until(workOf(e.counts)/safety.DiveShare)
			}
		}
		e.run(math.MaxInt64)
	})
	outcome := safety.Outcome{Counts: e.counts, Paths: paths}
	if monitor.Dives != nil && e.counts.States >= safety.DiveAfter {
		if safety.Exhausted(err) {
			_ = a.World.run(ctx, opts, func(j *job) { // The first limit is the one to report.
				defer dives.open(j, opts.Seed+1).Close()
				dives.diver.UseBudget(1)
				dives.until(workOf(e.counts) / safety.LastShare)
			})
		}
		outcome.AddDived(ctx, monitor, dives.routes, a.World.newBudget(opts)) // on each rank alike
	}
	return outcome, err
}

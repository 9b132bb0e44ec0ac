package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
)

// SearchSafety lets package verify look for deadlocks and broken invariants on
// all ranks. It keeps no edges. Each path is a shortest one.
//
// It is plumbing between Lasso's packages; most programs do not need it.
func (a Algorithm) SearchSafety(ctx context.Context, monitor *safety.Monitor, opts explore.Options) (safety.Outcome, error) {
	var e explorer
	paths := map[int][]explore.Step{}
	first := slices.Repeat([]uint32{noVertex}, monitor.Goals) // this rank's state that meets each goal
	var met []int
	e.visit = func(v uint32, state explore.State, edges *explore.Edges, err error) {
		met = monitor.AppendMet(met[:0], state, len(edges.Targets)/e.words, err)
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
		return len(paths) == len(first)
	}
	err := a.World.runWithStats(ctx, opts, func(j *job) {
		defer timer(&j.stats.Building)()
		defer e.close()
		e.open(j, monitor.Graph, monitor.Graph.Words())
		e.requireSameGraph()
		j.requireSame(uint64(len(first)), "properties")
		e.run(math.MaxInt64)
	})
	return safety.Outcome{Counts: e.counts, Paths: paths}, err
}

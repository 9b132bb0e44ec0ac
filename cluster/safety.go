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
func (a Algorithm) SearchSafety(ctx context.Context, monitor *safety.Monitor, opts explore.Options) (safety.Outcome, error) {
	var s explorer
	paths := map[int][]explore.Step{}
	first := slices.Repeat([]uint32{none}, monitor.Goals) // this rank's state that meets each goal
	var met []int
	s.visit = func(v uint32, state explore.State, edges *explore.Edges, err error) {
		met = monitor.AppendMet(met[:0], state, len(edges.Targets)/s.words, err)
		for _, goal := range met {
			if _, known := paths[goal]; !known {
				first[goal], s.found = v, 1
			}
		}
	}
	s.confer = func() bool {
		var latest explore.State // One state often meets several goals.
		var path []explore.Step
		for goal, v := range first {
			if state, level := s.nearest(v); state != nil {
				if !slices.Equal(state, latest) {
					latest, path = state, s.pathTo(state, level)
				}
				paths[goal], first[goal] = path, none
			}
		}
		return len(paths) == len(first)
	}
	err := a.World.measure(ctx, opts, func(j *job) {
		defer timer(&j.stats.Building)()
		defer s.close()
		s.open(j, monitor.Graph, monitor.Graph.Words())
		s.requireSameGraph()
		j.requireSame(uint64(len(first)), "properties")
		s.run(math.MaxInt64)
	})
	return safety.Outcome{Counts: s.counts, Paths: paths}, err
}

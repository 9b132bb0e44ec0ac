package offline

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Auto is the fastest algorithm here. It has no quadratic case and never builds
// the transpose.
//
// It is a depth-first search that hands each large component over to parallel
// sweeps, which read the edges in the order they are stored and keep their marks
// in bitmaps. Where sweeps would not pay, on chains and among small components,
// the search does the work: one search, or several at once if the vertices are
// numbered nearly in topological order.
func Auto(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return run(ctx, g, opts, func(j *job) graph.Partition { return auto(j, max(g.Order()/512, 2048)) })
}

// auto decomposes the graph. So many vertices make a piece of work large enough for threads.
func auto(j *job, large int) graph.Partition {
	s := newSearch(j)
	if j.stopped() {
		return graph.Partition{}
	}
	trend := sampleTrend(j.graph)
	s.falling = trend.rising
	if scopes := trend.independentScopes(j, large); scopes != nil {
		s.settleScopes(scopes)
	} else {
		s.settleWithSweeps(large)
	}
	return s.components.partition(j)
}

// settleWithSweeps looks for a large component whenever many vertices are open.
// Each look in vain doubles the number, so all of them cost linear time.
func (s *search) settleWithSweeps(large int) {
	giants := sweeper{search: s}
	s.pauseAt = uint32(large)
	s.onPause = func() (taken bool) {
		known := s.largestOpenComponent()
		if taken = 4*len(known) >= large && giants.take(known); taken {
			s.pauseAt = uint32(large)
		} else {
			s.pauseAt += min(s.pauseAt, ^s.pauseAt)
		}
		return taken
	}
	s.settleAll(nil)
}

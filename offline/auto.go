package offline

// Auto's parts are the depth-first search (auto_search.go), independent searches of ranges
// of vertices (auto_ranges.go), the sweeps (auto_sweep.go, auto_forward.go, auto_backward.go)
// and the result (auto_partition.go). All follow edges forward only, because on a few cores
// building the transpose costs more than a whole search.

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
// in bit sets. Where sweeps would not pay, on chains and among small components,
// the search does the work: one search, or several at once if the vertices are
// numbered nearly in topological order.
func Auto(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return run(ctx, g, opts, func(j *job) graph.Partition { return auto(j, max(g.Order()/512, 2048)) })
}

// auto decomposes the graph. Work on fewer than minParallel vertices is not worth threads.
func auto(j *job, minParallel int) graph.Partition {
	s := newSearch(j)
	if j.stopped() {
		return graph.Partition{}
	}
	numbers := sampleNumbering(j.graph)
	s.falling = numbers.rising
	if ranges := numbers.independentRanges(j, minParallel); ranges != nil {
		s.settleRanges(ranges)
	} else {
		s.settleWithSweeps(minParallel)
	}
	return s.components.partition(j)
}

// settleWithSweeps runs the search, and pauses it whenever many vertices are open to look
// for a large component among them. Each pause that finds none doubles the number of open
// vertices for the next, so all pauses together cost linear time.
func (s *search) settleWithSweeps(minParallel int) {
	sweeps := sweeper{search: s}
	s.pauseAt = uint32(minParallel)
	s.onPause = func() (taken bool) {
		known := s.largestPartialComponent()
		if taken = 4*len(known) >= minParallel && sweeps.settleComponent(known); taken {
			s.pauseAt = uint32(minParallel)
		} else {
			s.pauseAt += min(s.pauseAt, ^s.pauseAt) // doubles without overflow
		}
		return taken
	}
	s.settleAll(nil)
}

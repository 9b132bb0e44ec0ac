package offline

import (
	"cmp"
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Auto is the fastest algorithm here. It takes linear time on every graph and
// never builds the transpose.
//
// It is a depth-first search that hands each large component over to parallel
// sweeps, which read the edges in the order they are stored and keep their marks
// in bitmaps. Where sweeps would not pay, on chains and among small components,
// the search does all the work.
func Auto(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return run(ctx, g, opts, func(j *job) graph.Partition { return auto(j, max(g.Order()/512, 2048)) })
}

// auto decomposes the graph, taking a component for large once the search holds
// about that many of its vertices.
func auto(j *job, large int) graph.Partition {
	s := newSearch(j)
	if j.stopped() {
		return graph.Partition{}
	}
	giants := sweeper{search: s, falling: edgesMostlyRise(j.graph)}
	s.pauseAt = uint32(large)
	s.onPause = func() (taken bool) {
		known := s.largestOpenComponent()
		if 4*len(known) < large || !giants.reachForward(known) {
			s.pauseAt += min(s.pauseAt, ^s.pauseAt)
			return false
		}
		giants.takeComponent(known)
		s.pauseAt = uint32(large)
		return true
	}
	// Starting where most edges lead, the search finds most successors settled,
	// stays shallow and reads memory in order.
	s.settleAll(nil, giants.falling)
	return s.components.partition(j)
}

// edgesMostlyRise guesses from a sample whether most edges lead to a higher vertex.
func edgesMostlyRise(g *graph.Graph) bool {
	const samples, edgesEach = 256, 8
	balance := 0
	for v := 0; v < g.Order(); v += (g.Order()/samples + 6) | 1 {
		successors := g.Successors(uint32(v))
		for _, w := range successors[:min(len(successors), edgesEach)] {
			balance += cmp.Compare(int(w), v)
		}
	}
	return balance > 0
}

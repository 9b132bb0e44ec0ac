package offline

// This file holds the parallel reachability queries of the reachability-based algorithms.

import (
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// queryGrain is the number of vertices whose edges a query loads at once.
const queryGrain = 64

// traverse is the parallel search under every query. Starting from the seeds, it calls
// enter on each edge that is not removed, and goes on from the edge's target if enter
// returns true. Several threads may call enter at once.
func (s subgraph) traverse(seeds []uint32, enter func(from, to uint32) bool, directions ...direction) {
	s.check(parallel.Drain(s.ctx, s.workers, queryGrain, seeds, func(_ int, batch, found []uint32) []uint32 {
		s.counters.add(visits, len(batch))
		for _, d := range directions {
			g := s.edges[d]
			s.prefetchTargets(g, batch)
			for _, v := range batch {
				part := s.vertices[v].part.Load()
				for _, w := range g.Successors(v) {
					if s.vertices[w].part.Load() == part && enter(v, w) {
						found = append(found, w)
					}
				}
			}
		}
		return found
	}))
}

// prefetchTargets starts loading the successors of a batch, so that their cache misses overlap.
func (w *workspace) prefetchTargets(g *graph.Graph, batch []uint32) {
	if len(batch) < 4 {
		return
	}
	prefetchEdges(g, batch)
	for _, v := range batch {
		successors := g.Successors(v)
		for _, to := range successors[:min(len(successors), 16)] {
			prefetch.Line(&w.vertices[to])
		}
	}
}

// prefetchEdges starts loading the first edges of each vertex.
func prefetchEdges(g *graph.Graph, batch []uint32) {
	for _, v := range batch {
		if first := g.Offsets[v]; first < uint64(len(g.Targets)) {
			prefetch.Line(&g.Targets[first])
		}
	}
}

// flags returns the mark that algorithms with one pivot at a time use as a set of bits.
func (x *vertex) flags() *uint32 { return &x.marks[0] }

// reach sets flag on the seeds, which are distinct, and on all that they reach. It
// enters only vertices that have all the flags in within.
func (s subgraph) reach(d direction, seeds []uint32, flag, within uint32) {
	s.counters.add(queries, 1)
	s.parallelFor(s.workers, len(seeds), vertexGrain, func(_, lo, hi int) {
		for _, v := range seeds[lo:hi] {
			*s.vertices[v].flags() |= flag
		}
	})
	s.traverse(seeds, func(_, to uint32) bool {
		flags := s.vertices[to].flags()
		// Of the threads that see the flag unset, only the first to set it goes on.
		return atomic.LoadUint32(flags)&(flag|within) == within && atomic.OrUint32(flags, flag)&flag == 0
	}, d)
}

// propagate sets the given mark of each member to the highest priority among the
// pivots that reach it. The pivots are all the members; pivots[i] has priority i+1.
//
// The highest go first, in groups of doubling size, so that a vertex is rarely
// marked twice.
func (s subgraph) propagate(pivots []uint32, mark direction, directions ...direction) {
	s.counters.add(queries, 1)
	markOf := func(v uint32) *uint32 { return &s.vertices[v].marks[mark] }
	var seeds []uint32
	for end, size := len(pivots), 1; end > 0 && !s.stopped(); end, size = end-size, min(2*size, 1<<20) {
		seeds = seeds[:0]
		start := max(end-size, 0)
		for i, v := range slices.Backward(pivots[start:end]) {
			if *markOf(v) == 0 {
				*markOf(v) = uint32(start + i + 1)
				seeds = append(seeds, v)
			}
		}
		// Invariant: marks only rise, and a vertex is queued again whenever its mark does.
		s.traverse(seeds, func(from, to uint32) bool { return raise(markOf(to), atomic.LoadUint32(markOf(from))) }, directions...)
	}
}

// raise sets *mark to priority and returns true, unless it is as high already.
func raise(mark *uint32, priority uint32) bool {
	for {
		old := atomic.LoadUint32(mark)
		if old >= priority {
			return false
		}
		if atomic.CompareAndSwapUint32(mark, old, priority) {
			return true
		}
	}
}

// selectMembers lists the members that satisfy keep. The list lasts until s is split.
func (s subgraph) selectMembers(keep func(v uint32, x *vertex) bool) []uint32 {
	var count atomic.Int64
	s.parallelFor(s.workers, len(s.members), vertexGrain, func(_, lo, hi int) {
		var kept []uint32
		for _, v := range s.members[lo:hi] {
			if keep(v, &s.vertices[v]) {
				kept = append(kept, v)
			}
		}
		copy(s.spare[int(count.Add(int64(len(kept))))-len(kept):], kept)
	})
	return s.spare[:count.Load()]
}

package offline

import (
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// floodGrain is the number of vertices whose edges a query loads at once.
const floodGrain = 64

// flood is the parallel reachability query under all the algorithms. From the
// seeds on, it offers enter every edge that is not removed, and goes on from
// those that enter accepts.
func (s subgraph) flood(seeds []uint32, enter func(from, to uint32) bool, directions ...direction) {
	s.allows(parallel.Drain(s.ctx, s.workers, floodGrain, seeds, func(_ int, batch, found []uint32) []uint32 {
		for _, d := range directions {
			g := s.edges[d]
			s.warm(g, batch)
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

// warm overlaps the cache misses that following the batch's edges will have.
func (w *workspace) warm(g *graph.Graph, batch []uint32) {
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

// flags are the marks of the algorithms that take one pivot at a time.
func (x *vertex) flags() *uint32 { return &x.marks[0] }

// reach sets flag on all that the seeds, which are distinct, reach through
// vertices with the flags within.
func (s subgraph) reach(d direction, seeds []uint32, flag, within uint32) {
	s.each(s.workers, len(seeds), vertexGrain, func(_, lo, hi int) {
		for _, v := range seeds[lo:hi] {
			*s.vertices[v].flags() |= flag
		}
	})
	s.flood(seeds, func(_, to uint32) bool {
		flags := s.vertices[to].flags()
		// Of the threads that see the flag unset, only the first to set it goes on.
		return atomic.LoadUint32(flags)&(flag|within) == within && atomic.OrUint32(flags, flag)&flag == 0
	}, d)
}

// spread gives each member the highest priority among the pivots that reach it.
// The pivots are all the members; pivots[i] has priority i+1.
//
// The highest go first, in rounds of doubling size, so that a vertex is rarely
// marked twice.
func (s subgraph) spread(pivots []uint32, mark direction, directions ...direction) {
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
		// Marks only rise, and whoever raises one passes it on.
		s.flood(seeds, func(from, to uint32) bool { return raise(markOf(to), atomic.LoadUint32(markOf(from))) }, directions...)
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
	s.each(s.workers, len(s.members), vertexGrain, func(_, lo, hi int) {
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

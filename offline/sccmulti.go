package offline

import (
	"context"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/mem"
)

// SCCMulti is the algorithm of that name (2015), with Trim before every round.
// Round k queries from 2^k random pivots at once, settles their components, and
// removes each edge whose ends differ in the pivots that reach them or that
// they reach. On any graph it is expected to take the work of O(log n)
// reachability queries.
func SCCMulti(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(s subgraph) {
		queries := make([]pivotQuery, min(s.workers, g.Order()))
		for i := range queries {
			queries[i] = pivotQuery{seen: [2]bitset.Set{s.vertexSet(), s.vertexSet()}, reached: stack[uint32](s.job)}
		}
		// The paper stops after log n rounds, but nothing says that the graph is empty then.
		pivots := 1
		for s = s.trim(); s.live(); s = s.unsettled().trim() {
			pivots = min(pivots, len(s.members))
			s.multiRound(s.draw(pivots), queries)
			pivots *= 2
		}
	})
}

// multiRound needs no sets of pivots. Along an edge the forward set can only
// grow and the backward set only shrink, so they are equal if their sizes are,
// and the marks are those sizes.
func (s subgraph) multiRound(pivots []uint32, queries []pivotQuery) {
	const unlabelled = ^uint32(0)
	s.forAll(func(v uint32, _ *vertex) { s.labels[v] = unlabelled })
	within, across := s, 1
	if len(pivots) >= 8*s.workers {
		within.workers, across = 1, s.workers
	}
	s.each(across, len(pivots), 1+len(pivots)/(64*across), func(worker, lo, hi int) {
		for _, pivot := range pivots[lo:hi] {
			// A second pivot of one component would only repeat the first one's marks.
			if atomic.LoadUint32(&s.labels[pivot]) == unlabelled && !s.stopped() {
				queries[worker].run(within, pivot)
			}
		}
	})
	s.forAll(func(v uint32, x *vertex) {
		if s.labels[v] != unlabelled {
			s.settle(v, s.labels[v])
		} else {
			x.cut(x.bothMarks())
		}
	})
}

// A pivotQuery is the scratch space for one pivot at a time.
type pivotQuery struct {
	seen    [2]bitset.Set // by direction; empty between pivots
	reached *mem.Stack[uint32]
}

// run counts pivot in the marks of all that it reaches either way, and labels its component.
func (q pivotQuery) run(s subgraph, pivot uint32) {
	for d, seen := range q.seen {
		enter := func(_, v uint32) bool {
			if !seen.AddAtomic(v) {
				return false
			}
			atomic.AddUint32(&s.vertices[v].marks[d], 1)
			if direction(d) == backward && q.seen[forward].Has(v) {
				// Pivots of one component may run at once; the lowest wins on every vertex.
				lower(&s.labels[v], pivot)
			}
			if s.workers == 1 {
				s.allows(q.reached.Append(v))
			}
			return true
		}
		enter(pivot, pivot)
		s.flood([]uint32{pivot}, enter, direction(d))
	}
	for _, seen := range q.seen {
		if s.workers > 1 {
			clear(seen) // there are few such queries, and no list of what they reached
		}
		for _, v := range q.reached.Items() {
			seen.Remove(v)
		}
	}
	q.reached.Len = 0
}

func lower(label *uint32, to uint32) {
	for old := atomic.LoadUint32(label); old > to && !atomic.CompareAndSwapUint32(label, old, to); {
		old = atomic.LoadUint32(label)
	}
}

// SCCMultiPA is the priority-aware variant of [SCCMulti]. Every vertex is a pivot
// with a random priority, and keeps only the highest that reaches it and the
// highest that it reaches. A round takes the work of one query each way, and
// O(log n) rounds are expected.
func SCCMultiPA(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(s subgraph) {
		for s = s.trim(); s.live(); s = s.unsettled().trim() {
			pivots := s.draw(len(s.members))
			s.spread(pivots, forward, forward)
			s.spread(pivots, backward, backward)
			s.forAll(func(v uint32, x *vertex) {
				if x.marks[forward] == x.marks[backward] {
					s.settle(v, pivots[x.marks[forward]-1])
				} else {
					x.cut(x.bothMarks())
				}
			})
		}
	})
}

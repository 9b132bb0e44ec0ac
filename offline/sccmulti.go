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
		searches := make([]pivotSearch, min(s.workers, g.Order()))
		for i := range searches {
			searches[i] = pivotSearch{seen: [2]bitset.Set{s.vertexSet(), s.vertexSet()}, reached: stack[uint32](s.job)}
		}
		// The paper stops after log n rounds, but nothing says that the graph is empty then.
		pivots := 1
		for s = s.trim(); s.pending(); s = s.unsettled().trim() {
			pivots = min(pivots, len(s.members))
			s.multiRound(s.sample(pivots), searches)
			pivots *= 2
		}
	})
}

// multiRound is one round of SCCMulti. Where the paper keeps at each vertex the set of
// pivots that reach it, the marks here are only the sizes of those sets. That is enough:
// along an edge the forward set can only grow and the backward set only shrink, so the
// sets at its ends are equal if their sizes are.
func (s subgraph) multiRound(pivots []uint32, searches []pivotSearch) {
	const unlabelled = ^uint32(0)
	s.countRound()
	s.forAll(func(v uint32, _ *vertex) { s.labels[v] = unlabelled })
	// A few pivots take turns with all threads. Many run side by side, on one thread each.
	within, across := s, 1
	if len(pivots) >= 8*s.workers {
		within.workers, across = 1, s.workers
	}
	s.parallelFor(across, len(pivots), 1+len(pivots)/(64*across), func(worker, lo, hi int) {
		for _, pivot := range pivots[lo:hi] {
			// A second pivot of one component would only repeat the first one's marks.
			if atomic.LoadUint32(&s.labels[pivot]) == unlabelled && !s.stopped() {
				searches[worker].run(within, pivot)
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

// A pivotSearch is the scratch space for one pivot at a time.
type pivotSearch struct {
	seen    [2]bitset.Set // by direction; empty between pivots
	reached *mem.Stack[uint32]
}

// run counts pivot in the marks of all that it reaches either way, and labels its component.
func (q pivotSearch) run(s subgraph, pivot uint32) {
	for d, seen := range q.seen {
		enter := func(_, v uint32) bool {
			if !seen.AddAtomic(v) {
				return false
			}
			atomic.AddUint32(&s.vertices[v].marks[d], 1)
			if direction(d) == backward && q.seen[forward].Has(v) {
				// Two pivots of one component may run at once. Both label all of it, so
				// keeping the lower gives every member the same label.
				lower(&s.labels[v], pivot)
			}
			if s.workers == 1 {
				s.check(q.reached.Append(v))
			}
			return true
		}
		s.counters.add(queries, 1)
		enter(pivot, pivot)
		s.traverse([]uint32{pivot}, enter, direction(d))
	}
	for _, seen := range q.seen {
		if s.workers > 1 {
			clear(seen) // parallel queries are few, and keep no list of what they reached
		}
		for _, v := range q.reached.Items() {
			seen.Remove(v)
		}
	}
	q.reached.Len = 0
}

// lower sets *label to the given value, unless it is as low already.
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
		for s = s.trim(); s.pending(); s = s.unsettled().trim() {
			s.countRound()
			pivots := s.sample(len(s.members))
			s.propagate(pivots, forward, forward)
			s.propagate(pivots, backward, backward)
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

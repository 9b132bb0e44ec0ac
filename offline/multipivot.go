package offline

import (
	"context"
	"sort"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// MultiPivot is Schudy's algorithm, with Trim at every level. It shuffles the
// vertices and finds, by binary search, the shortest prefix that reaches half
// the graph; the last vertex of that prefix is the pivot. On any graph it is
// expected to take the work of O(log² n) reachability queries.
func MultiPivot(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(whole subgraph) {
		whole.recurse([]subgraph{whole}, func(s subgraph) []subgraph { return s.trim().divideInHalf() })
	})
}

// divideInHalf settles the pivot's component, and divides the rest in four by whether
// the pivot reaches a vertex and whether the prefix before it does.
func (s subgraph) divideInHalf() []subgraph {
	const fromPrefix, fromPivot, toPivot = 1, 2, 4
	if !s.pending() {
		return nil
	}
	s.countRound()
	half := (len(s.members) + 1) / 2
	order := s.sample(half) // each vertex reaches itself, so this prefix is long enough
	k := sort.Search(half-1, func(k int) bool {
		s.reach(forward, order[:k+1], fromPrefix, 0)
		return s.countAndClearFlags() >= half
	})
	s.reach(forward, order[:k], fromPrefix, 0)
	s.reach(forward, order[k:k+1], fromPivot, 0)
	s.reach(backward, order[k:k+1], toPivot, fromPivot)
	s.settleFlagged(toPivot, order[k])
	return s.separate(4, func(x *vertex) int { return int(*x.flags()) })
}

func (s subgraph) countAndClearFlags() int {
	var total atomic.Int64
	s.parallelFor(s.workers, len(s.members), vertexGrain, func(_, lo, hi int) {
		count := int64(0)
		for _, v := range s.members[lo:hi] {
			if flags := s.vertices[v].flags(); *flags != 0 {
				*flags = 0
				count++
			}
		}
		total.Add(count)
	})
	return int(total.Load())
}

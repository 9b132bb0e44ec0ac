package offline

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Hong is the method of Hong, Rodia and Olukotun for small-world graphs. It
// trims, takes the giant component with all threads, trims components of one
// and two vertices, and then divides and conquers each weakly connected
// component as a task of its own. Its worst case is quadratic.
func Hong(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(whole subgraph) {
		var tasks []subgraph
		for _, s := range whole.trim().settleGiant() {
			tasks = append(tasks, s.trim().trimPairs().trim().weakComponents()...)
		}
		whole.recurse(tasks, subgraph.clearAndDivide)
	})
}

func (s subgraph) clearAndDivide() []subgraph {
	s.clearMarks()
	return s.divideAtPivot()
}

// settleGiant is the first phase. It divides the largest piece until it has settled
// a component with over 1% of the vertices, or has tried too often.
func (s subgraph) settleGiant() []subgraph {
	const maxAttempts = 8
	pieces := []subgraph{s}
	for attempt := 0; attempt < maxAttempts && len(pieces) > 0; attempt++ {
		slices.SortFunc(pieces, func(a, b subgraph) int { return len(b.members) - len(a.members) })
		before := s.settled.Load()
		pieces = append(pieces[1:], pieces[0].clearAndDivide()...)
		if s.settled.Load()-before > int64(len(s.vertices)/100) {
			break
		}
	}
	return pieces
}

// weakComponents splits s into its weakly connected components, by colouring it along
// edges in both directions. The marks must be clear.
func (s subgraph) weakComponents() []subgraph {
	s.propagate(s.members, forward, forward, backward)
	if !s.pending() {
		return nil
	}
	// A counting sort by colour. To save memory, a colour's counter is the backward mark
	// of the vertex that the colour came from.
	copy(s.spare, s.members)
	counterOf := func(v uint32) *uint32 {
		return &s.vertices[s.spare[s.vertices[v].marks[forward]-1]].marks[backward]
	}
	sequentially := func(body func(v uint32)) {
		s.parallelFor(1, len(s.spare), vertexGrain, func(_, lo, hi int) {
			for _, v := range s.spare[lo:hi] {
				body(v)
			}
		})
	}
	sequentially(func(v uint32) { *counterOf(v)++ })
	var components []subgraph
	start := 0
	sequentially(func(v uint32) {
		if own := &s.vertices[v].marks[backward]; *own > 0 {
			components = append(components, s.slice(start, start+int(*own)))
			*own, start = uint32(start), start+int(*own)
		}
	})
	sequentially(func(v uint32) {
		s.members[*counterOf(v)] = v
		*counterOf(v)++
	})
	return components
}

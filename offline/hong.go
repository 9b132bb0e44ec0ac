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
		for _, s := range whole.trim().takeGiant() {
			tasks = append(tasks, s.trim().trimPairs().trim().weakComponents()...)
		}
		whole.conquer(tasks, subgraph.divideAfresh)
	})
}

func (s subgraph) divideAfresh() []subgraph {
	s.clearMarks()
	return s.divideAtPivot()
}

// takeGiant divides the largest piece until a component holds a hundredth of the
// graph, or it seems that none does.
func (s subgraph) takeGiant() []subgraph {
	const attempts = 8
	pieces := []subgraph{s}
	for attempt := 0; attempt < attempts && len(pieces) > 0; attempt++ {
		slices.SortFunc(pieces, func(a, b subgraph) int { return len(b.members) - len(a.members) })
		before := s.settled.Load()
		pieces = append(pieces[1:], pieces[0].divideAfresh()...)
		if s.settled.Load()-before > int64(len(s.vertices)/100) {
			break
		}
	}
	return pieces
}

// weakComponents splits s, whose marks must be clear, by colouring it along
// edges in both directions.
func (s subgraph) weakComponents() []subgraph {
	s.spread(s.members, forward, forward, backward)
	if !s.live() {
		return nil
	}
	// A counting sort by colour. The vertex that a colour came from holds its counter.
	copy(s.spare, s.members)
	counter := func(v uint32) *uint32 {
		return &s.vertices[s.spare[s.vertices[v].marks[forward]-1]].marks[backward]
	}
	sequentially := func(body func(v uint32)) {
		s.each(1, len(s.spare), vertexGrain, func(_, lo, hi int) {
			for _, v := range s.spare[lo:hi] {
				body(v)
			}
		})
	}
	sequentially(func(v uint32) { *counter(v)++ })
	var components []subgraph
	start := 0
	sequentially(func(v uint32) {
		if own := &s.vertices[v].marks[backward]; *own > 0 {
			components = append(components, s.slice(start, start+int(*own)))
			*own, start = uint32(start), start+int(*own)
		}
	})
	sequentially(func(v uint32) {
		s.members[*counter(v)] = v
		*counter(v)++
	})
	return components
}

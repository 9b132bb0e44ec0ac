package offline

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Coloring is Orzan's algorithm, with Trim before every round. Each vertex takes
// the colour of the highest vertex that reaches it. A vertex that keeps its own
// colour is a root, and its component is what reaches it within that colour.
// A chain of components that leads to ever lower vertices takes it quadratic time.
func Coloring(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(s subgraph) {
		for s = s.trim(); s.pending(); s = s.unsettled().trim() {
			s.colourRound()
		}
	})
}

// colourRound settles the roots' components, and removes the edges between colours. The
// forward mark is the colour, and the backward mark is 1 on vertices that reach their root.
func (s subgraph) colourRound() {
	s.countRound()
	s.propagate(s.members, forward, forward)
	root := func(x *vertex) uint32 { return s.members[x.marks[forward]-1] }
	roots := s.selectMembers(func(v uint32, x *vertex) bool { return root(x) == v })
	for _, v := range roots {
		s.vertices[v].marks[backward] = 1
	}
	s.counters.add(queries, 1)
	s.traverse(roots, func(from, to uint32) bool {
		x := &s.vertices[to]
		return x.marks[forward] == s.vertices[from].marks[forward] && raise(&x.marks[backward], 1)
	}, backward)
	s.forAll(func(v uint32, x *vertex) {
		if x.marks[backward] != 0 {
			s.settle(v, root(x))
		} else {
			x.cut(uint64(x.marks[forward]))
		}
	})
}

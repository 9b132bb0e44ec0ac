package offline

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// DCSC is the divide-and-conquer algorithm of Fleischer, Hendrickson and Pınar,
// with Trim at every level. A random pivot's component is what it both reaches
// and is reached by; its other successors, its other predecessors and the rest
// are three independent problems. Many unconnected components take it quadratic time.
func DCSC(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return runReachability(ctx, g, opts, func(whole subgraph) {
		whole.recurse([]subgraph{whole}, func(s subgraph) []subgraph { return s.trim().divideAtPivot() })
	})
}

// divideAtPivot settles the component of a random member, and returns the three
// problems that are left. The marks must be clear.
func (s subgraph) divideAtPivot() []subgraph {
	const successor, predecessor = 1, 2
	if !s.pending() {
		return nil
	}
	s.countRound()
	pivot := s.members[s.random().IntN(len(s.members))]
	s.reach(forward, []uint32{pivot}, successor, 0)
	s.reach(backward, []uint32{pivot}, predecessor, 0)
	s.settleFlagged(successor|predecessor, pivot)
	return s.separate(3, func(x *vertex) int { return int(*x.flags()) })
}

// settleFlagged makes one component of the members that have all the flags.
func (s subgraph) settleFlagged(flags, pivot uint32) {
	s.forAll(func(v uint32, x *vertex) {
		if *x.flags()&flags == flags {
			s.settle(v, pivot)
		}
	})
}

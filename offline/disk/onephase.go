package disk

import (
	"context"

	"github.com/lasso-mc/lasso/graph"
)

// OnePhase is 1P-SCC (Algorithm 6). It keeps a spanning tree and takes one edge
// at a time: a backward edge contracts its cycle (early acceptance) and an
// up-edge pushes its target down. After each scan, the sets that no cycle can
// reach leave the graph (early rejection).
func OnePhase(ctx context.Context, edges graph.Source, opts Options) (Result, error) {
	return run(ctx, edges, opts, func(j *job) ([]uint32, error) {
		tree, err := newLinkCutTree(j)
		if err != nil {
			return nil, err
		}
		frozen, err := allocate[uint32](j, j.order)
		if err != nil {
			return nil, err
		}
		s := &onePhase{linkCutTree: tree, job: j, frozen: frozen}
		for {
			s.bounds = emptyBounds()
			if err := j.scanAndReduce(s.reduce, s.visit); err != nil {
				return nil, err
			}
			if s.bounds.empty() {
				return j.labels(tree.leader), nil
			}
			if err := s.rejectAndFreeze(); err != nil {
				return nil, err
			}
		}
	})
}

// onePhase is the state of [OnePhase].
type onePhase struct {
	linkCutTree
	job *job

	// frozen is each vertex's depth when the scan began, or none if it is rejected. The
	// bounds must come from one tree, so they use this copy and not the changing tree.
	frozen []uint32
	bounds bounds
}

// reduce is a [reduction] that also widens the bounds. Those describe the frozen tree, so
// they use the depths of an edge's own ends, even if this scan has since merged the two.
func (s *onePhase) reduce(edges []graph.Edge) []graph.Edge {
	kept := edges[:0]
	for _, e := range edges {
		from, to := s.frozen[e.From], s.frozen[e.To]
		if from == none || to == none {
			continue
		}
		u, v := s.leader(e.From), s.leader(e.To)
		if from > to || from == to && u != v {
			s.bounds.widen(from, to)
		}
		if u != v {
			kept = append(kept, graph.Edge{From: u, To: v})
		}
	}
	return kept
}

func (s *onePhase) visit(edges []graph.Edge) error {
	edges = s.reduce(edges)
	if s.bounds.empty() {
		return nil // the tree is still the frozen one, and these edges go down it
	}
	for _, e := range edges {
		u, v := s.leader(e.From), s.leader(e.To)
		if u == v {
			continue
		}
		switch s.classify(u, v) {
		case backwardEdge:
			s.contract(u, v)
		case upEdge:
			s.pushDown(u, v)
		}
	}
	return nil
}

// rejectAndFreeze rejects the vertices outside the bounds, and copies the depths of the others.
func (s *onePhase) rejectAndFreeze() error {
	for v, depth := range s.frozen {
		if s.bounds.excludes(depth) {
			s.frozen[v] = none
		} else {
			s.frozen[v] = s.depth(s.leader(uint32(v)))
		}
		if err := s.job.step(); err != nil {
			return err
		}
	}
	return nil
}

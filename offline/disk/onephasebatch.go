package disk

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// OnePhaseBatch is 1PB-SCC (Algorithm 8), the one to use: [OnePhase] with batch
// edge reduction. It reads as many edges as memory holds, contracts the cycles
// that they form with the tree, and rebuilds the tree in linear time.
func OnePhaseBatch(ctx context.Context, edges graph.Source, opts Options) (Result, error) {
	return run(ctx, edges, opts, func(j *job) ([]uint32, error) {
		tree, err := newBatchTree(j)
		if err != nil {
			return nil, err
		}
		seen := ends(tree.borrow(endsWords(j.order)))
		for done := false; !done; {
			if done, err = newBatchScan(tree, seen).run(); err != nil {
				return nil, err
			}
		}
		return j.labels(tree.leader), nil
	})
}

// A batchScan is one iteration of 1PB-SCC. An edge's slack is the depth of its
// source less that of its target. Without positive slack it is an up-edge or a
// backward edge, and when none such is left, no cycle is.
type batchScan struct {
	*batchTree
	maxSlack int64 // edges with more stay out of the batches
	bounds   bounds
	seen     ends
	climbs   bool // the batch holds an up-edge or a backward edge
	changed  bool // the tree has changed since the scan began
	partial  bool // some edge that matters is not in the batch
}

func newBatchScan(t *batchTree, seen ends) *batchScan {
	return &batchScan{batchTree: t, seen: seen, maxSlack: t.chooseSlack(), bounds: emptyBounds()}
}

// run reports whether the sets are now the components.
func (s *batchScan) run() (done bool, err error) {
	if err := s.scan(s.load, s.drain); err != nil {
		return false, err
	}
	if s.bounds.empty() {
		return true, nil
	}
	if !s.partial {
		return true, s.rebuild()
	}
	if s.changed {
		// A batch changes only nodes that reach the source of an up-edge, and
		// leaves them no shallower than that source. So all edges met the same
		// tree above the least bound, which stands. The greatest does not.
		s.bounds.greatest = none
	}
	s.reject(s.bounds)
	s.trim(s.seen)
	return false, s.rebuild()
}

func (s *batchScan) load(edges []graph.Edge) {
	for _, e := range edges {
		s.seen.mark(e.From, tail)
		s.seen.mark(e.To, head)
		from, to := &s.nodes[e.From], &s.nodes[e.To]
		switch slack := int64(from.depth) - int64(to.depth); {
		case slack <= 0:
			s.climbs = true
			s.bounds.widen(to.depth, from.depth)
		case slack > s.maxSlack:
			s.partial = true
			continue
		case from.parent == e.To:
			continue
		}
		s.batch.add(&from.edges, e.To)
	}
}

func (s *batchScan) drain() error {
	s.partial = true
	if !s.climbs {
		s.discardBatch()
		return nil
	}
	s.climbs, s.changed = false, true
	return s.rebuild()
}

// leastSlack is admitted however small the batches. With less, scans multiply.
const leastSlack = 4

// chooseSlack picks the edges that are worth their room in the next scan's
// batches. Up-edges are needed. Of the others, those with little slack turn
// into up-edges as the tree changes, and having them at hand saves a scan.
func (t *batchTree) chooseSlack() int64 {
	sample := t.job.sample
	var slacks []int64
	for _, e := range t.reduce(slices.Clone(sample)) {
		if from := t.nodes[e.From]; from.depth > t.nodes[e.To].depth && from.parent != e.To {
			slacks = append(slacks, int64(from.depth-t.nodes[e.To].depth))
		}
	}
	slices.Sort(slacks)
	fit := float64(len(t.batch.words)) / float64(t.job.edges.Size()+1) * float64(len(sample))
	if i := int(fit); i < len(slacks) {
		return max(slacks[i], leastSlack)
	}
	return int64(none)
}

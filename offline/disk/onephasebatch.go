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
		seen := endpoints(tree.reserve(endpointWords(j.order)))
		for done := false; !done; {
			if done, err = newBatchScan(tree, seen).run(); err != nil {
				return nil, err
			}
		}
		return j.labels(tree.leader), nil
	})
}

// A batchScan is one iteration of 1PB-SCC. An edge's slack is the depth of its source less
// that of its target. As the tree is transposed, an edge with positive slack is a down-edge.
// The others are up-edges or backward edges, which need not be told apart here.
type batchScan struct {
	*batchTree
	maxSlack  int64 // edges with more slack stay out of the batches
	bounds    bounds
	seen      endpoints
	hasUpEdge bool // the batch holds an up-edge or a backward edge
	changed   bool // the tree has changed since the scan began
	partial   bool // some edge that matters is not in the batch
}

func newBatchScan(t *batchTree, seen endpoints) *batchScan {
	return &batchScan{batchTree: t, seen: seen, maxSlack: t.chooseSlack(), bounds: emptyBounds()}
}

// run reports whether the sets are now the components.
func (s *batchScan) run() (done bool, err error) {
	if err := s.scan(s.load, s.flush); err != nil {
		return false, err
	}
	if s.bounds.empty() {
		return true, nil
	}
	if !s.partial {
		return true, s.rebuild()
	}
	if s.changed {
		// The bounds were taken from several trees. A rebuild moves only nodes that reach
		// the source of an up-edge, and leaves them no shallower than that source. So the
		// levels above minDepth were the same for every edge, and can still be rejected.
		// Deeper nodes have moved, so maxDepth proves nothing.
		s.bounds.maxDepth = none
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
			s.hasUpEdge = true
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

// flush empties a full batch, and rebuilds the tree if any of its edges can change it.
func (s *batchScan) flush() error {
	s.partial = true
	if !s.hasUpEdge {
		s.discardBatch()
		return nil
	}
	s.hasUpEdge, s.changed = false, true
	return s.rebuild()
}

// Edges with up to minSlack are loaded however small the batches are. With less, scans multiply.
const minSlack = 4

// chooseSlack returns the next scan's maxSlack, such that the down-edges within it about
// fill one batch. Down-edges with little slack are the first to become up-edges as the
// tree changes, and having them in the same batch saves a scan.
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
		return max(slacks[i], minSlack)
	}
	return int64(none)
}

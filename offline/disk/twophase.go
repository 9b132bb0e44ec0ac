package disk

import (
	"context"

	"github.com/lasso-mc/lasso/graph"
)

// TwoPhase is 2P-SCC (Algorithms 3 to 5). It builds a BR+-Tree, a spanning tree
// with one backward edge per node, by scanning the whole graph until no up-edge
// is left, and then reads the components off that tree. It writes nothing.
func TwoPhase(ctx context.Context, edges graph.Source, opts Options) (Result, error) {
	return run(ctx, edges, opts, func(j *job) ([]uint32, error) {
		t, err := newBRPlusTree(j)
		if err != nil {
			return nil, err
		}
		if err := t.construct(); err != nil {
			return nil, err
		}
		// Tree-Search needs no scan of its own. The last scan of the
		// construction found no backward edge that leaves a dlink's set.
		return j.labels(t.dlink), nil
	})
}

// A brPlusTree is the paper's BR+-Tree. A vertex's leader is its dlink: the highest vertex
// that it reaches by tree edges and kept backward edges. That leader's depth is its drank.
// As in the paper, backward edges take effect only between scans.
type brPlusTree struct {
	linkCutTree
	job     *job
	back    []uint32 // by dlink: the highest ancestor it reached in this scan, or none
	updated bool
}

func newBRPlusTree(j *job) (*brPlusTree, error) {
	tree, err := newLinkCutTree(j)
	if err != nil {
		return nil, err
	}
	back, err := allocate[uint32](j, j.order)
	for v := range back {
		back[v] = none
	}
	return &brPlusTree{linkCutTree: tree, job: j, back: back}, err
}

func (t *brPlusTree) dlink(v uint32) uint32 { return t.leader(v) }

// construct is Tree-Construction. It scans until no up-edge is left and no drank changes.
func (t *brPlusTree) construct() error {
	for {
		t.updated = false
		if err := t.job.scan(t.visit); err != nil || !t.updated {
			return err
		}
		if err := t.updateDrank(); err != nil {
			return err
		}
	}
}

func (t *brPlusTree) visit(edges []graph.Edge) error {
	for _, e := range edges {
		u, v := t.dlink(e.From), t.dlink(e.To)
		if u == v {
			continue
		}
		switch t.classify(u, v) {
		case backwardEdge:
			t.updated = true
			if old := t.back[u]; old == none || t.depth(v) < t.depth(old) {
				t.back[u] = v
			}
		case upEdge:
			// The paper moves the edge's own target. Moving the target's dlink, with its
			// subtree, keeps the backward edges in that subtree pointing at ancestors.
			t.updated = true
			t.pushDown(u, v)
		}
	}
	return nil
}

// updateDrank contracts along the scan's backward edges. It skips an edge if a later
// pushdown has moved its source, so that its target is not an ancestor any more.
func (t *brPlusTree) updateDrank() error {
	for source, target := range t.back {
		if target == none {
			continue
		}
		t.back[source] = none
		if u, v := t.dlink(uint32(source)), t.dlink(target); u != v && t.classify(u, v) == backwardEdge {
			t.contract(u, v)
		}
		if err := t.job.step(); err != nil {
			return err
		}
	}
	return nil
}

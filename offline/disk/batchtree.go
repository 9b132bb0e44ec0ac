package disk

import (
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// prefetchDistance is the number of nodes that are fetched ahead of their use.
const prefetchDistance = 16

// A batchTree is a BR-Tree that is rebuilt a batch of edges at a time.
//
// It spans the transposed graph, which has the same components: a node's parent is one
// of its successors, and depth grows against the edges. So a node's tree edge and its
// edges in the batch all lead the same way, and one depth-first search over them finds
// the cycles and, as it backtracks, the new depths. No ancestor test is needed.
type batchTree struct {
	job   *job
	nodes []node
	batch batch

	// arena holds the search's stack, a word for each live node, and then the batch.
	// The batch therefore grows as nodes are merged and rejected.
	arena []uint32
	live  int // nodes that are neither merged nor rejected
}

// A node is a vertex. If it is not merged, it leads a strongly connected set.
type node struct {
	parent uint32 // in the tree, or none; if merged, towards the leader
	depth  uint32
	state  uint32 // a constant below, or during a search its lowlink
	edges  list
}

const (
	unvisited = 0
	finished  = none - 2
	rejected  = none - 1 // a whole component; its depth is final
	merged    = none
)

func newBatchTree(j *job) (*batchTree, error) {
	nodes, err := allocate[node](j, j.order)
	if err != nil {
		return nil, err
	}
	arena, err := allocate[uint32](j, j.order+j.batchWords())
	if err != nil {
		return nil, err
	}
	t := &batchTree{job: j, nodes: nodes, arena: arena, live: j.order}
	t.flatten()
	t.resizeBatch()
	return t, nil
}

// reserve takes words from the batch until the job ends.
func (t *batchTree) reserve(words int) (taken []uint32) {
	taken, t.arena = t.arena[:words], t.arena[words:]
	t.resizeBatch()
	return taken
}

// flatten makes every leader a root.
func (t *batchTree) flatten() {
	for v := range t.nodes {
		if n := &t.nodes[v]; n.state != merged {
			n.parent, n.depth = none, 0
		}
	}
}

func (t *batchTree) resizeBatch() {
	words := t.arena[t.live:]
	t.batch = batch{words: words[:min(len(words), flag-1)]}
}

func (t *batchTree) leader(v uint32) uint32 {
	if t.nodes[v].state != merged {
		return v
	}
	return t.findLeader(v)
}

func (t *batchTree) findLeader(v uint32) uint32 {
	leader := t.nodes[v].parent
	for t.nodes[leader].state == merged {
		leader = t.nodes[leader].parent
	}
	for v != leader {
		n := &t.nodes[v]
		v, n.parent = n.parent, leader
	}
	return leader
}

// reduce is a [reduction].
func (t *batchTree) reduce(edges []graph.Edge) []graph.Edge {
	kept := edges[:0]
	for i, e := range edges {
		if i+prefetchDistance < len(edges) {
			prefetch.Line(&t.nodes[edges[i+prefetchDistance].To])
		}
		u, v := t.leader(e.From), t.leader(e.To)
		if u != v && t.nodes[u].state != rejected && t.nodes[v].state != rejected {
			kept = append(kept, graph.Edge{From: u, To: v})
		}
	}
	return kept
}

// scan reads the edges once. It passes them to load, reduced, and never more
// than the batch has room for. When that is full it calls flush.
func (t *batchTree) scan(load func([]graph.Edge), flush func() error) error {
	return t.job.scanAndReduce(t.reduce, func(edges []graph.Edge) error {
		for len(edges) > 0 {
			if t.batch.room() == 0 {
				if err := flush(); err != nil {
					return err
				}
			}
			n := min(len(edges), t.batch.room())
			load(t.reduce(edges[:n]))
			edges = edges[n:]
		}
		return nil
	})
}

// discardBatch empties the batch without searching it.
func (t *batchTree) discardBatch() {
	for v := range t.nodes {
		t.nodes[v].edges = 0
	}
	t.batch.clear()
}

// reject takes the leaders outside b out of the graph.
func (t *batchTree) reject(b bounds) {
	for v := range t.nodes {
		if n := &t.nodes[v]; n.state == unvisited && b.excludes(n.depth) {
			t.rejectNode(n)
		}
	}
}

func (t *batchTree) rejectNode(n *node) {
	n.state, n.edges = rejected, 0
	t.live--
}

package disk

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// DFS is DFS-SCC (Algorithms 1 and 2), the baseline after Sibeyn, Abello and
// Meyer: Kosaraju's two searches, each a forest that is corrected scan by scan
// until no forward cross edge is left. It corrects a whole batch of edges at a
// time, in the same memory as [OnePhaseBatch], and between batches puts larger
// subtrees before their smaller siblings.
func DFS(ctx context.Context, edges graph.Source, opts Options) (Result, error) {
	return run(ctx, edges, opts, func(j *job) ([]uint32, error) {
		f, err := newDFSForest(j)
		if err != nil {
			return nil, err
		}
		if err := f.search(forward); err != nil {
			return nil, err
		}
		f.restart()
		if err := f.search(backward); err != nil {
			return nil, err
		}
		f.pointAtRoots()
		return j.labels(func(v uint32) uint32 { return f.nodes[v].parent }), nil
	})
}

type direction bool

const forward, backward direction = false, true

// A dfsForest is an ordered spanning forest. Its last node is the virtual root. It is a
// depth-first forest when it has no forward cross edge: one to a later subtree.
type dfsForest struct {
	job   *job
	nodes []dfsNode
	root  uint32
	batch batch

	dir      direction
	partial  bool // the edges do not fit in one batch
	mayCross bool // the batch holds an edge to a node later in postorder
	moves    int  // edges that have entered the forest during this scan
	unsorted int  // edges that have entered it since the siblings were last sorted
}

// The siblings are sorted when one vertex in sortDivisor has moved. Sorting after every
// batch makes new cross edges, which costs a nearly acyclic graph up to a fifth more scans.
const sortDivisor = 128

type dfsNode struct {
	parent, firstChild, nextSibling uint32
	post                            uint32 // position in postorder
	edges                           list
}

func newDFSForest(j *job) (*dfsForest, error) {
	nodes, err := allocate[dfsNode](j, j.order+1)
	if err != nil {
		return nil, err
	}
	words, err := allocate[uint32](j, j.batchWords())
	if err != nil {
		return nil, err
	}
	f := &dfsForest{job: j, nodes: nodes, root: uint32(j.order), batch: batch{words: words}}
	for v := range f.root {
		nodes[v].parent, nodes[v].post = f.root, v
	}
	f.linkChildren()
	return f, nil
}

// search corrects the forest until it is a depth-first one. In the backward
// search the roots keep their order and no vertex ever moves to a later tree, as
// Kosaraju requires.
func (f *dfsForest) search(dir direction) error {
	for f.dir = dir; ; {
		f.moves, f.partial = 0, false
		err := f.job.scan(func(edges []graph.Edge) error {
			for _, e := range edges {
				if f.batch.room() == 0 {
					f.partial = true
					if err := f.flush(); err != nil {
						return err
					}
				}
				if dir == backward { // swapping the ends saves writing the transpose
					e.From, e.To = e.To, e.From
				}
				f.load(e)
			}
			return nil
		})
		if err == nil {
			err = f.flush()
		}
		if err != nil || !f.partial || f.moves == 0 {
			return err
		}
	}
}

func (f *dfsForest) load(e graph.Edge) {
	from, to := &f.nodes[e.From], &f.nodes[e.To]
	if to.parent != e.From {
		f.mayCross = f.mayCross || from.post < to.post
		f.batch.add(&from.edges, e.To)
	}
}

// flush corrects the forest by a depth-first search over it and the batch, and empties the batch.
func (f *dfsForest) flush() error {
	defer f.batch.clear()
	if !f.mayCross {
		f.clearLists()
		return nil
	}
	f.mayCross = false
	before := f.moves
	for v := range f.nodes {
		f.nodes[v].parent = none
	}
	for v, post := f.root, uint32(0); v != none; {
		if w := f.nextUnvisited(&f.nodes[v]); w != none {
			f.nodes[w].parent, v = v, w
			continue
		}
		f.nodes[v].post, v = post, f.nodes[v].parent
		post++
		if err := f.job.step(); err != nil {
			return err
		}
	}
	if f.partial && f.moves > before {
		if f.unsorted += f.moves - before; f.unsorted > int(f.root)/sortDivisor {
			f.unsorted = 0
			f.orderBySize()
		}
	}
	f.linkChildren()
	return nil
}

// orderBySize renumbers the postorder so that siblings come by falling size of
// subtree. The batch must be empty.
//
// A forward cross edge moves its target from a later subtree to an earlier one.
// If the later one is the larger, the batch takes apart the deep path that earlier
// batches built, and a random graph can need over a thousand scans. Here the
// large subtrees stay, and take in the small ones.
//
// The search still ends: list the sizes of the subtrees in preorder. Each move
// makes that list lexicographically greater, and sorting never makes it less.
func (f *dfsForest) orderBySize() {
	// A bucket sort. No other memory is free, so it borrows two fields: edges holds the
	// size of a node's subtree, and nodes[k].firstChild heads the list of those of size k.
	order := f.postorder()
	for v := range f.nodes {
		f.nodes[v].edges, f.nodes[v].firstChild = 1, none
	}
	for _, v := range order {
		f.nodes[f.nodes[v].parent].edges += f.nodes[v].edges
	}
	for _, v := range slices.Backward(order) {
		n := &f.nodes[v]
		bucket := &f.nodes[n.edges]
		if f.dir == backward && n.parent == f.root {
			bucket = &f.nodes[f.root] // all roots share one bucket, and so keep their order
		}
		n.nextSibling, bucket.firstChild = bucket.firstChild, v
	}

	// By falling size, a parent is placed before its children. Once it is, its edges field
	// holds the first position in its subtree that no child has taken.
	f.nodes[f.root].edges = 0
	for size := f.root; size > 0; size-- {
		for v := f.nodes[size].firstChild; v != none; v = f.nodes[v].nextSibling {
			n := &f.nodes[v]
			free := &f.nodes[n.parent].edges
			n.edges, *free = *free, *free+n.edges
			n.post = uint32(*free) - 1
		}
	}
	f.clearLists()
}

func (f *dfsForest) clearLists() {
	for v := range f.nodes {
		f.nodes[v].edges = 0
	}
}

// nextUnvisited consumes n's edges up to a vertex without a parent. The old
// children come first, so only a forward cross edge changes the forest.
func (f *dfsForest) nextUnvisited(n *dfsNode) uint32 {
	for n.firstChild != none {
		w := n.firstChild
		n.firstChild = f.nodes[w].nextSibling
		if f.nodes[w].parent == none {
			return w
		}
	}
	for n.edges != 0 {
		w := f.batch.first(n.edges)
		n.edges = f.batch.rest(n.edges)
		if f.nodes[w].parent == none {
			f.moves++
			return w
		}
	}
	return none
}

// postorder lists the vertices, in the words of the empty batch.
func (f *dfsForest) postorder() []uint32 {
	order := f.batch.words[:f.root]
	for v := range f.root {
		order[f.nodes[v].post] = v
	}
	return order
}

// linkChildren derives the lists of children from parents and postorder.
func (f *dfsForest) linkChildren() {
	for v := range f.nodes {
		f.nodes[v].firstChild = none
	}
	order := f.postorder()
	for i := len(order) - 1; i >= 0; i-- {
		n := &f.nodes[order[i]]
		parent := &f.nodes[n.parent]
		n.nextSibling, parent.firstChild = parent.firstChild, order[i]
	}
}

// restart makes every vertex a tree of its own, in decreasing postorder.
func (f *dfsForest) restart() {
	for v := range f.root {
		n := &f.nodes[v]
		n.parent, n.post = f.root, f.root-1-n.post
	}
	f.linkChildren()
}

// pointAtRoots replaces each vertex's parent by the root of its tree.
func (f *dfsForest) pointAtRoots() {
	order := f.postorder()
	for i := len(order) - 1; i >= 0; i-- {
		if n := &f.nodes[order[i]]; n.parent == f.root {
			n.parent = order[i]
		} else {
			n.parent = f.nodes[n.parent].parent
		}
	}
}

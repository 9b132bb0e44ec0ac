package disk

import (
	"context"

	"github.com/lasso-mc/lasso/graph"
)

// DFS is DFS-SCC (Algorithms 1 and 2), the baseline after Sibeyn, Abello and
// Meyer: Kosaraju's two searches, each a forest that is corrected scan by scan
// until no forward cross edge is left. It corrects a whole batch of edges at a
// time, in the same memory as [OnePhaseBatch].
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

// A dfsForest is an ordered spanning forest. Its last node is the virtual root.
type dfsForest struct {
	job   *job
	nodes []dfsNode
	root  uint32
	batch batch

	mayCross bool // the batch holds an edge to a node later in postorder
	changed  bool // an edge has entered the forest during this scan
}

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

// search corrects the forest until it is a depth-first one. No vertex ever
// moves to a later tree, so the roots keep their order, as Kosaraju requires.
func (f *dfsForest) search(way direction) error {
	for f.changed = true; f.changed; {
		f.changed = false
		whole := true
		err := f.job.scan(func(edges []graph.Edge) error {
			for _, e := range edges {
				if f.batch.room() == 0 {
					whole = false
					if err := f.drain(); err != nil {
						return err
					}
				}
				if way == backward {
					e.From, e.To = e.To, e.From
				}
				f.load(e)
			}
			return nil
		})
		if err == nil {
			err = f.drain()
		}
		if err != nil || whole {
			return err
		}
	}
	return nil
}

func (f *dfsForest) load(e graph.Edge) {
	from, to := &f.nodes[e.From], &f.nodes[e.To]
	if to.parent != e.From {
		f.mayCross = f.mayCross || from.post < to.post
		f.batch.add(&from.edges, e.To)
	}
}

// drain corrects the forest by the batch, and empties that.
func (f *dfsForest) drain() error {
	defer f.batch.clear()
	if !f.mayCross {
		for v := range f.nodes {
			f.nodes[v].edges = 0
		}
		return nil
	}
	f.mayCross = false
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
	f.linkChildren()
	return nil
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
			f.changed = true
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

package disk

// A linkCutTree is a BR-Tree that changes an edge at a time. Walking to the
// root for an ancestor test, or over a subtree after a pushdown, would be
// quadratic on a deep graph, so it is one of Sleator and Tarjan's dynamic
// trees: each operation takes amortised logarithmic time.
//
// Contraction leaves the vertices in place. A strongly connected set is a
// connected piece of the tree whose top is its leader, and a depth counts
// only leaders.
type linkCutTree struct {
	nodes []splayNode
	null  uint32 // the last node, which stands for no node
}

// A splayNode belongs to the splay tree of one downward path, shallowest first.
type splayNode struct {
	left, right uint32
	up          uint32 // in the splay tree; from its root, the parent of the path's top
	leaders     uint32 // in this splay subtree
	leader      uint32 // itself, or towards it
}

func newLinkCutTree(j *job) (linkCutTree, error) {
	nodes, err := allocate[splayNode](j, j.order+1)
	if err != nil {
		return linkCutTree{}, err
	}
	null := uint32(j.order)
	for v := range null {
		nodes[v] = splayNode{left: null, right: null, up: null, leaders: 1, leader: v}
	}
	return linkCutTree{nodes: nodes, null: null}, nil
}

// An edgeKind is what an edge between two sets is to the tree.
type edgeKind int

const (
	downEdge     edgeKind = iota // to a greater depth
	backwardEdge                 // to an ancestor
	upEdge                       // any other
)

// classify returns the kind of an edge between two different leaders.
func (t linkCutTree) classify(u, v uint32) edgeKind {
	t.expose(v)
	depth := t.nodes[v].leaders
	switch meeting := t.expose(u); {
	case meeting == v:
		return backwardEdge
	case t.nodes[u].leaders >= depth:
		return upEdge
	default:
		return downEdge
	}
}

func (t linkCutTree) depth(v uint32) uint32 {
	t.expose(v)
	return t.nodes[v].leaders
}

// pushDown moves the leader v, with its subtree, under u.
func (t linkCutTree) pushDown(u, v uint32) {
	t.expose(v)
	n := &t.nodes[v]
	t.nodes[n.left].up, n.left = t.null, t.null
	t.recount(v)
	t.expose(u)
	n.up = u
}

// contract merges the sets on the path from the leader v down to u.
func (t linkCutTree) contract(u, v uint32) {
	t.expose(u)
	t.splay(v)
	for w := v; t.nodes[t.nodes[w].right].leaders > 0; {
		w = t.firstLeader(t.nodes[w].right)
		t.nodes[w].leader = v
		t.splay(w)
	}
}

// firstLeader returns the shallowest leader in a splay subtree that has one.
func (t linkCutTree) firstLeader(v uint32) uint32 {
	for {
		switch n := &t.nodes[v]; {
		case t.nodes[n.left].leaders > 0:
			v = n.left
		case n.leader == v:
			return v
		default:
			v = n.right
		}
	}
}

func (t linkCutTree) leader(v uint32) uint32 {
	for n := &t.nodes[v]; n.leader != v; n = &t.nodes[v] {
		n.leader = t.nodes[n.leader].leader
		v = n.leader
	}
	return v
}

// expose makes v the root of a splay tree that holds just v and its ancestors.
// It returns the vertex at which that path joins the one exposed before it.
func (t linkCutTree) expose(v uint32) uint32 {
	below := t.null
	for w := v; w != t.null; below, w = w, t.nodes[w].up {
		t.splay(w)
		t.nodes[w].right = below
		t.recount(w)
	}
	t.splay(v)
	return below
}

func (t linkCutTree) splay(v uint32) {
	for !t.isSplayRoot(v) {
		if parent := t.nodes[v].up; !t.isSplayRoot(parent) {
			if (t.nodes[parent].left == v) == (t.nodes[t.nodes[parent].up].left == parent) {
				t.rotate(parent)
			} else {
				t.rotate(v)
			}
		}
		t.rotate(v)
	}
}

func (t linkCutTree) isSplayRoot(v uint32) bool {
	up := t.nodes[v].up
	return up == t.null || t.nodes[up].left != v && t.nodes[up].right != v
}

// rotate lifts v over its parent in the splay tree.
func (t linkCutTree) rotate(v uint32) {
	n := &t.nodes[v]
	parent := n.up
	p := &t.nodes[parent]
	if p.up != t.null {
		switch g := &t.nodes[p.up]; parent {
		case g.left:
			g.left = v
		case g.right:
			g.right = v
		}
	}
	n.up, p.up = p.up, v
	if p.left == v {
		t.nodes[n.right].up = parent
		p.left, n.right = n.right, parent
	} else {
		t.nodes[n.left].up = parent
		p.right, n.left = n.left, parent
	}
	t.recount(parent)
	t.recount(v)
}

func (t linkCutTree) recount(v uint32) {
	n := &t.nodes[v]
	n.leaders = t.nodes[n.left].leaders + t.nodes[n.right].leaders
	if n.leader == v {
		n.leaders++
	}
}

package disk

import "github.com/lasso-mc/lasso/internal/prefetch"

// rebuild contracts every cycle among the tree's edges and the batch's, then
// hangs each node under its deepest successor, which does all the batch's
// pushdowns at once. It empties the batch and takes time linear in both sizes.
func (t *batchTree) rebuild() error {
	s := search{batchTree: t, stack: t.arena[:t.live], waiting: t.live}
	for v := range t.nodes {
		if t.nodes[v].state == unvisited {
			if err := s.from(uint32(v)); err != nil {
				return err
			}
		}
	}
	for v := range t.nodes {
		if n := &t.nodes[v]; n.state == finished {
			n.state = unvisited
		}
	}
	t.resizeBatch()
	return nil
}

// A search is Tarjan's algorithm in Pearce's one-word form. A node is open until its
// component is complete. Meanwhile its parent is the deepest of its finished successors
// so far, and its depth is one more than that one's.
type search struct {
	*batchTree

	// A node is on the path, stack[:path], or waits for its component's root
	// in stack[waiting:], never both. On the path it is flagged once it is
	// known not to be a root.
	stack         []uint32
	path, waiting int
	visited       uint32
}

// treeEdgePending is the depth of an open node whose old parent is still to be followed.
const treeEdgePending = none

func (s *search) from(start uint32) error {
	s.open(start)
	for s.path > 0 {
		if next := s.advance(); next != none {
			s.open(next)
			continue
		}
		s.close()
		if err := s.job.step(); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) open(v uint32) {
	n := &s.nodes[v]
	s.visited++
	n.state, n.depth = s.visited, 0
	if n.parent != none {
		n.depth = treeEdgePending
	}
	s.stack[s.path] = v
	s.path++
	for l, i := n.edges, 0; l != 0 && i < prefetchDistance; l, i = s.batch.rest(l), i+1 {
		prefetch.Line(&s.nodes[s.batch.first(l)])
	}
}

// advance follows the edges of the path's last node up to one that leads to an
// unvisited node, which it returns, or else returns none. That edge stays in
// place, to be followed again when the search comes back.
func (s *search) advance() uint32 {
	n := &s.nodes[s.stack[s.path-1]&^flag]
	if n.depth == treeEdgePending {
		w := s.leader(n.parent)
		if s.nodes[w].state == unvisited {
			return w
		}
		n.parent, n.depth = none, 0
		s.follow(n, w)
	}
	for ; n.edges != 0; n.edges = s.batch.rest(n.edges) {
		w := s.leader(s.batch.first(n.edges))
		if s.nodes[w].state == unvisited {
			return w
		}
		s.follow(n, w)
	}
	return none
}

// follow takes account of an edge from n, the path's last node, to w, a visited leader.
func (s *search) follow(n *node, w uint32) {
	switch target := &s.nodes[w]; {
	case target.state >= finished:
		if target.depth >= n.depth {
			n.parent, n.depth = w, target.depth+1
		}
	case target.state < n.state:
		n.state = target.state
		s.stack[s.path-1] |= flag
	}
}

// close takes the last node off the path. If it is a root, its component merges into it.
func (s *search) close() {
	s.path--
	v := s.stack[s.path]
	if v&flag != 0 {
		s.waiting--
		s.stack[s.waiting] = v &^ flag
		return
	}
	root := &s.nodes[v]
	for ; s.waiting < len(s.stack); s.waiting++ {
		member := &s.nodes[s.stack[s.waiting]]
		if member.state < root.state {
			break
		}
		if member.depth > root.depth {
			root.parent, root.depth = member.parent, member.depth
		}
		member.parent, member.state = v, merged
		s.live--
	}
	root.state = finished
}

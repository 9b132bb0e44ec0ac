package incremental

// This file finds the vertices whose components a small batch may have changed.

import "github.com/lasso-mc/lasso/internal/prefetch"

// search fills the sets. A component that is new either has a joining edge, or is part of an old one
// that lost an edge. All of it is then in the pivot's component, or all of it is left over.
func (l *local) search(toggles []Change) {
	if l.certified {
		l.findUnsupported(along, toggles)
		l.findUnsupported(against, toggles)
	}
	for _, c := range toggles {
		switch inside := l.Root(c.From) == l.Root(c.To); {
		case c.Delete && inside && !l.member(c.To):
			l.seed(&l.damaged, c.To)
		case !c.Delete && !inside:
			l.seed(&l.joined[along], c.To)
			if l.certified {
				l.seed(&l.joined[against], c.From)
			}
		}
	}
	// Every vertex of a damaged component is still reached from the head of some deleted edge.
	l.extend(along, &l.damaged, func(v, w uint32) bool { return !l.member(w) && l.root[w] == l.root[v] })
	for d := range l.joined {
		l.extend(d, &l.joined[d], func(_, w uint32) bool { return !l.inCore(w) })
	}
	if l.certified {
		// A path from the core back to it lies before or after one of its joining edges, or is made of members.
		l.reach(along, func(v uint32) bool {
			return l.unsupported[along].has(v) || !l.member(v) && (l.joined[along].has(v) || l.joined[against].has(v))
		}, l.unsupported[along].list, l.joined[along].list, l.joined[against].list)
		l.reach(against, func(v uint32) bool { return l.linked(along, v) && !l.supported(against, v) },
			l.unsupported[against].list, l.reached[along].list)
	}

	for _, set := range []*vertexSet{&l.damaged, &l.unsupported[along], &l.unsupported[against]} {
		for _, v := range set.list {
			if !l.withPivot(v) {
				l.leftover.add(v)
			}
		}
	}
	for _, v := range l.joined[along].list {
		if (!l.certified || l.joined[against].has(v)) && !l.withPivot(v) {
			l.leftover.add(v)
		}
	}
}

func (l *local) member(v uint32) bool { return l.certified && l.certificate.members.Has(v) }

func (l *local) supported(d int, v uint32) bool { return l.member(v) && !l.unsupported[d].has(v) }

func (l *local) inCore(v uint32) bool { return l.supported(along, v) && l.supported(against, v) }

// linked reports whether a search from the pivot in direction d is known to reach v.
func (l *local) linked(d int, v uint32) bool { return l.supported(d, v) || l.reached[d].has(v) }

// withPivot reports whether v is in the pivot's component after the batch.
func (l *local) withPivot(v uint32) bool { return l.linked(along, v) && l.linked(against, v) }

// seed starts a search at v, unless that is in the core. It gives up at once if v's component
// alone would exhaust the budget.
func (l *local) seed(set *vertexSet, v uint32) {
	if l.inCore(v) {
		return
	}
	if set.add(v); l.err == nil && !l.member(v) && 2*int(l.size[l.root[v]]) > l.budget {
		l.err = errNotLocal
	}
}

// findUnsupported is the [repair] of the certificate in one direction.
func (l *local) findUnsupported(d int, toggles []Change) {
	rank := l.certificate.ranking(d).rank
	supports := func(v, w uint32) bool { return l.supported(d, w) && rank[v] < rank[w] }
	l.queued.reset(l.Order())
	for _, c := range toggles {
		e := c.edit()
		if d == against {
			e = e.reversed()
		}
		if c.Delete && l.member(e.from) && supports(e.from, e.to) {
			l.queued.add(e.to)
		}
	}
	for i := 0; i < len(l.queued.list) && l.running(); i++ {
		v := l.fetch(1-d, l.queued.list, i)
		l.queued.bits.Remove(v) // it may lose another support, and be queued again
		if !l.hasSuccessor(1-d, v, func(w uint32) bool { return l.supported(d, w) && rank[w] < rank[v] }) {
			l.unsupported[d].add(v)
			l.expand(d, v, &l.queued, supports)
		}
	}
}

// reach finds the admitted vertices to which a path of such leads from a supported member,
// each after one that can be its support. The lists must hold all admitted vertices.
func (l *local) reach(d int, admit func(v uint32) bool, lists ...[]uint32) {
	supported := func(w uint32) bool { return l.supported(d, w) }
	for _, list := range lists {
		for i := 0; i < len(list) && l.running(); i++ {
			if v := l.fetch(1-d, list, i); admit(v) && !l.reached[d].has(v) && l.hasSuccessor(1-d, v, supported) {
				l.reached[d].add(v)
			}
		}
	}
	l.extend(d, &l.reached[d], func(_, w uint32) bool { return admit(w) })
}

// extend adds to set all that it reaches by the edges that follow accepts, breadth first.
func (l *local) extend(d int, set *vertexSet, follow func(v, w uint32) bool) {
	for i := 0; i < len(set.list) && l.running(); i++ {
		l.expand(d, l.fetch(d, set.list, i), set, follow)
	}
}

func (l *local) expand(d int, v uint32, set *vertexSet, follow func(v, w uint32) bool) {
	l.read++
	for w := range l.overlays[d].successors(v) {
		if l.read++; !set.has(w) && follow(v, w) {
			set.add(w)
		}
	}
}

func (l *local) hasSuccessor(d int, v uint32, wanted func(w uint32) bool) bool {
	l.read++
	for w := range l.overlays[d].successors(v) {
		if l.read++; wanted(w) {
			return true
		}
	}
	return false
}

// fetch returns list[i], and starts loading the rows of the vertices after it.
func (l *local) fetch(d int, list []uint32, i int) uint32 {
	if g := l.overlays[d].base; i+8 < len(list) {
		prefetch.Line(&g.Offsets[list[i+8]])
		if row := g.Successors(list[i+4]); len(row) > 0 {
			prefetch.Line(&row[0])
		}
	}
	return list[i]
}

package offline

import (
	"math"
	"sync/atomic"
)

// trim is the Trim of McLendon et al.: it settles the sources and sinks, and the
// vertices that become such in turn. It returns the rest, with clear marks.
func (s subgraph) trim() subgraph {
	// The forward mark is the remaining in-degree, and the backward mark the out-degree.
	whole := len(s.members) == len(s.vertices)
	s.forAll(func(v uint32, x *vertex) {
		x.marks = [2]uint32{forward: s.degree(backward, v, whole), backward: s.degree(forward, v, whole)}
	})
	// Removing a source can make new sources but no new sinks, so the directions are independent.
	for _, d := range []direction{forward, backward} {
		ends := s.selectMembers(func(_ uint32, x *vertex) bool { return x.marks[d] == 0 })
		s.traverse(ends, func(from, to uint32) bool {
			// Exactly one thread brings a degree to 0, and that one goes on.
			count := &s.vertices[to].marks[d]
			return from != to && atomic.LoadUint32(count) != uncounted && atomic.AddUint32(count, ^uint32(0)) == 0
		}, d)
	}
	s.forAll(func(v uint32, x *vertex) {
		if x.marks[forward] == 0 || x.marks[backward] == 0 {
			s.settle(v, v)
		}
		x.marks = [2]uint32{}
	})
	return s.unsettled()
}

// uncounted stands for a degree too high to count down. Trim leaves such a vertex.
const uncounted = math.MaxUint32

// degree counts v's remaining edges, without self-loops. If whole is set, no edge is removed yet.
func (w *workspace) degree(d direction, v uint32, whole bool) uint32 {
	part, count := w.vertices[v].part.Load(), int64(0)
	for _, to := range w.edges[d].Successors(v) {
		if to != v && (whole || w.vertices[to].part.Load() == part) {
			count++
		}
	}
	return uint32(min(count, uncounted))
}

// trimPairs is Hong's Trim2: it settles each two vertices that are one
// another's only predecessor, or only successor.
func (s subgraph) trimPairs() subgraph {
	s.forAll(func(v uint32, x *vertex) {
		x.marks = [2]uint32{s.onlyNeighbour(forward, v), s.onlyNeighbour(backward, v)}
	})
	s.forAll(func(v uint32, x *vertex) {
		for d, other := range x.marks {
			if other != v && s.vertices[other].marks[d] == v {
				s.settle(v, min(v, other))
			}
		}
	})
	return s.unsettled()
}

// onlyNeighbour returns the one other vertex that v's edges lead to, or else v.
func (w *workspace) onlyNeighbour(d direction, v uint32) uint32 {
	part, only := w.vertices[v].part.Load(), v
	for _, to := range w.edges[d].Successors(v) {
		if to != v && to != only && w.vertices[to].part.Load() == part {
			if only != v {
				return v
			}
			only = to
		}
	}
	return only
}

package decompose

import (
	"context"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

const (
	// maxGirthSteps bounds the edges that a girthSearch follows to prove its cycles
	// shortest, which can take time quadratic in a component's size.
	maxGirthSteps = 20_000_000

	girthBytesPerVertex = 24 // its own arrays, the partition and the list of members

	noVertex = math.MaxUint32
)

// A girthSearch finds a shortest cycle in each of several components. It searches
// breadth first from one member after another, for a cycle shorter than the best so far.
// No other cycle through that member can be shorter, so it then removes the member, and
// all that this leaves without a predecessor.
type girthSearch struct {
	graph     *graph.Graph
	inDegree  []uint32 // edges from the members not yet removed; 0 for all other vertices
	parent    []uint32 // noVertex unless the present search has reached the vertex
	queue     []uint32
	stepsLeft int // edges that may still be followed
}

func newGirthSearch(g *graph.Graph) *girthSearch {
	return &girthSearch{
		graph:     g,
		inDegree:  make([]uint32, g.Order()),
		parent:    slices.Repeat([]uint32{noVertex}, g.Order()),
		stepsLeft: maxGirthSteps,
	}
}

// shortestCycle returns a cycle among the members of a cyclic component, and whether
// none is shorter. If the steps run out first, it is only known that no cycle through
// its first vertex is shorter.
func (s *girthSearch) shortestCycle(ctx context.Context, members []uint32) (cycle []uint32, shortest bool, err error) {
	for _, v := range members {
		if slices.Contains(s.graph.Successors(v), v) {
			return []uint32{v}, true, nil
		}
	}
	s.countInDegrees(members)
	defer func() {
		for _, v := range members {
			s.inDegree[v] = 0
		}
	}()
	best := len(members) + 1
	for _, v := range members {
		if s.inDegree[v] == 0 {
			continue
		}
		if cycle != nil && s.stepsLeft <= 0 {
			return cycle, false, nil
		}
		if err := limit.Context(ctx); err != nil {
			return nil, false, err
		}
		if found := s.cycleThrough(v, best-1); found != nil {
			cycle, best = found, len(found)
		}
		if best == 2 {
			break
		}
		s.remove(v)
	}
	return cycle, true, nil
}

// countInDegrees counts the edges that enter each member from another.
func (s *girthSearch) countInDegrees(members []uint32) {
	for _, v := range members {
		s.inDegree[v] = 1 // marks the members while they are counted
	}
	for _, v := range members {
		for _, w := range s.graph.Successors(v) {
			if s.inDegree[w] != 0 {
				s.inDegree[w]++
			}
		}
	}
	for _, v := range members {
		s.inDegree[v]--
	}
}

// cycleThrough returns a shortest cycle from start, or nil if none has at most maxLength edges.
func (s *girthSearch) cycleThrough(start uint32, maxLength int) []uint32 {
	s.queue = append(s.queue[:0], start)
	defer func() {
		for _, v := range s.queue {
			s.parent[v] = noVertex
		}
	}()
	for head, length := 0, 1; head < len(s.queue) && length <= maxLength; length++ {
		for end := len(s.queue); head < end; head++ {
			v := s.queue[head]
			s.stepsLeft -= len(s.graph.Successors(v))
			for _, w := range s.graph.Successors(v) {
				if w == start {
					return s.pathTo(v, length)
				}
				if length < maxLength && s.inDegree[w] != 0 && s.parent[w] == noVertex {
					s.parent[w], s.queue = v, append(s.queue, w)
				}
			}
		}
	}
	return nil
}

// pathTo returns the path, with the given number of vertices, on which the present search reached v.
func (s *girthSearch) pathTo(v uint32, vertices int) []uint32 {
	path := make([]uint32, vertices)
	for i := vertices - 1; i >= 0; i-- {
		path[i], v = v, s.parent[v]
	}
	return path
}

// remove takes v out of the component, and then each member left without a predecessor.
func (s *girthSearch) remove(v uint32) {
	s.inDegree[v] = 0
	s.queue = append(s.queue[:0], v)
	for head := 0; head < len(s.queue); head++ {
		for _, w := range s.graph.Successors(s.queue[head]) {
			if s.inDegree[w] == 1 {
				s.queue = append(s.queue, w)
			}
			if s.inDegree[w] != 0 {
				s.inDegree[w]--
			}
		}
	}
}

package offline

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A search is Tarjan's algorithm in Pearce's compact form. A vertex is open from
// when it is entered until its component is known. Open vertices are numbered
// from 1 in the order of entry, and keep that index in components.words.
type search struct {
	*job
	components
	vertices vertexRange        // edges that leave it are ignored
	done     bitset.Set         // the vertices whose component is known
	path     *mem.Stack[frame]  // the depth-first path
	waiting  *mem.Stack[uint32] // open vertices that the search has left, waiting for their component's root

	// falling says whether to take roots from the highest down. Starting where most
	// edges lead, the search finds most successors done, stays shallow and reads
	// memory in order.
	falling bool

	// onPause is called whenever pauseAt vertices are open. If it returns true,
	// it has called abandon.
	pauseAt uint32
	onPause func() bool

	// core, if set, is part of one component, and reaches every vertex that is searched.
	// So a vertex with a path into the core belongs to that component. Its vertices are done.
	core bitset.Set
}

type frame struct {
	v    uint32
	low  uint32 // the lowest index that v is known to reach
	next uint32 // edges followed so far, at most exhausted-1; any beyond that are followed again
}

// exhausted in frame.next says that every edge has been followed, so that returning to
// the vertex need not load its edges again.
const exhausted = math.MaxInt32

// A vertexRange is count vertices from first on. Both are multiples of 64.
type vertexRange struct{ first, count uint32 }

func (r vertexRange) has(v uint32) bool { return v-r.first < r.count }

func newSearch(j *job) *search {
	s := &search{job: j, components: newComponents(j), done: j.vertexSet(), pauseAt: math.MaxUint32}
	s.path, s.waiting = stack[frame](j), stack[uint32](j)
	s.vertices.count = uint32(64 * len(s.done))
	if last := len(s.done) - 1; last >= 0 {
		s.done[last] = bitset.Padding(last, j.graph.Order())
	}
	return s
}

// settleAll finds the components of the vertices in among, or of its whole range if that is nil.
func (s *search) settleAll(among bitset.Set) {
	first, words := int(s.vertices.first/64), int(s.vertices.count/64)
	for step := 0; step < words && !s.stopped(); step++ {
		i := first + step
		if s.falling {
			i = first + words - 1 - step
		}
		roots := ^uint64(0)
		if among != nil {
			roots = among[i]
		} else if step%wordGrain == wordGrain-1 {
			s.settled.Add(64 * wordGrain)
		}
		for roots &^= s.done[i]; roots != 0; roots &^= s.done[i] {
			bit := bits.TrailingZeros64(roots)
			if s.falling {
				bit = bits.Len64(roots) - 1
			}
			if root := uint32(i*64 + bit); !s.settleWithoutSearch(root) && !s.descend(root) {
				return
			}
		}
	}
}

// settleWithoutSearch settles v if its successors alone tell its component.
func (s *search) settleWithoutSearch(v uint32) bool {
	successors := s.graph.Successors(v)
	if s.core != nil && s.touchesCore(successors) {
		s.core.Add(v)
	} else {
		for _, w := range successors {
			if s.vertices.has(w) && !s.done.Has(w) {
				return false
			}
		}
	}
	s.done.Add(v)
	return true
}

func (s *search) touchesCore(successors []uint32) bool {
	for _, w := range successors {
		if s.core.Has(w) {
			return true
		}
	}
	return false
}

// descend searches from root until no vertex is open. It returns false if the job stops.
func (s *search) descend(root uint32) bool {
	g, vertices, done, index := s.graph, s.vertices, s.done, s.words
	open := uint32(1)
	index[root] = open
	top := frame{v: root, low: open} // the end of the path, kept off its stack
	successors := g.Successors(root)
	for steps := 1; steps%(1<<16) != 0 || !s.stopped(); steps++ {
		next := int(top.next)
		for ; next < len(successors); next++ {
			if w := successors[next]; vertices.has(w) && !done.Has(w) {
				if index[w] == 0 {
					break
				}
				top.low = min(top.low, index[w])
			}
		}
		if next < len(successors) {
			if top.next = exhausted; next+1 < len(successors) {
				top.next = uint32(min(next+1, exhausted-1))
			}
			if err := s.path.Reserve(1); err != nil {
				return s.check(err)
			}
			s.path.Push(top)
			if open >= s.pauseAt && s.core == nil && s.onPause() {
				return !s.stopped()
			}
			open++
			top = frame{v: successors[next], low: open}
			index[top.v] = open
			successors = g.Successors(top.v)
			if s.core != nil && s.touchesCore(successors) {
				s.joinCore(top.v)
				return true
			}
			if len(successors) > 1 {
				s.prefetchSuccessors(successors)
			}
			continue
		}

		if top.low == index[top.v] {
			s.closeComponent(top.v, open-top.low)
			if open = top.low - 1; open == 0 {
				return true
			}
		} else if err := s.waiting.Reserve(2); err != nil { // one more for closeComponent to push the root
			return s.check(err)
		} else {
			s.waiting.Push(top.v)
		}
		low := top.low
		top = s.pop()
		if top.low, successors = min(top.low, low), nil; top.next != exhausted {
			successors = g.Successors(top.v)
		}
	}
	return false
}

// pop steps back along the path, and starts loading what a later step back will need.
func (s *search) pop() frame {
	const distance = 16
	if s.path.Len > distance {
		prefetch.Line(&s.words[s.path.Data[s.path.Len-distance].v])
	}
	return s.path.Pop()
}

// prefetchSuccessors starts loading what entering the successors will need.
func (s *search) prefetchSuccessors(successors []uint32) {
	for _, w := range successors[:min(len(successors), 8)] {
		if s.vertices.has(w) && !s.done.Has(w) {
			prefetch.Line(&s.words[w])
			prefetch.Line(&s.graph.Offsets[w])
		}
	}
}

// closeComponent settles a component: root, and that many others from the top of the waiting stack.
func (s *search) closeComponent(root, others uint32) {
	if others == 0 {
		s.done.Add(root)
		s.words[root] = 0
		return
	}
	s.waiting.Push(root)
	members := s.waiting.Items()[s.waiting.Len-int(others)-1:]
	s.done.AddAll(members)
	s.join(members)
	s.waiting.Len -= len(members)
}

// joinCore ends a search whose newest vertex has an edge to the core. Every open
// vertex reaches that one, so they all belong to the core, whatever other edges they have.
func (s *search) joinCore(newest uint32) {
	join := func(v uint32) {
		s.core.Add(v)
		s.done.Add(v)
	}
	join(newest)
	for v := range s.openVertices {
		join(v)
	}
	s.path.Len, s.waiting.Len = 0, 0
}

func (s *search) openVertices(yield func(uint32) bool) {
	for _, f := range s.path.Items() {
		if !yield(f.v) {
			return
		}
	}
	slices.Values(s.waiting.Items())(yield)
}

// abandon forgets that any vertex is open.
func (s *search) abandon() {
	for v := range s.openVertices {
		s.words[v] = 0
	}
	s.path.Len, s.waiting.Len = 0, 0
}

// largestPartialComponent returns the largest set of open vertices that is already known
// to be strongly connected. The search must be paused.
func (s *search) largestPartialComponent() []uint32 {
	// Such a set is a range of indexes. One begins at each vertex of the path
	// from which no lower index is known to be reachable.
	var bestStart, bestEnd uint32
	end := uint32(s.path.Len+s.waiting.Len) + 1
	low := end
	for _, f := range slices.Backward(s.path.Items()) {
		if low = min(low, f.low); low == s.words[f.v] {
			if end-low > bestEnd-bestStart {
				bestStart, bestEnd = low, end
			}
			end = low
		}
	}
	members := make([]uint32, 0, bestEnd-bestStart)
	for v := range s.openVertices {
		if index := s.words[v]; bestStart <= index && index < bestEnd {
			members = append(members, v)
		}
	}
	return members
}

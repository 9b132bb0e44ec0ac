package cluster

// This file holds the reachability queries of DCSC and SCCMulti.

import (
	"github.com/lasso-mc/lasso/internal/search/store"
)

// markOf and pivotOf convert between a pivot and its mark, which is never 0.
func markOf(pivot id) uint64 { return uint64(pivot) + 1 }
func pivotOf(mark uint64) id { return id(mark - 1) }

// markWidth is the words of a query's message: endpoint, colour and mark.
const markWidth = 4

// propagateMarks passes the queued marks along the edges that count, until no vertex
// takes another. current tells whether a task is still worth doing.
func (s *solver) propagateMarks(current func(task) bool, receive func(words []uint32)) {
	s.passMessages(markWidth, func() bool {
		tasks := s.dequeue()
		for _, t := range tasks {
			if current == nil || current(t) {
				low, high := splitWords(t.mark)
				s.sendAlongEdges(t.endpoint, t.colour, low, high)
			}
		}
		return len(tasks) > 0
	}, func(_ int, words []uint32) {
		s.prefetchVertices(words, markWidth)
		receive(words)
	})
}

// A markSets holds every pivot's mark on every vertex. A vertex has room for one
// in each direction, which is all that most get; the rest go to a hash table.
type markSets struct {
	*solver
	extra   *store.Session // a set of pairs of endpoint and mark
	stored  store.ID       // the highest ID in extra
	pending []task         // queued in extra, and not yet known to be new
}

// query finds all that each pivot reaches and is reached by. It leaves both marks
// of a vertex equal exactly if it is in a pivot's component.
func (s *solver) query(pivots []uint32) {
	table, err := store.New(s.ctx, store.Config{Words: 3, Budget: s.budget})
	s.must(err)
	defer table.Close()
	m := &markSets{solver: s, extra: table.NewSession()}
	defer m.extra.Leave()
	for _, v := range pivots {
		for direction := range 2 {
			m.offer(task{endpointOf(v, direction), s.vertices[v].colour, markOf(idOf(s.rank, v))})
		}
	}
	s.propagateMarks(nil, func(words []uint32) {
		for ; len(words) > 0; words = words[markWidth:] {
			m.offer(task{endpoint(words[0]), words[1], joinWords(words[2:])})
		}
		m.flush()
	})
	m.intersect()
}

// offer gives a vertex a mark, unless the edge does not count or the vertex has it already.
func (m *markSets) offer(t task) {
	x := &m.vertices[t.index()]
	switch first := &x.marks[t.direction()]; {
	case x.colour != t.colour || *first == t.mark:
	case *first == 0:
		if x.marks == [2]uint64{} {
			m.must(m.touched.Append(t.index()))
		}
		*first = t.mark
		m.accept(t)
	default:
		m.add(t.endpoint, t.mark)
		m.pending = append(m.pending, t)
	}
}

func (m *markSets) add(p endpoint, mark uint64) {
	low, high := splitWords(mark)
	m.extra.Add([]uint32{uint32(p), low, high})
}

// accept passes on a new mark, and counts it in the vertex's key. In each direction,
// the marks at one end of an edge include those at the other, so equal counts mean equal sets.
func (m *markSets) accept(t task) {
	m.vertices[t.index()].key += 1 << (16 * t.direction())
	m.enqueue(t)
}

// flush accepts the pending marks that are new.
func (m *markSets) flush() {
	if len(m.pending) == 0 {
		return
	}
	ids, err := m.extra.Intern()
	m.must(err)
	for i, stored := range ids {
		if stored > m.stored { // A lone session hands out IDs in order.
			m.stored = stored
			m.accept(m.pending[i])
		}
	}
	m.pending = m.pending[:0]
}

// intersect sets both marks of a vertex to the lowest that it has in both directions.
func (m *markSets) intersect() {
	const batch = 256
	common := newStack[task](m.job)
	defer common.Free()
	for first := store.ID(1); first <= m.stored; first += batch {
		m.pending = m.pending[:0]
		for stored := first; stored < first+batch && stored <= m.stored; stored++ {
			key := m.extra.Load(stored)
			t := task{endpoint: endpoint(key[0]) ^ 1, mark: joinWords(key[1:])} // the other direction
			m.add(t.endpoint, t.mark)
			m.pending = append(m.pending, t)
		}
		ids, err := m.extra.Lookup()
		m.must(err)
		for i, t := range m.pending {
			if ids[i] != 0 || m.vertices[t.index()].marks[t.direction()] == t.mark {
				m.must(common.Append(t))
			}
		}
	}
	for _, t := range common.Items() {
		if marks := &m.vertices[t.index()].marks; marks[forward] != marks[backward] || t.mark < marks[forward] {
			*marks = [2]uint64{t.mark, t.mark}
		}
	}
}

package cluster

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/internal/search/store"
)

// markOf and pivotOf convert between a pivot and its mark, which is never 0.
func markOf(pivot id) uint64 { return uint64(pivot) + 1 }
func pivotOf(mark uint64) id { return id(mark - 1) }

// markWidth is the words of a query's message: port, colour and mark.
const markWidth = 4

// spread passes the queued marks along the edges that count, until no vertex
// takes another. current tells whether a task is still worth doing.
func (s *solver) spread(current func(task) bool, receive func(words []uint32)) {
	s.flood(markWidth, func() bool {
		tasks := s.dequeue()
		for _, t := range tasks {
			if current == nil || current(t) {
				low, high := split(t.mark)
				s.tell(t.port, t.colour, low, high)
			}
		}
		return len(tasks) > 0
	}, func(_ int, words []uint32) {
		s.warm(words, markWidth)
		receive(words)
	})
}

// randomPivots returns this rank's share of SCCMulti's pivots: so many of all live
// vertices, each as likely as any other.
func (s *solver) randomPivots(wanted uint64) []uint32 {
	lower, total := s.before(s.live.Len)
	wanted = min(wanted, total)
	offset := s.random.Uint64N(total)
	among := func(vertices uint64) int { // the pivots among the first so many
		high, low := bits.Mul64(vertices, wanted)
		low, carry := bits.Add64(low, offset, 0)
		share, _ := bits.Div64(high+carry, low, total)
		return int(share)
	}
	share := among(lower+uint64(s.live.Len)) - among(lower)
	random := rand.New(rand.NewPCG(s.random.Uint64(), uint64(s.rank)))
	pivots := make([]uint32, 0, share)
	for i := 0; len(pivots) < share; i++ {
		if random.IntN(s.live.Len-i) < share-len(pivots) {
			pivots = append(pivots, s.live.Data[i])
		}
	}
	return pivots
}

// onePivotPerColour returns this rank's share of DCSC's pivots. The vertices of
// one colour are one subproblem, and all subproblems advance together.
func (s *solver) onePivotPerColour() (pivots []uint32) {
	order := s.newPriorities()
	best := map[uint32]uint64{}
	colour, highest := uint32(settled), uint64(0) // spares the map while the colour stays
	for _, v := range s.live.Items() {
		if c := s.vertices[v].colour; c != colour {
			colour, highest = c, best[c]
		}
		if priority := order.of(idOf(s.rank, v)); priority > highest {
			highest, best[colour] = priority, priority
		}
	}
	for colour, priority := range best {
		low, high := split(priority)
		s.send(int(colour)%s.size, colour, low, high)
	}
	clear(best)
	s.exchange(tally{})
	for _, words := range s.in {
		for ; len(words) > 0; words = words[3:] {
			best[words[0]] = max(best[words[0]], join(words[1:]))
		}
	}
	for _, priority := range best {
		pivot := order.vertex(priority)
		s.send(pivot.rank(), pivot.index())
	}
	s.exchange(tally{})
	for _, words := range s.in {
		pivots = append(pivots, words...)
	}
	slices.Sort(pivots) // The maps' order must not make runs differ.
	return pivots
}

// A markSets holds every pivot's mark on every vertex. A vertex has room for one
// in each direction, which is all that most get; the rest go to a hash table.
type markSets struct {
	*solver
	extra   *store.Session // of port and mark
	stored  store.ID
	pending []task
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
			m.offer(task{portOf(v, direction), s.vertices[v].colour, markOf(idOf(s.rank, v))})
		}
	}
	s.spread(nil, func(words []uint32) {
		for ; len(words) > 0; words = words[markWidth:] {
			m.offer(task{port(words[0]), words[1], join(words[2:])})
		}
		m.flush()
	})
	m.intersect()
}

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
		m.add(t.port, t.mark)
		m.pending = append(m.pending, t)
	}
}

func (m *markSets) add(p port, mark uint64) {
	low, high := split(mark)
	m.extra.Add([]uint32{uint32(p), low, high})
}

// accept passes on a new mark. The marks at the ends of an edge are subsets of
// one another, so their numbers tell whether they are equal.
func (m *markSets) accept(t task) {
	m.vertices[t.index()].key += 1 << (16 * t.direction())
	m.enqueue(t)
}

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
			t := task{port: port(key[0]) ^ 1, mark: join(key[1:])}
			m.add(t.port, t.mark)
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

// priorities is a random order of all vertices, which any rank can work out.
type priorities struct{ salt uint64 }

// newPriorities gives no vertex priority 0, since no id has the highest bit.
func (s *solver) newPriorities() priorities { return priorities{s.random.Uint64() | 1<<63} }

func (p priorities) of(v id) uint64            { return scramble(uint64(v) ^ p.salt) }
func (p priorities) vertex(priority uint64) id { return id(unscramble(priority) ^ p.salt) }

// queryByPriority is the query of SCCMulti-PA: every vertex is a pivot, and keeps
// only the highest priority that reaches it and the highest that it reaches.
//
// In place of the paper's priority scheduler, pivots start in waves of falling
// priority and growing size, so that a vertex is seldom marked more than twice.
func (s *solver) queryByPriority(live uint64) {
	const growth = 8
	order := s.newPriorities()
	raise := func(t task) {
		if x := &s.vertices[t.index()]; x.colour == t.colour && x.marks[t.direction()] < t.mark {
			x.marks[t.direction()] = t.mark
			s.enqueue(t)
		}
	}
	current := func(t task) bool { return s.vertices[t.index()].marks[t.direction()] == t.mark }
	for wave, lowest := uint64(1), uint64(1); lowest > 0; wave *= growth {
		lowest = math.MaxUint64 / live * (live - min(wave, live))
		for _, v := range s.live.Items() {
			if priority := order.of(idOf(s.rank, v)); priority >= lowest {
				raise(task{portOf(v, forward), s.vertices[v].colour, priority})
				raise(task{portOf(v, backward), s.vertices[v].colour, priority})
			}
		}
		s.spread(current, func(words []uint32) {
			for ; len(words) > 0; words = words[markWidth:] {
				raise(task{port(words[0]), words[1], join(words[2:])})
			}
		})
	}
	s.must(s.touched.Reserve(s.live.Len))
	for _, v := range s.live.Items() {
		x := &s.vertices[v]
		x.key = uint32(scramble(x.marks[forward]) ^ x.marks[backward])
		x.marks = [2]uint64{markOf(order.vertex(x.marks[forward])), markOf(order.vertex(x.marks[backward]))}
		s.touched.Push(v)
	}
}

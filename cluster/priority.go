package cluster

import "math"

// priorities is a random order of all vertices, which any rank can work out.
type priorities struct{ salt uint64 }

// newPriorities draws a new order. The salt has the highest bit and no id has, so no
// vertex gets priority 0, which stands for no mark.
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
				raise(task{endpointOf(v, forward), s.vertices[v].colour, priority})
				raise(task{endpointOf(v, backward), s.vertices[v].colour, priority})
			}
		}
		s.propagateMarks(current, func(words []uint32) {
			for ; len(words) > 0; words = words[markWidth:] {
				raise(task{endpoint(words[0]), words[1], joinWords(words[2:])})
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

package cluster

// trim is the Trim of McLendon et al.: it settles the sources and sinks, and the
// vertices that become such in turn.
func (s *solver) trim() {
	for _, v := range s.live.Items() {
		s.trimIfEnd(v)
	}
	const width = 2
	s.flood(width, func() bool {
		tasks := s.dequeue()
		for _, t := range tasks {
			s.tell(t.port, t.colour)
		}
		return len(tasks) > 0
	}, func(_ int, words []uint32) {
		for s.warm(words, width); len(words) > 0; words = words[width:] {
			p := port(words[0])
			if x := &s.vertices[p.index()]; x.colour == words[1] {
				x.degree[1-p.direction()]--
				s.trimIfEnd(p.index())
			}
		}
	})
}

func (s *solver) trimIfEnd(v uint32) {
	x := &s.vertices[v]
	if x.colour == settled || x.degree[forward] != 0 && x.degree[backward] != 0 {
		return
	}
	for direction, degree := range x.degree {
		if degree != 0 {
			s.enqueue(task{port: portOf(v, direction), colour: x.colour})
		}
	}
	s.settle(v, idOf(s.rank, v))
}

// A colour is a stamp above a hash.
const (
	hashBits  = 24
	lastStamp = 1<<(32-hashBits) - 1
)

// recolour ends an iteration. It settles the touched vertices whose two marks
// agree, gives the others a colour by their key, and brings all degrees up to date.
//
// Only touched vertices send, so a small query costs little. They count their
// edges afresh, and their untouched neighbours subtract. For that to be exact, a
// new colour must differ from every old one, which its stamp ensures. Two new
// colours may collide: that only keeps an edge that could have been cut.
//
// When the stamps run out or most vertices are touched, all survivors count
// afresh instead, and the settled ones need not send.
func (s *solver) recolour(live uint64) {
	changed := s.touched.Items()
	everyone := s.exchange(tally{uint64(len(changed))})[0] > live/2 || s.stamp == lastStamp
	if s.stamp++; everyone {
		changed, s.stamp = s.live.Items(), 0
	}
	salt := s.random.Uint64()
	for _, v := range changed {
		x := &s.vertices[v]
		old := x.colour
		if mark := x.marks[forward]; mark != 0 && mark == x.marks[backward] {
			s.settle(v, pivotOf(mark))
		} else {
			hash := uint32(scramble(uint64(old)<<32 ^ uint64(x.key) ^ salt))
			*x = vertex{colour: s.stamp<<hashBits | max(hash>>(32-hashBits), 1)}
		}
		x.key = old // until it is sent
	}
	s.recount(changed, everyone)
	s.touched.Len = 0
}

func (s *solver) recount(changed []uint32, everyone bool) {
	const width = 3
	s.flood(width, each(len(changed), func(i uint32) {
		v := changed[i]
		if x := &s.vertices[v]; x.colour != settled || !everyone {
			s.tell(portOf(v, forward), x.colour, x.key)
			s.tell(portOf(v, backward), x.colour, x.key)
			x.key = 0
		}
	}), func(_ int, words []uint32) {
		for s.warm(words, width); len(words) > 0; words = words[width:] {
			p, colour, old := port(words[0]), words[1], words[2]
			switch x := &s.vertices[p.index()]; {
			case x.colour == settled:
			case x.colour == colour:
				x.degree[1-p.direction()]++
			case x.colour == old && !everyone:
				x.degree[1-p.direction()]--
			}
		}
	})
}

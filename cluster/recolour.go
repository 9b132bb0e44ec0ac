package cluster

// A colour has the epoch in which it was given in its high bits, and a hash in the others.
const (
	hashBits = 24
	maxEpoch = 1<<(32-hashBits) - 1
)

// recolour ends an iteration. It settles the touched vertices whose two marks
// agree, gives the others a colour by their key, and brings all degrees up to date.
//
// Only touched vertices send, so a small query costs little. They count their
// edges afresh, and their untouched neighbours subtract. For that to be exact, a
// new colour must differ from every old one, which its epoch ensures. Two new
// colours may collide: that only keeps an edge that could have been cut.
//
// When the epochs run out or most vertices are touched, all survivors count
// afresh instead, and the settled ones need not send.
func (s *solver) recolour(live uint64) {
	changed := s.touched.Items()
	recountAll := s.exchange(counters{uint64(len(changed))})[0] > live/2 || s.epoch == maxEpoch
	if s.epoch++; recountAll {
		changed, s.epoch = s.live.Items(), 0
	}
	salt := s.random.Uint64()
	for _, v := range changed {
		x := &s.vertices[v]
		old := x.colour
		if mark := x.marks[forward]; mark != 0 && mark == x.marks[backward] {
			s.settle(v, pivotOf(mark))
		} else {
			hash := uint32(scramble(uint64(old)<<32 ^ uint64(x.key) ^ salt))
			*x = vertex{colour: s.epoch<<hashBits | max(hash>>(32-hashBits), 1)}
		}
		x.key = old // until recount has sent it
	}
	s.recount(changed, recountAll)
	s.touched.Len = 0
}

// recount sends each changed vertex's new and old colour to its neighbours, which
// adjust their degrees.
func (s *solver) recount(changed []uint32, recountAll bool) {
	const width = 3
	s.passMessages(width, forEachStep(len(changed), func(i uint32) {
		v := changed[i]
		if x := &s.vertices[v]; x.colour != settled || !recountAll {
			s.sendAlongEdges(endpointOf(v, forward), x.colour, x.key)
			s.sendAlongEdges(endpointOf(v, backward), x.colour, x.key)
			x.key = 0
		}
	}), func(_ int, words []uint32) {
		for s.prefetchVertices(words, width); len(words) > 0; words = words[width:] {
			p, colour, old := endpoint(words[0]), words[1], words[2]
			switch x := &s.vertices[p.index()]; {
			case x.colour == settled:
			case x.colour == colour:
				x.degree[1-p.direction()]++
			case x.colour == old && !recountAll:
				x.degree[1-p.direction()]--
			}
		}
	})
}

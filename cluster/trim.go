package cluster

// trim is the Trim of McLendon et al.: it settles the sources and sinks, and the
// vertices that become such in turn.
func (s *solver) trim() {
	for _, v := range s.live.Items() {
		s.trimIfSourceOrSink(v)
	}
	const width = 2
	s.passMessages(width, func() bool {
		tasks := s.dequeue()
		for _, t := range tasks {
			s.sendAlongEdges(t.endpoint, t.colour)
		}
		return len(tasks) > 0
	}, func(_ int, words []uint32) {
		for s.prefetchVertices(words, width); len(words) > 0; words = words[width:] {
			p := endpoint(words[0])
			if x := &s.vertices[p.index()]; x.colour == words[1] {
				x.degree[1-p.direction()]--
				s.trimIfSourceOrSink(p.index())
			}
		}
	})
}

func (s *solver) trimIfSourceOrSink(v uint32) {
	x := &s.vertices[v]
	if x.colour == settled || x.degree[forward] != 0 && x.degree[backward] != 0 {
		return
	}
	for direction, degree := range x.degree {
		if degree != 0 {
			s.enqueue(task{endpoint: endpointOf(v, direction), colour: x.colour})
		}
	}
	s.settle(v, idOf(s.rank, v))
}

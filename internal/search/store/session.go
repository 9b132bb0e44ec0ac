package store

import "github.com/lasso-mc/lasso/explore"

// A Session is one thread's access to a store. States are queued with Add and
// then resolved together, so that their cache misses overlap.
//
// A session is running from NewSession or Enter until Leave. Growth waits for every
// running session to call Intern or Poll, so a thread must call Leave before it blocks.
type Session struct {
	world   *worldLock
	cutters []cutter
	root    *writer
	queue   []uint32 // keys for the root table
	loaded  []uint32 // such keys, by LoadAll
	sources []uint32 // for [cutter.cut]
}

// NewSession returns a running session.
func (s *Store) NewSession() *Session {
	s.world.lock.RLock()
	session := &Session{world: &s.world, root: s.root.newWriter()}
	for _, l := range s.layers {
		session.cutters = append(session.cutters, l.newCutter())
	}
	return session
}

// Leave pauses or ends the session.
func (s *Session) Leave() { s.world.lock.RUnlock() }

// Enter resumes a session after Leave.
func (s *Session) Enter() { s.world.lock.RLock() }

// Poll lets another thread grow the store, if one wants to.
func (s *Session) Poll() error {
	if s.world.stopRequests.Load() != 0 {
		s.Leave()
		s.Enter()
	}
	return s.world.growErr
}

// Load returns a stored state, which is valid until the session's next Load,
// Intern, Poll or Leave and must not be changed. States that resemble it are
// the cheapest to add next.
func (s *Session) Load(id ID) explore.State { return s.join(s.root.key(id)) }

// LoadAll is Load for one state or more, which it returns end to end.
func (s *Session) LoadAll(ids []ID) []uint32 {
	width := s.root.keyWords
	s.loaded = resize(s.loaded, len(ids)*width)
	s.root.loops.gather(rows{rowOf(s.loaded), width}, s.root.keys(), ids)
	return s.join(s.loaded)
}

func (s *Session) join(vectors []uint32) []uint32 {
	for i := len(s.cutters) - 1; i >= 0; i-- {
		vectors = s.cutters[i].join(vectors)
	}
	return vectors
}

// AddSuccessors is Add for states that resemble those of the last LoadAll. The successors of
// state i are numbered from ends[i] up to ends[i+1], and the first of all is numbered ends[0].
func (s *Session) AddSuccessors(states, ends []uint32) {
	if len(s.cutters) == 0 || len(states) == 0 {
		s.Add(states)
		return
	}
	n := int(ends[len(ends)-1] - ends[0])
	sources := s.zeroSources(n + 1)
	for _, end := range ends[1:] {
		sources[end-ends[0]]++
	}
	for i := 1; i < n; i++ {
		sources[i] += sources[i-1]
	}
	s.cutters[0].cut(states[:n*s.cutters[0].words], sources[:n])
}

func (s *Session) zeroSources(n int) []uint32 {
	s.sources = resize(s.sources, n)
	clear(s.sources)
	return s.sources
}

// cutByFirst queues vectors in a layer, and compares them all with its first base.
func (s *Session) cutByFirst(c *cutter, vectors []uint32) {
	if len(vectors) > 0 {
		c.cut(vectors, s.zeroSources(count(vectors, c.words)))
	}
}

// Add queues copies of states, which lie end to end.
func (s *Session) Add(states []uint32) {
	if len(s.cutters) > 0 {
		s.cutByFirst(&s.cutters[0], states)
		return
	}
	// Prefetching a few at a time lets the caller's work hide the wait.
	const keysAtOnce = 8
	if s.queue = append(s.queue, states...); len(s.queue) >= (len(s.root.hashes)+keysAtOnce)*s.root.keyWords {
		s.root.prefetchSlots(s.queue, count(s.queue, s.root.keyWords))
	}
}

// count returns how many vectors of a width lie end to end. Division is faster in 32 bits.
func count(vectors []uint32, width int) int { return int(uint32(len(vectors)) / uint32(width)) }

// Intern stores the queued states that are new, and returns the IDs of all of
// them, in order. New states get rising IDs in that order, whatever their hashes.
// The result is valid until the next Intern or Lookup.
func (s *Session) Intern() ([]ID, error) { return s.resolve(true) }

// Lookup is Intern without storing: a state that is not there gets ID 0.
func (s *Session) Lookup() ([]ID, error) { return s.resolve(false) }

func (s *Session) resolve(insert bool) ([]ID, error) {
	if err := s.Poll(); err != nil {
		return nil, err
	}
	keys := s.queue
	s.queue = s.queue[:0]
	for i := range s.cutters {
		if i > 0 {
			s.cutByFirst(&s.cutters[i], keys)
		}
		var err error
		if keys, err = s.cutters[i].finish(insert); err != nil {
			return nil, err
		}
	}
	s.root.prefetchSlots(keys, count(keys, s.root.keyWords))
	s.root.guessIDs()
	return s.root.finishBatch(insert)
}

// TakeNew appends to ranges the IDs of the states that this session has stored
// since the last call.
func (s *Session) TakeNew(ranges []Range) []Range {
	w := s.root
	ranges = append(ranges, w.filled...)
	if w.newFrom < w.unused.Start {
		ranges = append(ranges, Range{w.newFrom, w.unused.Start})
	}
	w.filled, w.newFrom = w.filled[:0], w.unused.Start
	return ranges
}

// FailedSwaps returns how often another thread took a slot first.
func (s *Session) FailedSwaps() int64 {
	failed := s.root.failedSwaps
	for _, c := range s.cutters {
		for _, p := range c.parts {
			failed += p.writer.failedSwaps
		}
	}
	return failed
}

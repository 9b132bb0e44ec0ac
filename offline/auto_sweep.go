package offline

import (
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// A sweeper takes over a large component from a paused search. It finds all that the
// component reaches, and then, among those, all that reach it back. It does so by sweeps:
// parallel passes over the vertices in the order in which their edges are stored.
type sweeper struct {
	*search
	reached  bitset.Set   // done, or reached from the component
	expanded bitset.Set   // done, or reached with all its successors
	private  []bitset.Set // by thread: what it has reached in forward sweeps
	members  bitset.Set   // known to be in the component
}

const (
	// blockWords is the number of bit set words whose vertices a sweep takes at
	// once, and goes back over while their edges are in the cache.
	blockWords = 32

	// maxSweepThreads bounds the private bit sets. More threads would only wait for memory.
	maxSweepThreads = 32
)

func (s *sweeper) allocate() bool {
	if s.reached == nil {
		s.reached, s.expanded, s.members = s.vertexSet(), s.vertexSet(), s.vertexSet()
		for range min(s.workers, maxSweepThreads, parallel.Chunks(len(s.done), wordGrain)) {
			s.private = append(s.private, s.vertexSet())
		}
	}
	return !s.stopped()
}

// settleComponent settles the component of known, a strongly connected set, and all that it
// reaches. It returns false, with the search untouched, if the search would be faster.
func (s *sweeper) settleComponent(known []uint32) bool {
	if !s.allocate() || !s.reachForward(known) {
		return false
	}
	// The vertices opened before known reach it, so those that it reached belong with it.
	clear(s.members)
	s.members.AddAll(known)
	for v := range s.openVertices {
		if s.words[v] < s.words[known[0]] && s.reached.Has(v) {
			s.members.Add(v)
		}
	}
	s.abandon()
	s.reachBackward(len(known))

	// Sweeps stop when they gain little. The search settles the rest of what was reached.
	for i, word := range s.members {
		s.done[i] |= word
	}
	s.core = s.members
	s.settleAll(s.reached)
	s.core = nil
	if size := s.joinSet(s.job, s.members); size > s.graph.Order()/8 {
		s.trimSinks()
	}
	return true
}

// sweep calls body on blocks of bit set words, from one end to the other. Each thread takes
// long stretches, since a vertex that it marks is most likely to help those just ahead of it.
func (s *sweeper) sweep(falling bool, body func(worker, lo, hi int)) {
	n, workers := len(s.done), len(s.private)
	s.parallelFor(workers, n, min(max(n/(4*workers), wordGrain), 1<<15), func(worker, lo, hi int) {
		for ; lo < hi; lo += blockWords {
			if end := min(lo+blockWords, hi); falling {
				body(worker, n-end, n-lo)
			} else {
				body(worker, lo, end)
			}
		}
	})
}

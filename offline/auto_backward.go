package offline

// This file finds what reaches a component. Without a transpose, a set grows backward by
// asking every candidate whether it has an edge into the set. Such a sweep is several times
// cheaper for each vertex than the search, but has to be repeated until it gains little.

import (
	"math/bits"
	"runtime"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// reachBackward adds to s.members, which has the given size, reached vertices with a path to it.
func (s *sweeper) reachBackward(size int) {
	// A sweep in one order can fail where one in the other succeeds.
	const maxPoorSweeps = 2
	for falling, poor := s.falling, 0; poor < maxPoorSweeps && !s.stopped(); falling = !falling {
		gain, left := s.grow(s.members, falling,
			func(i int) uint64 { return s.reached[i] &^ s.done[i] },
			func(i int, candidates uint64) uint64 { return s.withEdgeTo(s.members, false, i, candidates) })
		if gain == 0 {
			return
		}
		if gain <= size && !s.worthRepeating(gain, left) {
			poor++
		}
		size += gain
		s.counters.add(sweptVertices, gain)
	}
}

// trimSinks settles vertices whose successors are all done, as most are beside a giant component.
func (s *sweeper) trimSinks() {
	for falling := s.falling; !s.stopped(); falling = !falling {
		gain, left := s.grow(s.done, falling,
			func(int) uint64 { return ^uint64(0) },
			func(i int, candidates uint64) uint64 { return candidates &^ s.withEdgeTo(s.done, true, i, candidates) })
		if !s.worthRepeating(gain, left) {
			return
		}
	}
}

// worthRepeating reports whether another sweep like the last would beat the search, which
// takes about four times as long for a vertex and has one thread.
func (s *sweeper) worthRepeating(gain, left int) bool {
	threads := min(len(s.private), runtime.GOMAXPROCS(0))
	return 4*threads*gain > left+len(s.done) && left > len(s.done)
}

// grow sweeps once over the candidates: the vertices of among that are not in set. It adds
// to set those that accept returns, and counts those added and those left.
func (s *sweeper) grow(set bitset.Set, falling bool, among func(i int) uint64, accept func(i int, candidates uint64) uint64) (gain, left int) {
	type counts struct {
		gain, left int
		_          [48]byte // keeps threads off each other's cache lines
	}
	byWorker := make([]counts, len(s.private))
	s.sweep(falling, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			s.prefetchSparse(i, among(i)&^set[i])
		}
		gain, left := 1, 0
		for 8*gain > left { // repeat while the block is in the cache and a pass still gains
			gain, left = 0, 0
			for step := range hi - lo {
				i := lo + step
				if falling {
					i = hi - 1 - step
				}
				candidates := among(i) &^ set[i]
				rest := growWord(set, i, candidates, accept)
				gain += bits.OnesCount64(candidates &^ rest)
				left += bits.OnesCount64(rest)
			}
			byWorker[worker].gain += gain
		}
		byWorker[worker].left += left
	})
	for _, t := range byWorker {
		gain, left = gain+t.gain, left+t.left
	}
	return gain, left
}

// growWord repeats until accept returns no more, because a vertex's neighbours are often in
// the same word. It returns the candidates that are left.
func growWord(set bitset.Set, i int, candidates uint64, accept func(i int, candidates uint64) uint64) uint64 {
	for candidates != 0 {
		found := accept(i, candidates)
		if found == 0 {
			break
		}
		// Invariant: only this thread writes word i, and bits are only added. A thread that
		// reads an older value leaves a candidate for a later sweep, or for the search.
		atomic.StoreUint64(&set[i], set[i]|found)
		candidates &^= found
	}
	return candidates
}

// prefetchSparse starts loading the edges of the candidates in word i, if they
// lie too far apart for the processor to foresee.
func (s *sweeper) prefetchSparse(i int, candidates uint64) {
	if g := s.graph; candidates != 0 && !s.dense(i, candidates) {
		for v := range bitset.Members(i, candidates) {
			if first := g.Offsets[v]; first < uint64(len(g.Targets)) {
				prefetch.Line(&g.Targets[first])
			}
		}
	}
}

// dense reports whether it is cheaper to test all edges of word i's vertices
// than to branch on those of the candidates.
func (s *sweeper) dense(i int, candidates uint64) bool {
	offsets, count := s.graph.Offsets[i*64:], bits.OnesCount64(candidates)
	return count >= 16 && len(offsets) > 64 && offsets[64]-offsets[0] < uint64(count)*maxDenseEdges
}

// maxDenseEdges is how many edges can be tested in the time of one candidate's branches.
const maxDenseEdges = 8

// withEdgeTo returns the candidates in word i that have an edge into set or, if outside is
// true, to a vertex that is not in set.
func (s *sweeper) withEdgeTo(set bitset.Set, outside bool, i int, candidates uint64) (found uint64) {
	g := s.graph
	if !s.dense(i, candidates) {
		for v := range bitset.Members(i, candidates) {
			for _, w := range g.Successors(v) {
				if set.HasAtomic(w) != outside {
					found |= 1 << (v % 64)
					break
				}
			}
		}
		return found
	}
	// Without branches: count the hits along all edges, then compare the counts at the ends of each row.
	var flip uint64
	if outside {
		flip = 1
	}
	offsets := g.Offsets[i*64:][:65]
	var hitsBefore [64 * maxDenseEdges]uint16 // by edge
	hits := uint16(0)
	for e, w := range g.Targets[offsets[0]:offsets[64]] {
		hits += uint16(set.BitAtomic(w) ^ flip)
		hitsBefore[e+1] = hits
	}
	before := uint64(0)
	for _, end := range offsets[1:] {
		after := uint64(hitsBefore[end-offsets[0]])
		found = found>>1 | (before-after)&(1<<63) // the difference is negative if the vertex had a hit
		before = after
	}
	return found & candidates
}

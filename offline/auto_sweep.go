package offline

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/parallel"
)

// A sweeper takes a large component from a paused search. It finds all that the
// component reaches, and then, among those, all that reach it back.
type sweeper struct {
	*search
	falling bool // the order in which successors tend to come first

	reached  bitmap   // done, or reached from the component
	expanded bitmap   // done, or reached with all its successors
	private  []bitmap // by thread: reached, and what the thread has added in this sweep
	members  bitmap   // known to be in the component
}

const (
	// mostSweepers bounds the private bitmaps. So many threads take all that memory delivers.
	mostSweepers = 32

	// A frontier below narrowFrontier is a chain of cache misses, which the search
	// follows as fast and only once.
	narrowFrontier = 8
)

func (s *sweeper) allocate() bool {
	if s.reached == nil {
		s.reached, s.expanded, s.members = s.bitmap(), s.bitmap(), s.bitmap()
		for range min(s.workers, mostSweepers, parallel.Chunks(len(s.done), wordGrain)) {
			s.private = append(s.private, s.bitmap())
		}
	}
	return !s.stopped()
}

// reachForward finds what the seeds reach. It gives up if that starts as a chain.
func (s *sweeper) reachForward(seeds []uint32) bool {
	if !s.allocate() {
		return false
	}
	copy(s.reached, s.done)
	copy(s.expanded, s.done)
	for _, v := range seeds {
		s.reached.add(v)
	}
	// A sweep visits every word of the bitmaps, so it needs a frontier to match.
	wide := max(len(s.reached)/32, 2*narrowFrontier)
	frontier := s.walk(slices.Clone(seeds), wide, 4*len(seeds))
	if len(frontier) > 0 && len(frontier) < narrowFrontier {
		return false
	}
	for falling := !s.falling; len(frontier) > 0 && !s.stopped(); falling = !falling {
		if s.sweepForward(falling) >= wide {
			continue
		}
		frontier = frontier[:0]
		for i, word := range s.reached {
			frontier = slices.AppendSeq(frontier, vertices(i, word&^s.expanded[i]))
		}
		frontier = s.walk(frontier, wide, math.MaxInt)
	}
	return !s.stopped()
}

// walk goes breadth first from the frontier until a later one is empty or wide,
// or narrow after more than patience steps. It returns that frontier.
func (s *sweeper) walk(frontier []uint32, wide, patience int) []uint32 {
	var next []uint32
	for len(frontier) > 0 && !s.stopped() {
		for batch := range slices.Chunk(frontier, floodGrain) {
			prefetchEdges(s.graph, batch)
			for _, v := range batch {
				s.expanded.add(v)
				for _, w := range s.graph.Successors(v) {
					if !s.reached.has(w) {
						s.reached.add(w)
						next = append(next, w)
					}
				}
			}
		}
		patience -= len(frontier)
		frontier, next = next, frontier[:0]
		if len(frontier) >= wide || len(frontier) < narrowFrontier && patience < 0 {
			break
		}
	}
	return frontier
}

// sweep calls body on ranges of bitmap words, from one end to the other.
func (s *sweeper) sweep(falling bool, body func(worker, lo, hi int)) {
	n := len(s.done)
	s.each(len(s.private), n, wordGrain, func(worker, lo, hi int) {
		if falling {
			lo, hi = n-hi, n-lo
		}
		body(worker, lo, hi)
	})
}

// sweepForward expands the frontier, and whatever it adds further along the
// sweep. It returns the size of the new frontier. Threads share nothing that
// they write: each marks its own bitmap, and each range of words goes to one.
func (s *sweeper) sweepForward(falling bool) int {
	s.sweep(falling, func(worker, lo, hi int) {
		mine := s.private[worker]
		for again := true; again; {
			again = false
			for step := range hi - lo {
				i := lo + step
				if falling {
					i = hi - 1 - step
				}
				for {
					frontier := (s.reached[i] | mine[i]) &^ s.expanded[i]
					if frontier == 0 {
						break
					}
					s.expanded[i] |= frontier
					s.markSuccessors(i, frontier, mine)
					again = true
				}
			}
		}
	})
	var frontier atomic.Int64
	s.sweep(false, func(_, lo, hi int) {
		reached, count := s.reached[lo:hi], 0
		for _, theirs := range s.private {
			for i, word := range theirs[lo:hi] {
				reached[i] |= word
			}
		}
		for i, word := range s.expanded[lo:hi] {
			count += bits.OnesCount64(reached[i] &^ word)
		}
		frontier.Add(int64(count))
	})
	return int(frontier.Load())
}

// markSuccessors adds the successors of the vertices in word i to marks. The
// edges of consecutive vertices are consecutive, so it takes a run at a time.
func (s *sweeper) markSuccessors(i int, word uint64, marks bitmap) {
	offsets, targets := s.graph.Offsets[i*64:], s.graph.Targets
	for word != 0 {
		first := bits.TrailingZeros64(word)
		carried := word + word&-word // the carry stops just past the lowest run
		for _, w := range targets[offsets[first]:offsets[bits.TrailingZeros64(carried)]] {
			marks.add(w)
		}
		word &= carried
	}
}

// takeComponent settles all that reachForward found from known, which is strongly connected.
func (s *sweeper) takeComponent(known []uint32) {
	s.abandon()
	clear(s.members)
	for _, v := range known {
		s.members.add(v)
	}
	s.sweepBackward(len(known))
	for i, word := range s.members {
		s.done[i] |= word
	}
	s.core = s.members
	s.settleAll(s.reached, s.falling)
	s.core = nil
	s.joinSet(s.job, s.members)
}

// sweepBackward adds to the members every reached vertex with an edge to one.
// It repeats while that is worth looking at the others again.
func (s *sweeper) sweepBackward(members int) {
	for falling := s.falling; !s.stopped(); falling = !falling {
		var joined, left atomic.Int64
		s.sweep(falling, func(_, lo, hi int) {
			gain, rest := 0, 0
			for step := range hi - lo {
				i := lo + step
				if falling {
					i = hi - 1 - step
				}
				candidates := s.reached[i] &^ s.done[i] &^ s.members[i]
				found := s.withEdgeToMember(i, candidates)
				if found != 0 {
					// Only this thread writes word i. Others may read it late, and lose nothing but time.
					atomic.StoreUint64(&s.members[i], s.members[i]|found)
				}
				gain += bits.OnesCount64(found)
				rest += bits.OnesCount64(candidates &^ found)
			}
			joined.Add(int64(gain))
			left.Add(int64(rest))
		})
		gain := int(joined.Load())
		growing, shrinking := gain > 2*members, 8*len(s.private)*gain > int(left.Load())+len(s.done)
		if !growing && !shrinking {
			return
		}
		members += gain
	}
}

func (s *sweeper) withEdgeToMember(i int, candidates uint64) (found uint64) {
	g, members := s.graph, s.members
	for v := range vertices(i, candidates) {
		for _, w := range g.Successors(v) {
			if members.hasShared(w) {
				found |= 1 << (v % 64)
				break
			}
		}
	}
	return found
}

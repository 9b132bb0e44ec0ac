package offline

// This file finds what a component reaches: breadth first while the frontier is narrow,
// and by sweeps while it is wide.

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A frontier below minFrontier makes a chain of cache misses. The depth-first search
// follows such a chain just as fast, and needs no second pass backward.
const minFrontier = 8

// reachForward fills s.reached from the seeds. It gives up if the frontier starts as a chain.
func (s *sweeper) reachForward(seeds []uint32) bool {
	copy(s.reached, s.done)
	copy(s.expanded, s.done)
	s.reached.AddAll(seeds)
	// A sweep visits every word of the bit sets, so it pays only for a frontier this wide.
	wide := max(len(s.reached)/32, minFrontier)
	width := s.breadthFirst(slices.Clone(seeds), wide, 4*len(seeds))
	if 0 < width && width < minFrontier {
		return false
	}
	for falling := !s.falling; width > 0 && !s.stopped(); falling = !falling {
		if width = s.sweepForward(falling); width < wide {
			width = s.breadthFirst(s.frontier(), wide, math.MaxInt)
		}
	}
	return !s.stopped()
}

func (s *sweeper) frontier() (frontier []uint32) {
	for i, word := range s.reached {
		frontier = slices.AppendSeq(frontier, bitset.Members(i, word&^s.expanded[i]))
	}
	return frontier
}

// breadthFirst expands level after level on one thread. It stops at a frontier that is empty
// or wide, or that is below minFrontier once it has expanded budget vertices. It returns the
// width of that frontier.
func (s *sweeper) breadthFirst(frontier []uint32, wide, budget int) int {
	var next []uint32
	for len(frontier) > 0 && (budget > 0 || len(frontier) >= minFrontier) && !s.stopped() {
		for batch := range slices.Chunk(frontier, queryGrain) {
			prefetchEdges(s.graph, batch)
			for _, v := range batch {
				successors := s.graph.Successors(v)
				if len(next) >= wide || len(successors) >= wide {
					return wide
				}
				s.expanded.Add(v)
				for _, w := range successors {
					if !s.reached.Has(w) {
						s.reached.Add(w)
						next = append(next, w)
					}
				}
			}
		}
		budget -= len(frontier)
		frontier, next = next, frontier[:0]
	}
	return len(frontier)
}

// sweepForward expands the frontier, and whatever that adds further along the
// sweep. It returns the width of the new frontier. Threads share nothing that
// they write: each marks its own bit set, and each block goes to one.
func (s *sweeper) sweepForward(falling bool) int {
	spans := make([][]span, len(s.private))
	s.sweep(falling, func(worker, lo, hi int) {
		marks, targets := s.private[worker], s.graph.Targets
		if spans[worker] == nil {
			spans[worker] = make([]span, 0, 32*blockWords)
		}
		for {
			batch := s.takeFrontier(lo, hi, marks, spans[worker])
			if len(batch) == 0 {
				return
			}
			for _, edges := range batch {
				if edges.first < edges.end {
					prefetch.Line(&targets[edges.first])
				}
			}
			for _, edges := range batch {
				marks.AddAll(targets[edges.first:edges.end])
			}
		}
	})
	return s.mergePrivate()
}

// A span is a range of a graph's edges.
type span struct{ first, end uint64 }

// takeFrontier marks the frontier in words lo up to hi as expanded, and appends
// its edges to spans. Those of consecutive vertices make one span.
func (s *sweeper) takeFrontier(lo, hi int, marks bitset.Set, spans []span) []span {
	for i := lo; i < hi; i++ {
		word := (s.reached[i] | marks[i]) &^ s.expanded[i]
		if word == 0 {
			continue
		}
		s.expanded[i] |= word
		for offsets := s.graph.Offsets[i*64:]; word != 0; {
			carried := word + word&-word // the carry stops just past the lowest run of ones
			spans = append(spans, span{offsets[bits.TrailingZeros64(word)], offsets[bits.TrailingZeros64(carried)]})
			word &= carried
		}
	}
	return spans
}

// mergePrivate adds the threads' marks to s.reached, and returns the width of the frontier.
func (s *sweeper) mergePrivate() (width int) {
	var total atomic.Int64
	s.parallelFor(len(s.private), len(s.reached), 32*wordGrain, func(_, lo, hi int) {
		reached, count := s.reached[lo:hi], 0
		for _, theirs := range s.private {
			for i, word := range theirs[lo:hi] {
				reached[i] |= word
			}
		}
		for i, word := range s.expanded[lo:hi] {
			count += bits.OnesCount64(reached[i] &^ word)
		}
		total.Add(int64(count))
	})
	return int(total.Load())
}

package incremental

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A direction is the graph as a sweep sees it.
type direction struct {
	ahead, behind *graph.Graph

	// falling makes passes visit vertices from the highest down. Graphs are
	// mostly numbered along their edges, so a pass in the sweep's direction
	// follows whole paths at once.
	falling bool
}

// A sweep is a parallel search for all that some vertices reach. It pushes a
// small frontier along its edges. Once the frontier is large, it is cheaper for
// each open vertex to look for one reached vertex behind it.
//
// Invariant between steps: if an edge leads from a reached vertex to an open
// one that it may enter, one such edge starts in the frontier.
type sweep struct {
	*update
	direction
	region  vertexSet // reached or open
	open    vertexSet
	byBlock bool // whether to stay inside blocks
}

// pullRatio is how many open vertices can look behind them in the time that it
// takes to expand one vertex of the frontier.
const pullRatio = 24

// reach returns the vertices of region that its members in seeds reach without
// leaving it or, if byBlock is set, their blocks.
func (u *update) reach(d direction, seeds, region vertexSet, byBlock bool) vertexSet {
	s := sweep{u, d, region, region.clone().subtract(seeds), byBlock}
	open := s.open.count()
	wide := func(frontier int) bool { return frontier*pullRatio > open+len(region) }
	fresh := seeds.clone().intersect(region) // the frontier, while it is wide
	for found := fresh.count(); found > 0 && open > 0 && u.live(); {
		if wide(found) {
			found = s.pull(fresh)
			open -= found
			continue
		}
		frontier, next := slices.AppendSeq(make([]uint32, 0, found), fresh.all()), []uint32(nil)
		for found > 0 && !wide(found) && u.live() {
			frontier, next = s.push(frontier, next[:0]), frontier
			found = len(frontier)
			open -= found
		}
	}
	return region.clone().subtract(s.open)
}

// push expands the frontier and appends the next one to next.
func (s *sweep) push(frontier, next []uint32) []uint32 {
	if len(frontier) <= frontierGrain {
		if len(frontier) < narrowFrontier {
			s.narrowSteps += len(frontier)
		}
		return s.expand(frontier, next)
	}
	s.workers.ranges(len(frontier), frontierGrain, func(worker, lo, hi int) {
		s.found[worker] = s.expand(frontier[lo:hi], s.found[worker])
	})
	for worker, found := range s.found {
		next = append(next, found...)
		s.found[worker] = found[:0]
	}
	return next
}

func (s *sweep) expand(frontier, next []uint32) []uint32 {
	var rows [32][]uint32
	for len(frontier) > 0 {
		// Loads that do not wait for each other miss the cache together.
		n := min(len(rows), len(frontier))
		for i, v := range frontier[:n] {
			rows[i] = s.ahead.Successors(v)
		}
		for _, row := range rows[:n] {
			if len(row) > 0 {
				prefetch.Line(&row[0])
			}
		}
		for i, v := range frontier[:n] {
			for _, w := range rows[i] {
				if s.open.has(w) && (!s.byBlock || s.block[w] == s.block[v]) && s.open.take(w) {
					next = append(next, w)
				}
			}
		}
		frontier = frontier[n:]
	}
	return next
}

// pull reaches the open vertices that have a reached one behind them. It puts
// them in fresh and returns their number.
func (s *sweep) pull(fresh vertexSet) int {
	reached := s.scratch
	for i, word := range s.region {
		reached[i] = word &^ s.open[i]
	}
	// Each word has one writer. A reader that misses a new bit loses nothing,
	// for that vertex is in the next frontier.
	return s.pass(s.direction, func(i int) uint64 {
		var found uint64
		for word := s.open[i]; word != 0; word &= word - 1 {
			v := uint32(64*i + bits.TrailingZeros64(word))
			for _, w := range s.behind.Successors(v) {
				if reached.has(w) && (!s.byBlock || s.block[w] == s.block[v]) {
					found |= word & -word
					break
				}
			}
		}
		if fresh[i] = found; found != 0 {
			s.open[i] &^= found
			atomic.StoreUint64(&reached[i], reached[i]|found)
		}
		return found
	})
}

// pass calls visit in parallel with each word index of a vertex set, roughly in
// the order of d, and counts the bits that it returns.
func (u *update) pass(d direction, visit func(i int) uint64) int {
	var total atomic.Int64
	words := len(u.scratch)
	u.workers.ranges(words, wordGrain, func(_, lo, hi int) {
		count := 0
		for i := lo; i < hi; i++ {
			if d.falling {
				count += bits.OnesCount64(visit(words - 1 - i))
			} else {
				count += bits.OnesCount64(visit(i))
			}
		}
		total.Add(int64(count))
	})
	return int(total.Load())
}

// trim settles as components of their own, and removes from region, vertices
// that no edge of the region enters or none leaves. It stops when that no longer
// pays, so some may remain. The region must not cut a component.
func (u *update) trim(region vertexSet) {
	for left := region.count(); left > 0 && u.live(); {
		trimmed := u.trimPass(u.forward, region) + u.trimPass(u.backward, region)
		if left -= trimmed; trimmed*8 < left+len(region) {
			return
		}
	}
}

// trimPass trims the vertices with nothing behind them. Each word has one
// writer, and a reader that misses a removal only keeps a vertex for longer.
func (u *update) trimPass(d direction, region vertexSet) int {
	return u.pass(d, func(i int) uint64 {
		var trimmed uint64
		for word := region[i]; word != 0; word &= word - 1 {
			v := uint32(64*i + bits.TrailingZeros64(word))
			if !region.hasAny(d.behind.Successors(v)) {
				trimmed |= word & -word
				u.block[v] = v
			}
		}
		if trimmed != 0 {
			u.unsettled[i] &^= trimmed
			atomic.StoreUint64(&region[i], region[i]&^trimmed)
		}
		return trimmed
	})
}

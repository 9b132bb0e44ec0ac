package incremental

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A direction is the graph as a forward or a backward sweep sees it.
type direction struct {
	ahead  *graph.Graph // the edges that the sweep follows
	behind *graph.Graph // their transpose

	// falling makes passes visit vertices from the highest down. Graphs are
	// mostly numbered along their edges, so a pass in the sweep's direction
	// follows whole paths at once.
	falling bool

	ranking *ranking // if set, records the order in which vertices are reached
}

// A sweep is a direction-optimising parallel search for all that some vertices reach. It
// pushes a small frontier along its edges. Once the frontier is large it pulls, which is
// then cheaper: each unreached vertex looks for one reached vertex behind it.
//
// Invariant between steps: if an edge leads from a reached vertex to an unreached one
// that it may enter, one such edge starts in the frontier.
type sweep struct {
	*update
	direction
	region    bitset.Set // the vertices that it may enter
	unreached bitset.Set
	byBlock   bool // whether to stay inside blocks
}

// pullRatio is how many unreached vertices can look behind them in the time that it
// takes to expand one vertex of the frontier.
const pullRatio = 24

// reach returns the vertices of region that the seeds within it reach without leaving it.
// If byBlock is set, paths do not leave their blocks either.
func (u *update) reach(d direction, seeds, region bitset.Set, byBlock bool) bitset.Set {
	s := sweep{u, d, region, region.Clone().Subtract(seeds), byBlock}
	left := s.unreached.Count()
	atFirst := left
	wide := func(frontier int) bool { return frontier*pullRatio > left+len(region) }
	fresh := seeds.Clone().Intersect(region) // the frontier, while it is wide
	for found := fresh.Count(); found > 0 && left > 0 && u.running(); {
		if wide(found) {
			found = s.pull(fresh)
			left -= found
			continue
		}
		frontier, next := slices.AppendSeq(make([]uint32, 0, found), fresh.All()), []uint32(nil)
		for found > 0 && !wide(found) && u.running() {
			frontier, next = s.push(frontier, next[:0]), frontier
			found = len(frontier)
			left -= found
		}
	}
	*u.swept += atFirst - left
	return region.Clone().Subtract(s.unreached)
}

// push expands the frontier and returns the next one in the memory of next, which is empty.
func (s *sweep) push(frontier, next []uint32) []uint32 {
	if len(frontier) < minWideFrontier {
		s.narrowSteps += len(frontier)
		next = s.expand(frontier, next)
	} else {
		next = s.gather(len(frontier), frontierGrain, next, func(lo, hi int, found []uint32) []uint32 {
			return s.expand(frontier[lo:hi], found)
		})
	}
	if s.ranking != nil && len(next) > 0 {
		now := s.ranking.clock.Add(1)
		for _, v := range next {
			s.ranking.rank[v] = now
		}
	}
	return next
}

// gather calls find in parallel on pieces of the range from 0 to n. It returns all,
// extended by the vertices that those calls appended to found.
func (u *update) gather(n, grain int, all []uint32, find func(lo, hi int, found []uint32) []uint32) []uint32 {
	if n <= grain {
		return find(0, n, all)
	}
	parallel.Ranges(u.workers, n, grain, func(worker, lo, hi int) { u.found[worker] = find(lo, hi, u.found[worker]) })
	for worker, found := range u.found {
		all = append(all, found...)
		u.found[worker] = found[:0]
	}
	return all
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
				if s.unreached.HasAtomic(w) && (!s.byBlock || s.block[w] == s.block[v]) && s.unreached.RemoveAtomic(w) {
					next = append(next, w)
				}
			}
		}
		frontier = frontier[n:]
	}
	return next
}

// pull reaches the unreached vertices that have a reached one behind them. It puts
// them in fresh and returns their number.
func (s *sweep) pull(fresh bitset.Set) int {
	reached := s.scratch
	for i, word := range s.region {
		reached[i] = word &^ s.unreached[i]
	}
	// Invariant: each word has one writer. A reader that misses a new bit loses nothing,
	// because that vertex is in the next frontier.
	return s.pass(s.direction, s.unreached, func(i int) uint64 {
		var found uint64
		if s.byBlock {
			found = s.touchingInBlock(i, reached)
		} else {
			found = touching(s.behind, i, s.unreached[i], reached)
		}
		if fresh[i] = found; found != 0 {
			s.unreached[i] &^= found
			if s.ranking != nil {
				s.ranking.stamp(i, found)
			}
			atomic.StoreUint64(&reached[i], reached[i]|found)
		}
		return found
	})
}

// touching returns those of the candidates, which are word i of a vertex set,
// that have an edge of g into set.
func touching(g *graph.Graph, i int, candidates uint64, set bitset.Set) (found uint64) {
	offsets, targets := g.Offsets[64*i:], g.Targets
	if len(targets) == 0 {
		return 0
	}
	// Most candidates are decided by their first or last edge. Testing those without
	// a branch lets the cache misses of all candidates overlap.
	var undecided uint64
	for word := candidates; word != 0; word &= word - 1 {
		k := bits.TrailingZeros64(word) & 63
		lo, hi := offsets[k], offsets[k+1]
		some := (lo - hi) >> 63 // 1 if the vertex has an edge
		found |= (set.BitAtomic(targets[lo&-some]) | set.BitAtomic(targets[(hi-1)&-some])) & some << k
		undecided |= (lo + 2 - hi) >> 63 << k // it has more than two
	}
	for word := undecided &^ found; word != 0; word &= word - 1 {
		k := bits.TrailingZeros64(word) & 63
		if hasAny(set, targets[offsets[k]+1:offsets[k+1]-1]) {
			found |= 1 << k
		}
	}
	return found
}

func hasAny(set bitset.Set, vertices []uint32) bool {
	for _, v := range vertices {
		if set.HasAtomic(v) {
			return true
		}
	}
	return false
}

// touchingInBlock returns the unreached vertices of word i that have a reached one of
// their own block behind them.
func (s *sweep) touchingInBlock(i int, reached bitset.Set) (found uint64) {
	for v := range s.unreached.InWords(i, i+1) {
		for _, w := range s.behind.Successors(v) {
			if reached.HasAtomic(w) && s.block[w] == s.block[v] {
				found |= 1 << (v % 64)
				break
			}
		}
	}
	return found
}

// pass calls visit in parallel with each word index of candidates, roughly in the
// order of d, and counts the bits that it returns. visit may change that word.
func (u *update) pass(d direction, candidates bitset.Set, visit func(i int) uint64) int {
	const group = 16 // words whose rows are fetched together
	var total atomic.Int64
	parallel.Ranges(u.workers, len(candidates), wordGrain, func(_, lo, hi int) {
		var starts [64 * group]uint32
		count := 0
		for ; lo < hi; lo += group {
			first, n, step := lo, min(group, hi-lo), 1
			if d.falling {
				first = len(candidates) - lo - n
			}
			base, rows := d.behind.Offsets[64*first], starts[:0]
			for v := range candidates.InWords(first, first+n) {
				rows = append(rows, uint32(d.behind.Offsets[v]-base))
			}
			prefetch.Words(d.behind.Targets[base:], rows)
			if d.falling {
				first, step = first+n-1, -1
			}
			for k := range n {
				count += bits.OnesCount64(visit(first + k*step))
			}
		}
		total.Add(int64(count))
	})
	return int(total.Load())
}

// trim removes from region the vertices that no edge of the region enters, or none leaves,
// and settles each as a component. It stops when a pass gains little, so some may remain.
// Every component must lie wholly inside or outside the region.
func (u *update) trim(region bitset.Set) {
	for left := region.Count(); left > 0 && u.running(); {
		trimmed := u.trimPass(u.forward, region) + u.trimPass(u.backward, region)
		if left -= trimmed; trimmed*8 < left+len(region) {
			return
		}
	}
}

// trimPass trims the vertices with nothing behind them. Each word has one
// writer, and a reader that misses a removal only keeps a vertex for longer.
func (u *update) trimPass(d direction, region bitset.Set) int {
	return u.pass(d, region, func(i int) uint64 {
		trimmed := region[i] &^ touching(d.behind, i, region[i], region)
		for word := trimmed; word != 0; word &= word - 1 {
			v := uint32(64*i + bits.TrailingZeros64(word))
			u.block[v] = v
		}
		if trimmed != 0 {
			u.unsettled[i] &^= trimmed
			atomic.StoreUint64(&region[i], region[i]&^trimmed)
		}
		return trimmed
	})
}

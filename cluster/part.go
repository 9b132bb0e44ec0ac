package cluster

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// An id names a vertex throughout the job: its rank, and its index there.
type id uint64

// mostVertices on one rank leaves an index a spare bit.
const mostVertices = 1<<31 - 1

func idOf(rank int, v uint32) id { return id(rank)<<32 | id(v) }
func (i id) rank() int           { return int(i >> 32) }
func (i id) index() uint32       { return uint32(i) }

// A layout deals numbered vertices to the ranks in blocks. Long blocks keep
// neighbours together; several for each rank even out dense and sparse regions.
// Each hand of blocks starts at another rank, or graphs whose density follows the
// bits of the vertex numbers would load one rank most.
type layout struct {
	ranks uint64
	shift int // a block has 1<<shift vertices
	hands int // blocks that a rank may have
}

func newLayout(ranks, order int) layout {
	const handsWanted = 16
	l := layout{ranks: uint64(ranks), shift: max(bits.Len(uint(order/(ranks*handsWanted)))-1, 0)}
	l.hands = (order-1)>>l.shift/ranks + 1
	return l
}

// wholeRanks is the layout of states, in which a vertex's number is its id.
func wholeRanks(ranks int) layout { return layout{ranks: uint64(ranks), shift: 32, hands: 1} }

func (l layout) turn(hand uint64) uint64 { return scramble(hand) >> 32 * l.ranks >> 32 }

// locate returns the id of the vertex with the given number.
func (l layout) locate(number uint64) id {
	block := number >> l.shift
	hand, seat := block/l.ranks, block%l.ranks
	rank := seat + l.turn(hand)
	if rank >= l.ranks {
		rank -= l.ranks
	}
	return idOf(int(rank), uint32(hand<<l.shift|number&(1<<l.shift-1)))
}

// number is the inverse of locate.
func (l layout) number(i id) uint64 {
	hand := uint64(i.index()) >> l.shift
	seat := (uint64(i.rank()) + l.ranks - l.turn(hand)) % l.ranks
	return (hand*l.ranks+seat)<<l.shift | uint64(i.index())&(1<<l.shift-1)
}

// blocks yields the ranges of numbers that a rank holds, in the order of its indexes.
func (l layout) blocks(rank, order int) func(yield func(lo, hi int) bool) {
	return func(yield func(lo, hi int) bool) {
		for hand := range l.hands {
			lo := int(l.number(idOf(rank, uint32(hand<<l.shift))))
			if lo >= order || !yield(lo, min(lo+1<<l.shift, order)) {
				return
			}
		}
	}
}

// rows are the edges that leave a rank's vertices, in compressed sparse row form.
type rows struct {
	starts  mem.Stack[uint64] // one for each vertex, and a last one
	targets mem.Stack[id]
}

func newRows(j *job) *rows {
	r := &rows{newStack[uint64](j), newStack[id](j)}
	j.must(r.starts.Append(0))
	return r
}

func (r *rows) order() int       { return r.starts.Len - 1 }
func (r *rows) of(v uint32) []id { return r.targets.Data[r.starts.Data[v]:r.starts.Data[v+1]] }
func (r *rows) bytes() int64     { return 8 * int64(r.starts.Len+r.targets.Len) }

// extend adds vertices without edges, up to the given order.
func (r *rows) extend(j *job, order int) {
	j.must(r.starts.Grow(order + 1))
	for r.order() < order {
		r.starts.Push(uint64(r.targets.Len))
	}
}

func (r *rows) free() {
	r.starts.Free()
	r.targets.Free()
}

// fill builds empty rows from edges that arrive in any order, on the rank of
// their source. It has them sent twice, first to count them, so that they are
// never held in another form. edges floods them, with or without their targets.
func (r *rows) fill(j *job, order int, edges func(withTargets bool, receive func(from int, words []uint32))) {
	r.extend(j, order)
	starts := r.starts.Items()
	edges(false, func(_ int, sources []uint32) {
		for _, v := range sources {
			starts[v]++
		}
	})
	for v := range order {
		starts[v+1] += starts[v]
	}
	j.must(r.targets.Grow(int(starts[order])))
	r.targets.Len = int(starts[order])
	// Each start is now the end of its row, and is counted back down.
	targets, places := r.targets.Items(), []uint64(nil)
	edges(true, func(_ int, words []uint32) {
		places = places[:0]
		for i := 0; i < len(words); i += 3 {
			starts[words[i]]--
			places = append(places, starts[words[i]])
		}
		for i, place := range places {
			targets[place] = id(join(words[3*i+1:]))
		}
	})
}

// reverse fills empty rows with the edges of forward, turned round and without self-loops.
func (r *rows) reverse(j *job, forward *rows) {
	r.fill(j, forward.order(), func(withTargets bool, receive func(int, []uint32)) {
		j.flood(1+2*int(count(withTargets)), each(forward.order(), func(v uint32) {
			self := idOf(j.rank, v)
			for _, target := range forward.of(v) {
				switch {
				case target == self:
				case withTargets:
					j.send(target.rank(), target.index(), v, uint32(j.rank))
				default:
					j.send(target.rank(), target.index())
				}
			}
		}), receive)
	})
}

// degree returns the number of v's edges that are no self-loops.
func (r *rows) degree(j *job, v uint32) uint32 {
	degree := int64(0)
	for _, target := range r.of(v) {
		degree += int64(count(target != idOf(j.rank, v)))
	}
	if degree > math.MaxUint32 {
		j.must(&explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("a vertex has %d edges", degree)})
	}
	return uint32(degree)
}

// warm starts loading the first edges of v.
func (r *rows) warm(v uint32) {
	if first := r.starts.Data[v]; first < uint64(r.targets.Len) {
		prefetch.Line(&r.targets.Data[first])
	}
}

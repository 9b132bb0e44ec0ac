package cluster

// This file decides which rank holds each vertex.

import (
	"fmt"
	"iter"
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
)

// An id names a vertex throughout the job: its rank, and its index there.
type id uint64

// maxVertices is the limit for one rank. It leaves an index a spare bit for an endpoint's direction.
const maxVertices = 1<<31 - 1

func idOf(rank int, v uint32) id { return id(rank)<<32 | id(v) }
func (i id) rank() int           { return int(i >> 32) }
func (i id) index() uint32       { return uint32(i) }

// A layout is a block-cyclic distribution of numbered vertices. A stripe is a run of
// blocks, one for each rank. Long blocks keep neighbours together; several stripes even
// out dense and sparse regions. Each stripe starts at a pseudo-random rank, or graphs
// whose density follows the bits of the vertex numbers would load one rank most.
type layout struct {
	ranks   uint64
	shift   int // a block has 1<<shift vertices
	stripes int // blocks that a rank may have
}

func newLayout(ranks, order int) layout {
	const minStripes = 16
	l := layout{ranks: uint64(ranks), shift: max(bits.Len(uint(order/(ranks*minStripes)))-1, 0)}
	l.stripes = (order-1)>>l.shift/ranks + 1
	return l
}

// stateLayout is the layout of explored states: one block a rank, so that a vertex's number is its id.
func stateLayout(ranks int) layout { return layout{ranks: uint64(ranks), shift: 32, stripes: 1} }

// rotation returns the rank of a stripe's first block.
func (l layout) rotation(stripe uint64) uint64 { return scramble(stripe) >> 32 * l.ranks >> 32 }

// locate returns the id of the vertex with the given number.
func (l layout) locate(number uint64) id {
	block := number >> l.shift
	stripe, position := block/l.ranks, block%l.ranks
	rank := position + l.rotation(stripe)
	if rank >= l.ranks {
		rank -= l.ranks
	}
	return idOf(int(rank), uint32(stripe<<l.shift|number&(1<<l.shift-1)))
}

// number is the inverse of locate.
func (l layout) number(i id) uint64 {
	stripe := uint64(i.index()) >> l.shift
	position := (uint64(i.rank()) + l.ranks - l.rotation(stripe)) % l.ranks
	return (stripe*l.ranks+position)<<l.shift | uint64(i.index())&(1<<l.shift-1)
}

// blocks yields the ranges of numbers that a rank holds, in the order of its indexes.
func (l layout) blocks(rank, order int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for stripe := range l.stripes {
			lo := int(l.number(idOf(rank, uint32(stripe<<l.shift))))
			if lo >= order || !yield(lo, min(lo+1<<l.shift, order)) {
				return
			}
		}
	}
}

// A part is one rank's share of a graph.
type part struct {
	layout
	*rows
}

// newPart returns the layout of a numbered graph, with no rows yet.
func newPart(j *job, order int) (p part, vertices int) {
	p.layout = newLayout(j.size, order)
	for lo, hi := range p.blocks(j.rank, order) {
		vertices += hi - lo
	}
	if vertices > maxVertices {
		j.must(&explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("%d vertices on one rank; use more ranks", vertices)})
	}
	p.rows = newRows(j)
	return p, vertices
}

// addRow adds the next vertex.
func (p part) addRow(j *job, successors []uint32) {
	j.must(p.targets.Reserve(len(successors)))
	for _, number := range successors {
		p.targets.Push(p.locate(uint64(number)))
	}
	j.must(p.starts.Append(uint64(p.targets.Len)))
}

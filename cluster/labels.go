package cluster

// This file numbers the components, and brings every vertex's number to rank 0.

import (
	"fmt"
	"math"

	"github.com/lasso-mc/lasso/explore"
)

// numberComponents fills numbers with each vertex's component, counted from 0 in the order of
// their lowest vertices as on one machine. It makes those vertices the roots.
func (j *job) numberComponents(l layout, roots []id, numbers []uint64) {
	for v := range numbers {
		numbers[v] = l.number(idOf(j.rank, uint32(v)))
	}
	j.reduceToRoots(roots, numbers, func(a, b uint64) uint64 { return min(a, b) })
	j.copyFromRoots(roots, numbers)
	for v, lowest := range numbers {
		roots[v] = l.locate(lowest)
	}
	next := uint64(0)
	for stripe := range l.stripes {
		lo, hi := min(stripe<<l.shift, len(roots)), min((stripe+1)<<l.shift, len(roots))
		rootCount := uint64(0)
		for v := lo; v < hi; v++ {
			numbers[v] = rootCount
			rootCount += oneIf(roots[v] == idOf(j.rank, uint32(v)))
		}
		counts := j.allGather(rootCount)
		for position := range l.ranks {
			rank := l.locate((uint64(stripe)*l.ranks + position) << l.shift).rank()
			for v := lo; rank == j.rank && v < hi; v++ {
				numbers[v] += next
			}
			next += counts[rank]
		}
	}
	if next > math.MaxUint32 {
		j.must(&explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("%d components are too many to label", next)})
	}
	j.copyFromRoots(roots, numbers)
}

// streamToRank0 calls visit on rank 0 with all vertices in the order of their numbers, a
// few at a time. Each is its component followed by what describe gives, if that is set.
func (j *job) streamToRank0(l layout, roots []id, describe func(v uint32) []uint32, visit func(first uint64, words []uint32)) {
	numbers := newArray[uint64](j, len(roots))
	defer numbers.Free()
	j.numberComponents(l, roots, numbers.Data)
	orders := j.allGather(uint64(len(roots)))
	for block := range uint64(l.stripes) * l.ranks {
		start := l.locate(block << l.shift)
		v, end := uint64(start.index()), min(uint64(start.index())+1<<l.shift, orders[start.rank()])
		for v < end {
			next := v
			for ; start.rank() == j.rank && next < end && len(j.out[0]) < roundWords; next++ {
				if j.send(0, uint32(numbers.Data[next])); describe != nil {
					j.send(0, describe(uint32(next))...)
				}
			}
			sent := j.exchange(counters{next - v})[0]
			if j.rank == 0 {
				visit(l.number(idOf(start.rank(), uint32(v))), j.in[start.rank()])
			}
			v += sent
		}
	}
}

// rank0Wants returns rank 0's argument on every rank.
func (j *job) rank0Wants(here bool) bool { return j.allGather(oneIf(here))[0] != 0 }

package cluster

// This file computes over whole components, given the root of each vertex.

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// verticesPerRound is how many vertices reduceToRoots and copyFromRoots handle in one
// round. They send one message for each component among those, so that the root of a
// giant one is not swamped.
const verticesPerRound = 1 << 15

// inRounds calls round on successive ranges of 0 to n-1, equally often on every rank.
func (j *job) inRounds(n int, round func(lo, hi int)) {
	for lo, maxN := 0, int(slices.Max(j.allGather(uint64(n)))); lo < maxN; lo += verticesPerRound {
		round(min(lo, n), min(lo+verticesPerRound, n))
	}
}

// reduceToRoots merges the value of every vertex into that of its root.
func (j *job) reduceToRoots(roots []id, values []uint64, merge func(a, b uint64) uint64) {
	merged := map[id]uint64{}
	j.inRounds(len(roots), func(lo, hi int) {
		clear(merged)
		for v := lo; v < hi; v++ {
			if root := roots[v]; root.rank() != j.rank {
				value := values[v]
				if earlier, ok := merged[root]; ok {
					value = merge(earlier, value)
				}
				merged[root] = value
			} else if int(root.index()) != v {
				values[root.index()] = merge(values[root.index()], values[v])
			}
		}
		for root, value := range merged {
			low, high := splitWords(value)
			j.send(root.rank(), root.index(), low, high)
		}
		j.exchange(counters{})
		for _, words := range j.in {
			for ; len(words) > 0; words = words[3:] {
				values[words[0]] = merge(values[words[0]], joinWords(words[1:]))
			}
		}
	})
}

// copyFromRoots gives every vertex the value of its root.
func (j *job) copyFromRoots(roots []id, values []uint64) {
	places := map[id]int{} // in the request to the root's rank
	j.inRounds(len(roots), func(lo, hi int) {
		clear(places)
		for _, root := range roots[lo:hi] {
			if root.rank() == j.rank {
				continue
			}
			if _, ok := places[root]; !ok {
				places[root] = len(j.out[root.rank()])
				j.send(root.rank(), root.index())
			}
		}
		j.exchange(counters{})
		for from, indexes := range j.in {
			for _, v := range indexes {
				low, high := splitWords(values[v])
				j.send(from, low, high)
			}
		}
		j.exchange(counters{})
		for v := lo; v < hi; v++ {
			if root := roots[v]; root.rank() == j.rank {
				values[v] = values[root.index()]
			} else {
				values[v] = joinWords(j.in[root.rank()][2*places[root]:])
			}
		}
	})
}

// summarise fills in the numbers and sizes of the components.
func (j *job) summarise(edges *rows, roots []id, c *explore.Components) {
	defer timer(&j.stats.Decomposing)()
	sizes := newArray[uint64](j, len(roots))
	defer sizes.Free()
	for v := range sizes.Data {
		sizes.Data[v] = 1
	}
	j.reduceToRoots(roots, sizes.Data, func(a, b uint64) uint64 { return a + b })
	counts, singles, cyclic := map[uint64]uint64{}, uint64(0), uint64(0)
	for v, size := range sizes.Data {
		switch self := idOf(j.rank, uint32(v)); {
		case roots[v] != self:
		case size == 1:
			singles++
			cyclic += oneIf(slices.Contains(edges.of(uint32(v)), self))
		default:
			counts[size]++
			cyclic++
		}
	}
	if singles > 0 {
		counts[1] = singles
	}
	counts = j.sumByKey(counts)
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		c.Sizes = append(c.Sizes, explore.SizeCount{Size: int64(size), Count: int64(counts[size])})
		c.SCCs, c.Largest = c.SCCs+int64(counts[size]), int64(size)
	}
	total := j.exchange(counters{uint64(j.budget.Peak()), cyclic})
	c.Memory, c.Cyclic = int64(total[0]), int64(total[1])
}

// sumByKey adds up the ranks' small tables.
func (j *job) sumByKey(table map[uint64]uint64) map[uint64]uint64 {
	pack := func() (words []uint32) {
		for key, n := range table {
			words = append(words, uint32(key), uint32(key>>32), uint32(n), uint32(n>>32))
		}
		return words
	}
	sum := func(messages ...[]uint32) {
		table = map[uint64]uint64{}
		for entry := range slices.Chunk(slices.Concat(messages...), 4) {
			table[joinWords(entry)] += joinWords(entry[2:])
		}
	}
	j.send(0, pack()...)
	j.exchange(counters{})
	sum(j.in...)
	sum(j.broadcast(0, pack()))
	return table
}

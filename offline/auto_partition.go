package offline

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
)

// components records a partition in the array that will be the result. A component's
// lowest vertex is its leader, and the others are followers. A component of one vertex,
// the commonest kind, needs no write at all.
type components struct {
	followers bitset.Set
	// words holds a follower's leader and a leader's number of followers. The
	// search borrows the words of its open vertices.
	words []uint32
}

// wordGrain is the number of bit set words that one thread takes at a time.
const wordGrain = 256

func newComponents(j *job) components {
	c := components{followers: j.vertexSet(), words: j.resultArray(j.graph.Order())}
	// Fresh pages are slow to get, so get them on all threads, and by a write:
	// a read would map a shared page that a later write must replace.
	const page = 1024
	j.parallelFor(j.workers, len(c.words), 512*page, func(_, lo, hi int) {
		for v := lo; v < hi; v += page {
			c.words[v] = 0
		}
	})
	return c
}

// join records that the members are a component.
func (c components) join(members []uint32) {
	leader := slices.Min(members)
	for _, v := range members {
		c.followers.Add(v)
		c.words[v] = leader
	}
	c.lead(leader, len(members))
}

// joinSet is join for a bit set, which must not be empty. It returns the size.
func (c components) joinSet(j *job, members bitset.Set) int {
	leader := members.Min()
	var size atomic.Int64
	j.parallelFor(j.workers, len(members), wordGrain, func(_, lo, hi int) {
		count := 0
		for i := lo; i < hi; i++ {
			c.followers[i] |= members[i]
			count += bits.OnesCount64(members[i])
			for v := range bitset.Members(i, members[i]) {
				c.words[v] = leader
			}
		}
		size.Add(int64(count))
	})
	c.lead(leader, int(size.Load()))
	return int(size.Load())
}

func (c components) lead(leader uint32, size int) {
	c.followers.Remove(leader)
	c.words[leader] = uint32(size - 1)
}

// partition numbers the components in place, as [graph.NewPartition] would but
// in parallel: a component's number is the count of leaders below its own.
func (c components) partition(j *job) graph.Partition {
	leadersBelow := scratch[uint32](j, len(c.followers)) // by word of the bit set
	if j.stopped() {
		return graph.Partition{}
	}
	followers := 0
	for i, word := range c.followers {
		leadersBelow[i] = uint32(i*64 - followers)
		followers += bits.OnesCount64(word)
	}
	sizes := j.resultArray(len(c.words) - followers)
	j.parallelFor(j.workers, len(c.followers), 32*wordGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			for v := range bitset.Members(i, c.followers[i]) {
				leader := c.words[v]
				below := ^c.followers[leader/64] & (1<<(leader%64) - 1)
				c.words[v] = leadersBelow[leader/64] + uint32(bits.OnesCount64(below))
			}
			number := leadersBelow[i]
			for v := range bitset.Members(i, ^c.followers[i]&^bitset.Padding(i, len(c.words))) {
				sizes[number] = c.words[v] + 1
				c.words[v] = number
				number++
			}
		}
	})
	return graph.Partition{Component: c.words, Sizes: sizes}
}

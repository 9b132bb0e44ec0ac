package offline

import (
	"iter"
	"math/bits"
	"sync/atomic"
)

// A bitmap is a set of vertices. At one bit each, it stays in the cache where
// an array of words would not.
type bitmap []uint64

func (j *job) bitmap() bitmap { return scratch[uint64](j, (j.graph.Order()+63)/64) }

func (b bitmap) has(v uint32) bool { return b[v/64]&(1<<(v%64)) != 0 }
func (b bitmap) add(v uint32)      { b[v/64] |= 1 << (v % 64) }
func (b bitmap) remove(v uint32)   { b[v/64] &^= 1 << (v % 64) }

func (b bitmap) addAll(list []uint32) {
	for _, v := range list {
		b.add(v)
	}
}

// hasShared is has for a bitmap that other threads add to.
func (b bitmap) hasShared(v uint32) bool { return atomic.LoadUint64(&b[v/64])&(1<<(v%64)) != 0 }

// claim adds v and reports whether this call, of all concurrent ones, did so.
func (b bitmap) claim(v uint32) bool {
	bit := uint64(1) << (v % 64)
	return !b.hasShared(v) && atomic.OrUint64(&b[v/64], bit)&bit == 0
}

// vertices yields, rising, the vertices that word holds if it is word i of a bitmap.
func vertices(i int, word uint64) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for word != 0 && yield(uint32(i*64+bits.TrailingZeros64(word))) {
			word &= word - 1
		}
	}
}

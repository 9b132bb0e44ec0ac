package incremental

import (
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"
)

// A vertexSet has one bit per vertex, so that even a large graph's stays in
// cache. Only bit, has, take and share may run beside a write by another goroutine.
type vertexSet []uint64

func newVertexSet(order int) vertexSet { return make(vertexSet, (order+63)/64) }

// only returns the set of v alone, with room for the vertices below order.
func only(v uint32, order int) vertexSet {
	s := newVertexSet(order)
	s.add(v)
	return s
}

// allVertices returns the set of the vertices below order.
func allVertices(order int) vertexSet {
	s := newVertexSet(order)
	for i := range s {
		s[i] = ^uint64(0) >> max(0, 64*(i+1)-order)
	}
	return s
}

func (s vertexSet) bit(v uint32) uint64 { return atomic.LoadUint64(&s[v/64]) >> (v % 64) & 1 }
func (s vertexSet) has(v uint32) bool   { return s.bit(v) != 0 }
func (s vertexSet) add(v uint32)        { s[v/64] |= 1 << (v % 64) }
func (s vertexSet) clone() vertexSet    { return slices.Clone(s) }

// take removes v. Of the goroutines that try at once, exactly one is told true.
func (s vertexSet) take(v uint32) bool {
	bit := uint64(1) << (v % 64)
	return atomic.AndUint64(&s[v/64], ^bit)&bit != 0
}

// hasAny reports whether one of the vertices is in s.
func (s vertexSet) hasAny(vertices []uint32) bool {
	for _, v := range vertices {
		if s.has(v) {
			return true
		}
	}
	return false
}

// subtract removes the members of other from s and returns s.
func (s vertexSet) subtract(other vertexSet) vertexSet {
	for i, word := range other {
		s[i] &^= word
	}
	return s
}

// intersect keeps only the members of other in s and returns s.
func (s vertexSet) intersect(other vertexSet) vertexSet {
	for i, word := range other {
		s[i] &= word
	}
	return s
}

func (s vertexSet) count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all yields the members in rising order.
func (s vertexSet) all() iter.Seq[uint32] { return s.inWords(0, len(s)) }

// inWords yields the members in s[lo:hi] in rising order.
func (s vertexSet) inWords(lo, hi int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := lo; i < hi; i++ {
			for word := s[i]; word != 0; word &= word - 1 {
				if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// lowest returns the first member of s, which must not be empty.
func (s vertexSet) lowest() uint32 {
	i := slices.IndexFunc(s, func(word uint64) bool { return word != 0 })
	return uint32(64*i + bits.TrailingZeros64(s[i]))
}

// share adds v, beside other goroutines that do the same.
func (s vertexSet) share(v uint32) {
	if !s.has(v) {
		atomic.OrUint64(&s[v/64], 1<<(v%64))
	}
}

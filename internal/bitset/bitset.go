// Package bitset has sets of vertices at one bit each. Even a large graph's set
// stays in the cache, where an array of words would not.
//
// Only the methods whose names end in Atomic may run while another goroutine
// changes the same word. Loops that handle 64 vertices at once index a [Set] directly.
package bitset

import (
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"
)

// A Set has bit v%64 of word v/64 set for each member v.
type Set []uint64

// Words returns the length of a set with room for the numbers below n.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Singleton returns the set of v alone, with room for the numbers below n.
func Singleton(v uint32, n int) Set {
	s := New(n)
	s.Add(v)
	return s
}

// Full returns the set of all numbers below n.
func Full(n int) Set {
	s := New(n)
	for i := range s {
		s[i] = ^Padding(i, n)
	}
	return s
}

// Padding returns the bits of word i that stand for numbers from n on.
func Padding(i, n int) uint64 { return ^uint64(0) << min(n-i*64, 64) }

// Has reports whether v is a member.
func (s Set) Has(v uint32) bool { return s[v/64]&(1<<(v%64)) != 0 }

// Add makes v a member.
func (s Set) Add(v uint32) { s[v/64] |= 1 << (v % 64) }

// AddAll makes every number in list a member.
func (s Set) AddAll(list []uint32) {
	for _, v := range list {
		s.Add(v)
	}
}

// Remove takes v out of the set.
func (s Set) Remove(v uint32) { s[v/64] &^= 1 << (v % 64) }

// BitAtomic returns 1 if v is a member and 0 if not, for loops that avoid branches.
func (s Set) BitAtomic(v uint32) uint64 { return atomic.LoadUint64(&s[v/64]) >> (v % 64) & 1 }

// HasAtomic reports whether v is a member.
func (s Set) HasAtomic(v uint32) bool { return atomic.LoadUint64(&s[v/64])&(1<<(v%64)) != 0 }

// AddAtomic makes v a member and reports whether it was new. Of the goroutines that
// try at once, exactly one gets true. It reads first, which leaves the cache line
// shared if v is there already.
func (s Set) AddAtomic(v uint32) bool {
	bit := uint64(1) << (v % 64)
	return !s.HasAtomic(v) && atomic.OrUint64(&s[v/64], bit)&bit == 0
}

// RemoveAtomic takes v out and reports whether it was a member. Of the goroutines
// that try at once, exactly one gets true.
func (s Set) RemoveAtomic(v uint32) bool {
	bit := uint64(1) << (v % 64)
	return atomic.AndUint64(&s[v/64], ^bit)&bit != 0
}

// Clone returns a copy of s.
func (s Set) Clone() Set { return slices.Clone(s) }

// Unite adds the members of other to s, and returns s.
func (s Set) Unite(other Set) Set {
	for i, word := range other {
		s[i] |= word
	}
	return s
}

// Subtract removes the members of other from s, and returns s.
func (s Set) Subtract(other Set) Set {
	for i, word := range other {
		s[i] &^= word
	}
	return s
}

// Intersect keeps in s only the members of other, which is as long, and returns s.
func (s Set) Intersect(other Set) Set {
	for i, word := range other {
		s[i] &= word
	}
	return s
}

// Count returns the number of members.
func (s Set) Count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Min returns the lowest member. It panics if s is empty.
func (s Set) Min() uint32 {
	i := slices.IndexFunc(s, func(word uint64) bool { return word != 0 })
	return uint32(64*i + bits.TrailingZeros64(s[i]))
}

// All yields the members in rising order.
func (s Set) All() iter.Seq[uint32] { return s.InWords(0, len(s)) }

// InWords yields the members in the words from lo up to hi, in rising order.
func (s Set) InWords(lo, hi int) iter.Seq[uint32] {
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

// Members yields, in rising order, the numbers that word holds as word i of a set.
func Members(i int, word uint64) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for word != 0 && yield(uint32(i*64+bits.TrailingZeros64(word))) {
			word &= word - 1
		}
	}
}

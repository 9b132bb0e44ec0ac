// Package bitset has sets of vertices at one bit each. Even a large graph's set
// stays in the cache, where an array of words would not.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set has bit v%64 of word v/64 set for each member v.
type Set []uint64

// Words returns the length of a set with room for the numbers below n.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether v is a member.
func (s Set) Has(v uint32) bool { return s[v/64]&(1<<(v%64)) != 0 }

// Add makes v a member.
func (s Set) Add(v uint32) { s[v/64] |= 1 << (v % 64) }

// All yields the members in rising order.
func (s Set) All() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

package incremental

import "github.com/lasso-mc/lasso/internal/bitset"

// A vertexSet is a bit set that also lists its members, so that it can be read and emptied
// in time for those alone.
type vertexSet struct {
	bits bitset.Set
	list []uint32 // in the order of adding
}

func (s *vertexSet) has(v uint32) bool { return s.bits.Has(v) }

func (s *vertexSet) add(v uint32) {
	if !s.bits.Has(v) {
		s.bits.Add(v)
		s.list = append(s.list, v)
	}
}

// reset empties s and makes room for order vertices.
func (s *vertexSet) reset(order int) {
	for _, v := range s.list {
		s.bits.Remove(v)
	}
	s.bits, s.list = resizeSet(s.bits, order), s.list[:0]
}

// resizeSet returns s with room for order vertices. It must have no member beyond them.
func resizeSet(s bitset.Set, order int) bitset.Set {
	known := len(s)
	s = resize(s, bitset.Words(order))
	clear(s[min(known, len(s)):])
	return s
}

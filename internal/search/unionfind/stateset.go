package unionfind

import (
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/bitset"
)

const pageStates = 1 << 18

// A stateSet is a concurrent set of IDs, at one bit each in the pages that it uses.
type stateSet [1 << 31 / pageStates]atomic.Pointer[[pageStates / 64]uint64]

// add reports whether v is new.
func (s *stateSet) add(v ID) bool {
	page := &s[v/pageStates]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new([pageStates / 64]uint64)) // A page is never replaced, so no bit is lost.
	}
	return bitset.Set(page.Load()[:]).AddAtomic(v % pageStates)
}

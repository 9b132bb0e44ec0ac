package unionfind

import (
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// countSizes adds the sets of two or more states to sizes and returns their number.
// It also counts the singletons that have a self-loop. It runs after the search, since
// keeping sizes up to date would make all threads write to a giant set's root.
func (s *Search) countSizes(sizes *space.Sizes) (sets int64) {
	pieces := store.Pieces(s.space.Ranges(), 1<<16)
	threads := s.space.Counts().Workers
	parallel.Each(threads, len(pieces), func(i int) { s.newForest().countMembers(pieces[i]) })
	var mutex sync.Mutex
	parallel.Each(threads, len(pieces), func(i int) {
		var found []uint32
		f, r, selfLoops := s.newForest(), pieces[i], int64(0)
		for v := r.Start; v < r.End; v++ {
			switch head, members := *f.head(v), *f.next(v); {
			case isLink(head):
			case int32(members) > 0:
				found = append(found, members)
			case head&selfLoopBit != 0:
				selfLoops++
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for _, members := range found {
			sizes.Add(int64(members)+1, 1)
		}
		sets += int64(len(found))
		sizes.SelfLoops += selfLoops
	})
	return sets
}

// countMembers counts each state of r that is not a root in the next word of its root.
// The lists are not needed after the search. That word starts as 0 or with doneBit,
// which makes it negative; both count as no members.
func (f *Forest) countMembers(r store.Range) {
	var root ID
	var run uint32 // consecutive IDs mostly share a root, and are added together
	flush := func() {
		for count := f.next(root); run > 0; {
			old := atomic.LoadUint32(count)
			if atomic.CompareAndSwapUint32(count, old, uint32(max(int32(old), 0))+run) {
				run = 0
			}
		}
	}
	for v := r.Start; v < r.End; v++ {
		head := atomic.LoadUint32(f.head(v))
		if !isLink(head) {
			continue
		}
		if parent := parentIn(head); parent != root {
			if parent = f.Find(parent).Root; parent != root {
				flush()
				root = parent
			}
		}
		run++
	}
	flush()
}

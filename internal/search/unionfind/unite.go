package unionfind

import "github.com/lasso-mc/lasso/internal/search/atomic32"

// Unite joins the sets of a and b, which must be in one component, and their lists.
//
// The lower root stays: it is the older state, so a giant set keeps its root, and
// only the other is locked. Parents are lower than their children, so concurrent
// calls never close a cycle of sets. Each locks the list of its higher set first,
// so they never wait for each other in a cycle either.
func (f *Forest) Unite(a, b ID) {
	for {
		child, root := f.Find(a), f.Find(b)
		if child == root {
			return
		}
		if child < root {
			a, b, child, root = b, a, root, child
		}
		// Locking succeeds only on a live root. While it is held, no member of its
		// set is lower, so root is in another set.
		if f.swap(f.parent(child), liveRoot, lockedRoot) {
			f.join(a, b, child, root)
			return
		}
		atomic32.LoadUnlocked(f.parent(child), lockedRoot)
	}
}

// join hangs the locked child, the root of a, under root, an ancestor of b.
//
// Neither list can be empty: a set with no busy state is a whole component, and
// these two are parts of one. So there is no early return to forget a lock on.
func (f *Forest) join(a, b, child, root ID) {
	a, afterA := f.lockList(a)
	b, afterB := f.lockList(b)
	// The parent comes before the lists: whoever reaches a state through a list
	// must find it in the list's set. It also comes before the workers: whoever
	// finds its bit on the root must find a state of its stack in that set.
	atomic32.StoreRelease(f.parent(child), root)
	atomic32.StoreRelease(f.next(a), afterB)
	atomic32.StoreRelease(f.next(b), afterA)
	f.carry(child, root)
}

// Link is Unite for a forest whose lists are not used. It takes no lock. The
// sets may also be the same, and dead.
func (f *Forest) Link(a, b ID) {
	for {
		a, b = f.Find(a), f.Find(b)
		if a == b {
			return
		}
		if a < b {
			a, b = b, a
		}
		if f.swap(f.parent(a), liveRoot, b) {
			f.carry(a, b)
			return
		}
	}
}

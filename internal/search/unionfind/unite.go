package unionfind

import "github.com/lasso-mc/lasso/internal/search/atomic32"

// Unite joins the sets of a and b, which must be in one component, and their lists.
//
// Unlike in the paper, the root with the lower ID stays, and only the other is locked.
// It is the older state, so a giant set keeps its root, which all threads read and none
// writes. Parents are lower than their children, so concurrent calls never make a cycle
// of parents. Each locks the list of its higher set first, so they cannot deadlock.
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
		if f.compareAndSwap(f.parent(child), liveRoot, lockedRoot) {
			f.join(a, b, child, root)
			return
		}
		atomic32.LoadUnlocked(f.parent(child), lockedRoot)
	}
}

// join hangs the locked child, the root of a, under root, an ancestor of b.
//
// Neither list can be empty: a set with no busy state is a whole component, and
// these two are parts of one. So the paper's early return, which leaves the root
// locked, is not needed.
func (f *Forest) join(a, b, child, root ID) {
	a, afterA := f.lockList(a)
	b, afterB := f.lockList(b)
	// The parent is written before the lists: whoever reaches a state through a list
	// must find it in the list's set. It is also written before the bits: a worker that
	// finds its bit on the root must find a state of its stack in that set. Both orders
	// are among writes, so release stores suffice. Reading child's bits before these
	// stores are visible loses none, since addBits waits while child is locked.
	atomic32.StoreRelease(f.parent(child), root)
	atomic32.StoreRelease(f.next(a), afterB)
	atomic32.StoreRelease(f.next(b), afterA)
	f.mergeBits(child, root)
}

// Link is Unite for a forest whose lists are not used. It takes no lock: the swap
// succeeds only on a live root, and always points to a lower ID. The sets may also be
// the same, and dead.
func (f *Forest) Link(a, b ID) {
	for {
		a, b = f.Find(a), f.Find(b)
		if a == b {
			return
		}
		if a < b {
			a, b = b, a
		}
		if f.compareAndSwap(f.parent(a), liveRoot, b) {
			f.mergeBits(a, b)
			return
		}
	}
}

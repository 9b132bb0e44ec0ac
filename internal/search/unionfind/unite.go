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
		child, parent := f.Find(a), f.Find(b)
		if child.Root == parent.Root {
			return
		}
		if child.Root < parent.Root {
			a, b, child, parent = b, a, parent, child
		}
		// Locking succeeds only on a live root. While it is held, no member of its
		// set is lower, so the parent is in another set.
		switch head := f.head(child.Root); {
		case child.head&lockedBit != 0:
			atomic32.LoadUnlocked(head, child.head)
		case !child.Dead() && f.compareAndSwap(head, child.head, child.head|lockedBit):
			f.join(a, b, child, parent)
			return
		}
	}
}

// join hangs the locked child, the set of a, under the root of parent, an ancestor of b.
//
// Neither list can be empty: a set with no busy state is a whole component, and
// these two are parts of one. So the paper's early return, which leaves the root
// locked, is not needed.
func (f *Forest) join(a, b ID, child, parent Set) {
	a, afterA := f.lockList(a)
	b, afterB := f.lockList(b)
	// The parent is written before the lists: whoever reaches a state through a list
	// must find it in the list's set. It is also written before the bits: a worker that
	// finds its bit on the root must find a state of its stack in that set. Both orders
	// are among writes, so release stores suffice. Reading child's extra words before these
	// stores are visible loses no bit, since addBits waits while child is locked.
	nodes := f.nodes.Unchecked()
	atomic32.StoreRelease(nodes.At(child.Root, headWord), linkBit|parent.Root)
	atomic32.StoreRelease(nodes.At(a, nextWord), afterB)
	atomic32.StoreRelease(nodes.At(b, nextWord), afterA)
	if f.addsBits(child, parent) {
		f.mergeBits(child, parent.Root)
	}
}

// addsBits reports whether child may have a bit that parent lacked. A set never loses one.
func (f *Forest) addsBits(child, parent Set) bool {
	return child.head&^parent.head&headMask != 0 || f.nodeWords > extraWord
}

// Link is Unite for a forest whose lists are not used. It takes no lock: the swap
// succeeds only on a live root, and always points to a lower ID. The sets may also be
// the same, and dead. It returns a root that the union has had.
func (f *Forest) Link(a, b ID) ID {
	for {
		child, parent := f.Find(a), f.Find(b)
		if child.Root == parent.Root {
			return parent.Root
		}
		if child.Root < parent.Root {
			child, parent = parent, child
		}
		if !child.Dead() && f.compareAndSwap(f.head(child.Root), child.head, linkBit|parent.Root) {
			if f.addsBits(child, parent) {
				f.mergeBits(child, parent.Root)
			}
			return parent.Root
		}
	}
}

// Package unionfind is the concurrent, iterable union-find of Bloemen, Laarman
// and van de Pol (PPoPP 2016, Algorithms 4 and 5), with acceptance marks. Packages
// ufscc and renault keep their partial components in it. Start reading at node.go, and then at
// [Forest.Unite]; [Search] runs the threads and reports their result.
//
// A set is live until it is known to be a whole component, and dead from then on.
package unionfind

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// A Forest is one thread's view of the shared nodes.
type Forest struct {
	// Accepting is a state of a set to which this thread added the last missing mark, or 0.
	// A search for a terminal component accepts any set that is finished.
	Accepting ID

	Finished    int64 // sets that this thread declared dead
	Revisited   int64 // states that this thread was the second to visit
	FailedSwaps int64

	firstDead   *atomic.Uint32 // shared by all threads; nil unless the search is for a terminal component
	revisited   *stateSet      // likewise; nil if they are not counted
	sawSelfLoop bool
	nodes       *store.Records
	nodeWords   int
	acceptance  explore.Marks
	found       []Set // by FindAll
}

// New returns a view of nodes that have [NodeWords] words.
func New(nodes *store.Records, acceptance explore.Marks, workers int) *Forest {
	return &Forest{nodes: nodes, nodeWords: NodeWords(acceptance, workers), acceptance: acceptance}
}

// WorkerBit returns the bit of a worker, numbered from 0.
func (f *Forest) WorkerBit(index int) Bit { return bitAt(bits.Len64(uint64(f.acceptance)) + index) }

func (f *Forest) head(v ID) *uint32 { return f.nodes.Unchecked().At(v, headWord) }

func (f *Forest) compareAndSwap(p *uint32, old, next uint32) bool {
	if atomic32.CompareAndSwap(p, old, next) {
		return true
	}
	f.FailedSwaps++
	return false
}

// Find returns v's set as it was at some time during the call.
func (f *Forest) Find(v ID) Set {
	nodes := f.nodes.Unchecked()
	link := nodes.At(v, headWord)
	head := atomic32.Load(link)
	for isLink(head) {
		v = parentIn(head)
		parentLink := nodes.At(v, headWord)
		if head = atomic32.Load(parentLink); isLink(head) {
			// Path splitting. A node never becomes a root again, and every ancestor is
			// a valid parent, so racing writes do no harm.
			atomic32.StoreRelease(link, head)
		}
		link = parentLink
	}
	return Set{v, head}
}

// FindAll is Find for many states. The result is valid until the next call.
func (f *Forest) FindAll(states []ID) []Set {
	f.found = slices.Grow(f.found[:0], len(states))[:len(states)]
	nodes, found := f.nodes.Unchecked(), f.found[:len(states)]
	// Most states are roots or their children. No branch tells those apart, so the misses overlap.
	for i, v := range states {
		link := atomic32.LoadNegative(nodes.At(v, headWord))
		v = parentIn(link) | v&^uint32(int32(link)>>31)
		found[i] = Set{v, atomic32.Load(nodes.At(v, headWord))}
	}
	for i := range found {
		if isLink(found[i].head) {
			found[i] = f.Find(states[i])
		}
	}
	return found
}

// SameSet reports whether a and b were in one set at some time during the call. It is
// fastest if b is a root.
func (f *Forest) SameSet(a, b ID) bool {
	for {
		if a = f.Find(a).Root; a == b {
			return true
		}
		// A node never becomes a root again. So if b is still one, it was one when a
		// was found to be another, and the sets were distinct then.
		if !atomic32.HasBits(f.head(b), linkBit) {
			return false
		}
		b = f.Find(b).Root
	}
}

// MarkDead declares v's set a finished component. It must be a whole one. Exactly one
// caller wins the swap, so each component is counted once.
func (f *Forest) MarkDead(v ID) {
	if f.firstDead != nil {
		// No set is dead before one wins this swap, so no edge leaves the winner.
		f.firstDead.CompareAndSwap(0, v)
		f.Accepting = v
	}
	for {
		switch set := f.Find(v); {
		case set.Dead():
			return
		case set.head&lockedBit != 0:
			atomic32.LoadUnlocked(f.head(set.Root), set.head)
		case f.compareAndSwap(f.head(set.Root), set.head, set.head|deadBit):
			f.Finished++
			return
		}
	}
}

// Visit notes that v is about to be expanded, and reports whether for the first time.
func (f *Forest) Visit(v ID) (first bool) {
	if first = f.setFlag(v, visitedBit); !first {
		f.Revisit(v)
	}
	return first
}

// Revisit is Visit for a state that is known to be visited.
func (f *Forest) Revisit(v ID) {
	if f.revisited != nil && f.revisited.add(v) {
		f.Revisited++
	}
}

// NoteSelfLoop records that v is among its own successors. Nothing else tells
// whether a set of one state contains a cycle.
func (f *Forest) NoteSelfLoop(v ID) {
	f.setFlag(v, selfLoopBit)
	f.sawSelfLoop = true
}

// setFlag sets a flag of v, and reports whether this call changed it. A state that is united
// with others needs none: it has been visited, and is on a cycle.
func (f *Forest) setFlag(v ID, flag uint32) bool {
	for p := f.head(v); ; {
		head := atomic32.Load(p)
		if head&(linkBit|lockedBit|flag) != 0 {
			return false
		}
		if f.compareAndSwap(p, head, head|flag) {
			return true
		}
	}
}

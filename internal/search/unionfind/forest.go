// Package unionfind is the concurrent, iterable union-find of Bloemen, Laarman
// and van de Pol (PPoPP 2016, Algorithms 4 and 5), with acceptance marks. Packages
// ufscc and renault keep their partial components in it. Start reading at [Forest]
// and [Forest.Unite]; [Search] runs the threads and reports their result.
//
// Each state has a node of three or more words. All zeros is an unvisited singleton:
//
//	parent  liveRoot (0), lockedRoot, deadRoot, or a lower ID
//	next    the successor on the set's cyclic list (0 for itself) and doneBit; or lockedList
//	bits    the set's marks, three flags of the state itself, the set's workers
//
// Each lock is a value of the word that it guards, so one store both writes the word
// and unlocks it. Marks and workers count only at a root. A set is live until it is
// known to be a whole component, and dead from then on.
package unionfind

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/prefetch"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An ID names a node.
type ID = store.ID

// The words of a node.
const (
	parentWord = iota
	nextWord
	bitsWord
)

// Values of the parent word, beside IDs.
const (
	liveRoot   = 0
	lockedRoot = 1<<32 - 2
	deadRoot   = 1<<32 - 1
)

// isParent reports whether a parent word holds an ID.
func isParent(word uint32) bool { return int32(word) > 0 }

// flagBits is how many bits belong to the state rather than its set.
const flagBits = 3

// NodeWords returns the size of a node.
func NodeWords(acceptance explore.Marks, workers int) int {
	return bitsWord + (bits.Len64(uint64(acceptance))+flagBits+workers+31)/32
}

// SpareWorkers returns how many more workers fit in nodes of the same size.
func SpareWorkers(acceptance explore.Marks, workers int) int {
	return 32*(NodeWords(acceptance, workers)-bitsWord) - bits.Len64(uint64(acceptance)) - flagBits - workers
}

// A Bit is the position of one of a node's bits.
type Bit struct {
	word int
	mask uint32
}

func bitAt(position int) Bit { return Bit{bitsWord + position/32, 1 << (position % 32)} }

// A Forest is one thread's view of the shared nodes.
type Forest struct {
	// Accepting is a state of a set to which this thread added the last missing mark, or 0.
	// A search for a terminal component accepts any set that is finished.
	Accepting ID

	Finished    int64 // sets that this thread declared dead
	Revisited   int64 // states that this thread was the second to visit
	FailedSwaps int64

	firstDead          *atomic.Uint32 // shared by all threads; nil unless the search is for a terminal component
	sawSelfLoop        bool
	nodes              *store.Records
	acceptance         explore.Marks
	markBits           int
	visited, revisited Bit
	selfLoop           Bit // the state has a self-loop
	scratch            []ID
	setMasks           []uint32 // for each word of bits, those that belong to the set
}

// New returns a view of nodes that have [NodeWords] words.
func New(nodes *store.Records, acceptance explore.Marks, workers int) *Forest {
	f := &Forest{nodes: nodes, acceptance: acceptance, markBits: bits.Len64(uint64(acceptance))}
	f.visited, f.revisited, f.selfLoop = bitAt(f.markBits), bitAt(f.markBits+1), bitAt(f.markBits+2)
	for range NodeWords(acceptance, workers) - bitsWord {
		f.setMasks = append(f.setMasks, 1<<32-1)
	}
	for _, flag := range []Bit{f.visited, f.revisited, f.selfLoop} {
		f.setMasks[flag.word-bitsWord] &^= flag.mask
	}
	return f
}

// WorkerBit returns the bit of a worker, numbered from 0.
func (f *Forest) WorkerBit(index int) Bit { return bitAt(f.markBits + flagBits + index) }

func (f *Forest) parent(v ID) *uint32 { return f.nodes.At(v, parentWord) }

func (f *Forest) compareAndSwap(p *uint32, old, next uint32) bool {
	if atomic32.CompareAndSwap(p, old, next) {
		return true
	}
	f.FailedSwaps++
	return false
}

// Find returns a node that was the root of v's set during the call.
func (f *Forest) Find(v ID) ID {
	root, _ := f.find(v)
	return root
}

// find is Find that also returns the root's parent word.
func (f *Forest) find(v ID) (root ID, status uint32) {
	words, stride := f.nodes.Words, f.nodes.Stride
	link := &words[int(v)*stride]
	parent := atomic32.Load(link)
	for isParent(parent) {
		parentLink := &words[int(parent)*stride]
		grandparent := atomic32.Load(parentLink)
		if !isParent(grandparent) {
			return parent, grandparent
		}
		// Path splitting. A node never becomes a root again, and every ancestor is
		// a valid parent, so racing writes do no harm.
		atomic32.StoreRelease(link, grandparent)
		link, parent = parentLink, grandparent
	}
	return v, parent
}

// PrefetchParents starts loading the parents of nodes, which should themselves be cached.
func (f *Forest) PrefetchParents(nodes []ID) {
	words, stride := f.nodes.Words, f.nodes.Stride
	parents := slices.Grow(f.scratch[:0], len(nodes))[:len(nodes)]
	n := 0
	for _, v := range nodes {
		parents[n] = atomic32.Load(&words[int(v)*stride])
		if isParent(parents[n]) {
			n++
		}
	}
	prefetch.Records(words, stride, parents[:n])
	f.scratch = parents
}

// SameSet reports whether a and b were in one set at some time during the call.
func (f *Forest) SameSet(a, b ID) bool {
	for {
		a, b = f.Find(a), f.Find(b)
		if a == b {
			return true
		}
		// A node never becomes a root again. So if a is still one, it was one when b
		// was found to be another, and the sets were distinct then.
		if !isParent(atomic32.Load(f.parent(a))) {
			return false
		}
	}
}

// Dead reports whether v's set is a finished component.
func (f *Forest) Dead(v ID) bool {
	_, status := f.find(v)
	return status == deadRoot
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
		root, status := f.find(v)
		switch {
		case status == deadRoot:
			return
		case status == liveRoot && f.compareAndSwap(f.parent(root), liveRoot, deadRoot):
			f.Finished++
			return
		}
		atomic32.LoadUnlocked(f.parent(root), lockedRoot)
	}
}

// Visit notes that v is about to be expanded, and reports whether for the first time.
func (f *Forest) Visit(v ID) (first bool) {
	if f.setFlag(v, f.visited) {
		return true
	}
	if f.setFlag(v, f.revisited) {
		f.Revisited++
	}
	return false
}

// NoteSelfLoop records whether v is among its own successors. Nothing else tells
// whether a set of one state contains a cycle.
func (f *Forest) NoteSelfLoop(v ID, successors []ID) {
	if slices.Contains(successors, v) {
		f.setFlag(v, f.selfLoop)
		f.sawSelfLoop = true
	}
}

// setFlag sets a bit of v itself, and reports whether this call changed it.
func (f *Forest) setFlag(v ID, bit Bit) bool {
	word := f.nodes.At(v, bit.word)
	return !atomic32.HasBits(word, bit.mask) && atomic32.SetBits(word, bit.mask)
}

package unionfind

// This file holds the bits of a set: which workers have it on their stacks, and which
// acceptance marks its edges have.

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
)

// A Status is what a worker knows of a state's set.
type Status uint8

// The statuses.
const (
	Dead      Status = iota // a finished component
	Found                   // on the worker's own stack
	Visited                 // new to the worker, but another has been there
	Unvisited               // a state that no worker has visited
)

// Peek returns the status of v's set for a worker, and the set's root.
func (f *Forest) Peek(v ID, worker Bit) (Status, ID) {
	root, status := f.find(v)
	switch {
	case status == deadRoot:
		return Dead, root
	case atomic32.HasBits(f.nodes.At(root, worker.word), worker.mask):
		return Found, root
	case root != v || atomic32.HasBits(f.nodes.At(v, f.visited.word), f.visited.mask):
		return Visited, root
	default:
		return Unvisited, root
	}
}

// Claim is the paper's MakeClaim: Peek, after which the worker belongs to the
// set unless that is dead. Exactly one caller is told that a state is Unvisited,
// which counts as its first [Forest.Visit]; that caller must expand it.
func (f *Forest) Claim(v ID, worker Bit) Status {
	status, root := f.Peek(v, worker)
	if status == Dead || status == Found {
		return status
	}
	if status == Unvisited && worker.word == f.visited.word {
		// Fast path: set both bits in one step. Only visited states are united, so if
		// this word is still empty, v is a singleton, and whoever unites it later
		// will find the worker's bit.
		if f.compareAndSwap(f.nodes.At(v, worker.word), 0, worker.mask|f.visited.mask) {
			return Unvisited
		}
	}
	if status == Unvisited && !f.setFlag(v, f.visited) {
		status = Visited
	}
	f.addBits(root, worker.word, worker.mask)
	return status
}

// addBits adds to one word of the bits of v's set, and returns the root that
// took them. It writes every node on the way up, so v should be a recent root.
//
// No bit is lost to a concurrent union. A union first changes the old root's parent
// word and then reads its bits, while addBits first writes the bits and then reads
// the parent word. So either the union merges them, or addBits writes them again higher up.
func (f *Forest) addBits(v ID, word int, bits uint32) ID {
	for {
		// The root of a giant set is in every thread's cache, so write it only to change it.
		if p := f.nodes.At(v, word); !atomic32.HasBits(p, bits) {
			atomic32.SetBits(p, bits)
		}
		parent := atomic32.LoadUnlocked(f.parent(v), lockedRoot)
		if !isParent(parent) {
			return v
		}
		v = parent
	}
}

// AddMarks adds to v's set the marks of an edge inside its component.
func (f *Forest) AddMarks(v ID, marks explore.Marks) {
	for word := bitsWord; marks != 0; word, marks = word+1, marks>>32 {
		if uint32(marks) != 0 {
			f.checkMarks(f.addBits(f.Find(v), word, uint32(marks)))
		}
	}
}

// mergeBits adds the marks and workers of a former root to its new set.
func (f *Forest) mergeBits(from, to ID) {
	for i, setMask := range f.setMasks {
		bits := atomic32.Load(f.nodes.At(from, bitsWord+i)) & setMask
		if bits == 0 {
			continue
		}
		to = f.addBits(to, bitsWord+i, bits)
		if f.acceptance != 0 {
			f.checkMarks(to)
		}
	}
}

// checkMarks records root's set as accepting if it has every mark. It follows every
// addition of marks, so whichever thread adds the last one sees them all.
func (f *Forest) checkMarks(root ID) {
	low, high := uint32(f.acceptance), uint32(f.acceptance>>32)
	if atomic32.HasBits(f.nodes.At(root, bitsWord), low) && (high == 0 || atomic32.HasBits(f.nodes.At(root, bitsWord+1), high)) {
		f.Accepting = root
	}
}

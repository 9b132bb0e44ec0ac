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

// Found reports whether a set is live and on a worker's stack. The worker must have
// left no set since it got this one from [Forest.Find].
func (f *Forest) Found(set Set, worker Bit) bool {
	if worker.word == headWord {
		return set.head&(deadBit|worker.mask) == worker.mask
	}
	return !set.Dead() && atomic32.HasBits(f.nodes.Unchecked().At(set.Root, worker.word), worker.mask)
}

// Claim is the paper's MakeClaim: it returns the status of v's set, to which the worker then
// belongs unless it is dead. Exactly one caller is told that a state is Unvisited,
// which counts as its first [Forest.Visit]; that caller must expand it.
func (f *Forest) Claim(v ID, worker Bit) Status {
	// Only visited states are united, so a state with an empty head is a singleton.
	if p := f.head(v); worker.word == headWord && atomic32.IsZero(p) && f.compareAndSwap(p, 0, visitedBit|worker.mask) {
		return Unvisited
	}
	set, status := f.Find(v), Visited
	switch {
	case set.Dead():
		return Dead
	case f.Found(set, worker):
		return Found
	case set.Unvisited() && f.setFlag(v, visitedBit):
		status = Unvisited
	}
	f.addBits(set.Root, worker.word, worker.mask)
	return status
}

// addBits adds to one word of the bits of v's set, and returns the set as it was after that.
// V should be a recent root.
//
// No bit is lost to a concurrent union. A union locks the old root's head, which fixes the bits
// there, and then reads its extra words. AddBits writes an extra word and then reads
// the head. So either the union merges the bits, or addBits writes them again higher up.
func (f *Forest) addBits(v ID, word int, bits uint32) Set {
	for nodes := f.nodes.Unchecked(); ; {
		// The root of a giant set is in every thread's cache, so write it only to change it.
		if p := nodes.At(v, word); word != headWord && !atomic32.HasBits(p, bits) {
			atomic32.SetBits(p, bits)
		}
		p := nodes.At(v, headWord)
		switch head := atomic32.Load(p); {
		case isLink(head):
			v = parentIn(head)
		case head&lockedBit != 0:
			v = parentIn(atomic32.LoadUnlocked(p, head))
		case word != headWord || head&bits == bits:
			return Set{v, head}
		case f.compareAndSwap(p, head, head|bits):
			return Set{v, head | bits}
		}
	}
}

// AddMarks adds to v's set the marks of an edge inside its component.
func (f *Forest) AddMarks(v ID, marks explore.Marks) {
	bits, rest := uint32(marks&headMask), marks>>headBits
	for word := headWord; bits != 0 || rest != 0; word, bits, rest = word+1, uint32(rest), rest>>32 {
		if bits != 0 {
			f.checkMarks(f.addBits(f.Find(v).Root, word, bits))
		}
	}
}

// mergeBits adds the marks and workers of a former root, as it was when it was locked, to its new set.
func (f *Forest) mergeBits(from Set, to ID) {
	for word := headWord; word < f.nodeWords; word++ {
		bits := from.head & headMask
		if word != headWord {
			bits = atomic32.Load(f.nodes.At(from.Root, word))
		}
		if bits == 0 {
			continue
		}
		set := f.addBits(to, word, bits)
		if to = set.Root; f.acceptance != 0 {
			f.checkMarks(set)
		}
	}
}

// checkMarks records a set as accepting if it has every mark. It follows every
// addition of marks, so whichever thread adds the last one sees them all.
func (f *Forest) checkMarks(set Set) {
	if uint32(f.acceptance&headMask)&^set.head != 0 {
		return
	}
	for word, rest := extraWord, f.acceptance>>headBits; rest != 0; word, rest = word+1, rest>>32 {
		if !atomic32.HasBits(f.nodes.At(set.Root, word), uint32(rest)) {
			return
		}
	}
	f.Accepting = set.Root
}

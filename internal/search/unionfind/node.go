package unionfind

// This file holds the layout of a node.

import (
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An ID names a node.
type ID = store.ID

// The words of a node. All zeros is an unvisited singleton.
//
// A set has a bit for each acceptance mark, and then one for each worker. Only a root needs those,
// and only other nodes need a parent, so the head holds either. Each lock is a value of the word that
// it guards, so one store both writes the word and unlocks it.
const (
	nextWord  = iota // the successor on the set's cyclic list (0 for itself) and doneBit; or lockedList
	headWord         // linkBit and a lower ID; or, at a root, the flags below and the set's first bits
	extraWord        // and any after it: the set's other bits
)

// The flags of a head.
const (
	linkBit   = 1 << (31 - iota)
	lockedBit // The root is about to get a parent. Nothing else changes its head.
	deadBit
	visitedBit
	selfLoopBit

	headBits = 27 // of the set
	headMask = 1<<headBits - 1
)

func isLink(head uint32) bool { return int32(head) < 0 }

func parentIn(link uint32) ID { return link &^ linkBit }

// NodeWords returns the size of a node.
func NodeWords(acceptance explore.Marks, workers int) int {
	return bitAt(bits.Len64(uint64(acceptance))+workers-1).word + 1
}

// SpareWorkers returns how many more workers fit in nodes of the same size.
func SpareWorkers(acceptance explore.Marks, workers int) int {
	return headBits + 32*(NodeWords(acceptance, workers)-extraWord) - bits.Len64(uint64(acceptance)) - workers
}

// A Bit is the place of one of a set's bits.
type Bit struct {
	word int
	mask uint32
}

func bitAt(position int) Bit {
	if position < headBits {
		return Bit{headWord, 1 << max(position, 0)}
	}
	position -= headBits
	return Bit{extraWord + position/32, 1 << (position % 32)}
}

// A Set is a root and its head, as they were at one time.
type Set struct {
	Root ID
	head uint32
}

// Dead reports whether the set was a finished component.
func (s Set) Dead() bool { return s.head&deadBit != 0 }

// Unvisited reports whether the set was a state that no worker had visited.
func (s Set) Unvisited() bool { return s.head == 0 }

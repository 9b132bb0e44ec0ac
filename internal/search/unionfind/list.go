package unionfind

// This file holds the cyclic list of a set's states, from which workers take work. A
// state is busy until all its edges are known to stay in the set or to lead to dead
// ones, and done from then on.
//
// Invariant: following next pointers from any state of a set meets all its busy states,
// and ends in a loop of one done state if there are none. It holds because only busy
// states are locked and spliced, and a pointer otherwise changes only to skip done states.

import "github.com/lasso-mc/lasso/internal/search/atomic32"

const (
	doneBit    = 1 << 31
	lockedList = 1<<32 - 1
)

func (f *Forest) next(v ID) *uint32 { return f.nodes.Unchecked().At(v, nextWord) }

// nextState returns the state that v's next word points to.
func nextState(v ID, word uint32) ID {
	if word &^= doneBit; word != 0 {
		return word
	}
	return v
}

// loadNext returns v's next word once it is not locked.
func (f *Forest) loadNext(v ID) uint32 { return atomic32.LoadUnlocked(f.next(v), lockedList) }

// Pick is the paper's PickFromList. It looks for a state of v's set that is busy.
// If there is none, the set is a whole component, and Pick declares it dead. It
// breaks off a long walk, so that the caller can heed a stop.
func (f *Forest) Pick(v ID) (state ID, outcome Outcome) {
	state, outcome = f.walk(v, 1<<12)
	if outcome == Empty {
		f.MarkDead(state)
	}
	return state, outcome
}

// An Outcome is how a walk along a list ended.
type Outcome uint8

// The outcomes.
const (
	Busy    Outcome = iota // at a busy state
	Empty                  // the list has no busy state
	Pending                // at a done state, from which to walk on
)

// walk follows the list from a for up to the given number of double steps, and
// halves the path behind it.
func (f *Forest) walk(a ID, steps int) (ID, Outcome) {
	for range steps {
		wordA := f.loadNext(a)
		if wordA&doneBit == 0 {
			return a, Busy
		}
		b := nextState(a, wordA)
		if b == a {
			return a, Empty
		}
		wordB := f.loadNext(b)
		if wordB&doneBit == 0 {
			return b, Busy
		}
		c := nextState(b, wordB)
		atomic32.StoreRelease(f.next(a), c|doneBit) // both are done, so a racing write skips only done states too
		a = c
	}
	return a, Pending
}

// lockList locks a busy state of v's set, which must have one, and returns it
// with its successor.
func (f *Forest) lockList(v ID) (locked, after ID) {
	for {
		// A locked word has doneBit too.
		p := f.next(v)
		if word := atomic32.Load(p); word&doneBit == 0 && f.compareAndSwap(p, word, lockedList) {
			return v, nextState(v, word)
		}
		var outcome Outcome
		if v, outcome = f.walk(v, 1<<30); outcome == Empty {
			panic("unionfind: a finished component was united with another set")
		}
	}
}

// Alone reports whether v's set has never had another state, and v is busy. A union
// writes the next word of a state of each set before it ends, and that word is never 0 again.
func (f *Forest) Alone(v ID) bool { return atomic32.IsZero(f.next(v)) }

// MarkDone is the paper's RemoveFromList. The marks of v's edges inside the set must
// have been added, or they would be missed when another worker finishes the set.
//
// It also skips the done states after v, usually children that were just finished
// and are still cached. Otherwise the last Pick would walk a whole giant component,
// with a cache miss at each step.
func (f *Forest) MarkDone(v ID) {
	nodes := f.nodes.Unchecked()
	for p := nodes.At(v, nextWord); ; {
		word := atomic32.LoadUnlocked(p, lockedList)
		if word&doneBit != 0 {
			return
		}
		after := nextState(v, word)
		for hops := 0; hops < 2 && after != v; hops++ {
			wordAfter := atomic32.Load(nodes.At(after, nextWord))
			if wordAfter&doneBit == 0 || wordAfter == lockedList {
				break
			}
			after = nextState(after, wordAfter)
		}
		// If the word is unchanged, v still leads to the states that were skipped.
		if f.compareAndSwap(p, word, after|doneBit) {
			return
		}
	}
}

// MaxNote is the greatest note.
const MaxNote = doneBit - 1

// Note returns the number that [Forest.SetNote] gave v, or 0.
func (f *Forest) Note(v ID) uint32 { return atomic32.Load(f.next(v)) & MaxNote }

// SetNote keeps a number in v's next word, in a forest whose lists are not used.
func (f *Forest) SetNote(v ID, note uint32) { atomic32.StoreRelease(f.next(v), doneBit|note) }

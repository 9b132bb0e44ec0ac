package unionfind

import "github.com/lasso-mc/lasso/internal/search/atomic32"

// A set's states lie on a cyclic list. A state is busy until all its edges are
// known to stay in the set or to lead to dead ones, and done from then on.
//
// Only busy states are locked and spliced. A next pointer is otherwise changed
// only to skip done states. So following pointers from any state of a set meets
// all its busy states, and ends in a loop of one done state if there are none.

const (
	doneBit    = 1 << 31
	lockedList = 1<<32 - 1
)

func (f *Forest) next(v ID) *uint32 { return f.nodes.At(v, nextWord) }

// target returns the state that v's next word points to.
func target(v ID, word uint32) ID {
	if word &^= doneBit; word != 0 {
		return word
	}
	return v
}

// unlocked returns v's next word once it is not locked.
func (f *Forest) unlocked(v ID) uint32 { return atomic32.LoadUnlocked(f.next(v), lockedList) }

// Pick is the paper's PickFromList. It looks for a state of v's set that is busy.
// If there is none, the set is a whole component, and Pick declares it dead. It
// breaks off a long walk, so that the caller can heed a stop.
func (f *Forest) Pick(v ID) (state ID, outcome Outcome) {
	state, _, outcome = f.walk(v, 1<<12)
	if outcome == Empty {
		f.Kill(state)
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
// halves the path behind it. It also returns the last state's next word.
func (f *Forest) walk(a ID, steps int) (ID, uint32, Outcome) {
	for range steps {
		wordA := f.unlocked(a)
		if wordA&doneBit == 0 {
			return a, wordA, Busy
		}
		b := target(a, wordA)
		if b == a {
			return a, wordA, Empty
		}
		wordB := f.unlocked(b)
		if wordB&doneBit == 0 {
			return b, wordB, Busy
		}
		c := target(b, wordB)
		atomic32.StoreRelease(f.next(a), c|doneBit) // both are done, so a racing write skips only done states too
		a = c
	}
	return a, 0, Pending
}

// lockList locks a busy state of v's set, which must have one, and returns it
// with its successor.
func (f *Forest) lockList(v ID) (locked, after ID) {
	for {
		state, word, outcome := f.walk(v, 1<<30)
		if outcome == Empty {
			panic("unionfind: a finished component was united with another set")
		}
		if outcome == Busy && f.swap(f.next(state), word, lockedList) {
			return state, target(state, word)
		}
		v = state
	}
}

// Done is the paper's RemoveFromList.
//
// It also skips the done state behind v, which is usually a child that was just
// finished and is still cached. Left to Pick, each would cost a cache miss.
func (f *Forest) Done(v ID) {
	for {
		word := f.unlocked(v)
		if word&doneBit != 0 {
			return
		}
		after := target(v, word)
		for hops := 0; hops < 2 && after != v; hops++ {
			wordAfter := atomic32.Load(f.next(after))
			if wordAfter&doneBit == 0 || wordAfter == lockedList {
				break
			}
			after = target(after, wordAfter)
		}
		// If the word is unchanged, v still leads to the states that were skipped.
		if f.swap(f.next(v), word, after|doneBit) {
			return
		}
	}
}

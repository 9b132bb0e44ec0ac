package renault

import (
	"math/bits"

	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// liveStates is a worker's Tarjan stack, and a map from its states to their indexes on it, from 1.
//
// A word for each state and worker would grow with the whole graph. So a state's first visitor keeps
// its own number and the index in the state's note, and any other uses a hash table.
type liveStates struct {
	states mem.Stack[space.ID]

	sets       *unionfind.Forest
	worker     uint32
	workerBits int // the low bits of a note

	hashed mem.Stack[uint32] // the indexes in the table, rising
	slots  mem.Array[uint32] // indexes; linearly probed and at most half full
	shift  int
}

func newLiveStates(t *space.Thread, sets *unionfind.Forest) liveStates {
	l := liveStates{sets: sets, worker: uint32(t.Index), workerBits: bits.Len(uint(t.Threads() - 1))}
	l.states.Budget, l.hashed.Budget, l.slots.Budget = t.Budget, t.Budget, t.Budget
	return l
}

func (l *liveStates) at(index uint32) space.ID { return l.states.Data[index-1] }

// slot returns the slot that holds v's index, or the empty one where it belongs.
func (l *liveStates) slot(v space.ID) *uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	slots := l.slots.Data
	i := int(uint64(v) * goldenRatio >> l.shift)
	for slots[i] != 0 && l.at(slots[i]) != v {
		i = (i + 1) & (len(slots) - 1)
	}
	return &slots[i]
}

// index returns v's index, or 0 if it is not on the stack. V must not be dead, since a note outlasts the index.
func (l *liveStates) index(v space.ID) uint32 {
	if note := l.sets.Note(v); note != 0 && note&(1<<l.workerBits-1) == l.worker {
		return note >> l.workerBits
	}
	if l.hashed.Len == 0 {
		return 0
	}
	return *l.slot(v)
}

// push adds v and returns its index.
func (l *liveStates) push(v space.ID, firstVisit bool) (uint32, error) {
	if err := l.states.Reserve(1); err != nil {
		return 0, err
	}
	l.states.Push(v)
	index := uint32(l.states.Len)
	if firstVisit && index <= unionfind.MaxNote>>l.workerBits {
		l.sets.SetNote(v, index<<l.workerBits|l.worker)
		return index, nil
	}
	if 2*l.hashed.Len >= len(l.slots.Data) {
		if err := l.grow(); err != nil {
			return 0, err
		}
	}
	*l.slot(v) = index
	return index, l.hashed.Append(index)
}

func (l *liveStates) grow() error {
	old := len(l.slots.Data)
	if err := l.slots.Grow(max(2*old, 64)); err != nil {
		return err
	}
	clear(l.slots.Data[:old])
	l.shift = 64 - bits.TrailingZeros(uint(len(l.slots.Data)))
	for _, index := range l.hashed.Items() {
		*l.slot(l.at(index)) = index
	}
	return nil
}

// truncate removes the states from index on. They leave in the reverse order of their
// insertion, so emptying a slot cannot break another state's probe sequence.
func (l *liveStates) truncate(index uint32) {
	for l.hashed.Len > 0 && *l.hashed.Top() >= index {
		*l.slot(l.at(l.hashed.Pop())) = 0
	}
	l.states.Len = int(index - 1)
}

func (l *liveStates) free() {
	l.states.Free()
	l.hashed.Free()
	l.slots.Free()
}

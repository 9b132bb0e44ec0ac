package renault

import (
	"math/bits"

	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// liveStates is a worker's Tarjan stack, with a hash table from states to their
// indexes on it. A word for each state and worker would grow with the whole graph.
type liveStates struct {
	states mem.Stack[space.ID]
	slots  mem.Array[uint32] // indexes, from 1; linearly probed and at most half full
	shift  int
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

// index returns v's index, or 0 if it is not live.
func (l *liveStates) index(v space.ID) uint32 {
	if l.states.Len == 0 {
		return 0
	}
	return *l.slot(v)
}

// push adds v and returns its index.
func (l *liveStates) push(v space.ID) (uint32, error) {
	if 2*l.states.Len >= len(l.slots.Data) {
		if err := l.grow(); err != nil {
			return 0, err
		}
	}
	if err := l.states.Append(v); err != nil {
		return 0, err
	}
	*l.slot(v) = uint32(l.states.Len)
	return uint32(l.states.Len), nil
}

func (l *liveStates) grow() error {
	old := len(l.slots.Data)
	if err := l.slots.Grow(max(2*old, 64)); err != nil {
		return err
	}
	clear(l.slots.Data[:old])
	l.shift = 64 - bits.TrailingZeros(uint(len(l.slots.Data)))
	for i, v := range l.states.Items() {
		*l.slot(v) = uint32(i + 1)
	}
	return nil
}

// truncate removes the states from index on. They leave in the reverse order of their
// insertion, so emptying a slot cannot break another state's probe sequence.
func (l *liveStates) truncate(index uint32) {
	for l.states.Len >= int(index) {
		*l.slot(*l.states.Top()) = 0
		l.states.Pop()
	}
}

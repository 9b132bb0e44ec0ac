package tarjan

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// finishedBit marks the word of a state whose component is complete; the rest of
// the word is the component's first state. It also makes the word larger than any index.
const finishedBit = 1 << 31

// lowlinkSearch is Tarjan's algorithm. A state's word is 0 until it is visited,
// and then its index: its place, from 1, on the stack of live states, which are those
// whose component is not complete.
type lowlinkSearch struct {
	thread *space.Thread
	nodes  *store.Records
	sizes  *space.Sizes

	stack    space.Stack
	live     mem.Stack[space.ID]
	lowlinks mem.Stack[uint32]        // for each frame, the lowest index that it reaches by at least one edge, or finishedBit
	marks    mem.Stack[explore.Marks] // for each frame, those seen inside its component; only to find cycles

	acceptingFrom uint32 // the accepting set is the live states from this index on
}

func (s *lowlinkSearch) word(v space.ID) *uint32 { return s.nodes.At(v, 0) }

func (s *lowlinkSearch) run(t *space.Thread, sizes *space.Sizes) error {
	s.thread, s.nodes, s.sizes, s.stack = t, t.Nodes, sizes, t.NewStack()
	s.live.Budget, s.lowlinks.Budget, s.marks.Budget = t.Budget, t.Budget, t.Budget
	defer s.free()
	for s.acceptingFrom == 0 {
		if more, err := s.stack.Ready(t); !more {
			return err
		}
		v, isFrame := s.stack.At(s.stack.Top())
		word := *s.word(v)
		if word == 0 {
			if err := s.enter(v); err != nil {
				return err
			}
			continue
		}
		marks := s.stack.Marks(s.stack.Top())
		if s.stack.Pop(); isFrame {
			s.leave(v, word, marks)
		} else if word < finishedBit {
			s.updateLowlink(word, marks)
		}
	}
	return nil
}

// enter visits v. Edges to visited states are dealt with at once, while their
// words are cached.
func (s *lowlinkSearch) enter(v space.ID) error {
	s.stack.Enter(v)
	if err := s.live.Append(v); err != nil {
		return err
	}
	*s.word(v) = uint32(s.live.Len)
	if err := s.lowlinks.Append(finishedBit); err != nil {
		return err
	}
	if s.thread.Acceptance != 0 {
		if err := s.marks.Append(0); err != nil {
			return err
		}
	}
	targets, marks, err := expand(s.thread, v, &s.stack)
	for i := len(targets) - 1; i >= 0 && s.acceptingFrom == 0; i-- {
		if word := *s.word(targets[i]); word == 0 {
			s.stack.Push(targets[i], space.MarksOf(marks, i))
		} else if word < finishedBit {
			s.updateLowlink(word, space.MarksOf(marks, i))
		}
	}
	return err
}

// updateLowlink notes that the top frame reaches a live index, past the given marks.
func (s *lowlinkSearch) updateLowlink(index uint32, marks explore.Marks) {
	low := s.lowlinks.Top()
	*low = min(*low, index)
	if marks != 0 {
		seen := s.marks.Top()
		if *seen |= marks; *seen == s.thread.Acceptance {
			s.acceptingFrom = s.componentStart()
		}
	}
}

// leave returns from the top frame, which was entered past the given marks.
func (s *lowlinkSearch) leave(v space.ID, index uint32, marks explore.Marks) {
	if s.thread.Acceptance != 0 {
		marks |= s.marks.Pop()
	}
	low := s.lowlinks.Pop()
	if low < index {
		s.updateLowlink(low, marks)
		return
	}
	members := s.live.Items()[index-1:]
	for i, member := range members {
		const ahead = 16
		if i+ahead < len(members) {
			prefetch.Line(s.word(members[i+ahead]))
		}
		*s.word(member) = finishedBit | v
	}
	s.sizes.Add(int64(len(members)), 1)
	if len(members) == 1 && low == index {
		s.sizes.SelfLoops++
	}
	s.live.Len = int(index - 1)
}

// componentStart returns the index of the lowest frame that the top one is known to reach.
func (s *lowlinkSearch) componentStart() uint32 {
	frame, low := s.lowlinks.Len, uint32(finishedBit)
	for position := s.stack.Top(); ; position-- {
		if v, isFrame := s.stack.At(position); isFrame {
			frame--
			if low = min(low, s.lowlinks.Data[frame]); low == *s.word(v) {
				return low
			}
		}
	}
}

func (s *lowlinkSearch) component(v space.ID) space.ID { return *s.word(v) &^ finishedBit }

func (s *lowlinkSearch) acceptingSet() func(space.ID) bool {
	if s.acceptingFrom == 0 {
		return nil
	}
	return func(v space.ID) bool { return s.acceptingFrom <= *s.word(v) && *s.word(v) < finishedBit }
}

func (s *lowlinkSearch) free() {
	s.stack.Free()
	s.live.Free()
	s.lowlinks.Free()
	s.marks.Free()
}

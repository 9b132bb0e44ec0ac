package space

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// A Stack replaces the recursion of a depth-first search. Each entry is an edge:
// either one still to follow, or one that was followed, which makes its target
// a frame. A frame's own edges lie right above it.
//
// An entry's position is the number of entries below it.
type Stack struct {
	targets mem.Stack[uint32]        // with frameBit
	marks   mem.Array[explore.Marks] // of each entry; empty unless marked
	marked  bool
	nodes   *store.Records
	cached  int // the position from which on the entries' nodes should be in the cache
	offered int // entries below this position have been offered to other stacks
	started bool
}

const frameBit = 1 << 31

// NewStack returns an empty stack, which must be freed.
func (s *Space) NewStack() Stack {
	stack := Stack{marked: s.Acceptance != 0, nodes: s.Nodes}
	stack.targets.Budget, stack.marks.Budget = s.Budget, s.Budget
	return stack
}

// Free returns the stack's memory.
func (s *Stack) Free() {
	s.targets.Free()
	s.marks.Free()
}

// Empty reports whether there is no entry.
func (s *Stack) Empty() bool { return s.targets.Len == 0 }

// Start pushes on an empty stack the next state to search from, and reports false if
// there is none.
//
// On a numbered graph, every vertex is some stack's start. Otherwise every stack
// starts at the initial state. When one is empty again, every reachable component is
// finished, so Start stops the search.
func (s *Stack) Start(t *Thread) (more bool, err error) {
	start := t.Initial
	if t.numbered != nil {
		start = t.nextVertex()
	} else if s.started {
		t.Stop(nil)
		start = 0
	}
	if start == 0 {
		return false, nil
	}
	s.started = true
	err = s.StartAt(start)
	return err == nil, err
}

// StartAt pushes a state on an empty stack.
func (s *Stack) StartAt(state ID) error {
	err := s.Reserve(1)
	if err == nil {
		s.Push(state, 0)
	}
	return err
}

// Ready polls t and makes sure that there is a top entry. It reports false when
// the search is over.
func (s *Stack) Ready(t *Thread) (more bool, err error) {
	if err := t.Poll(); err != nil {
		return false, err
	}
	if s.Empty() {
		return s.Start(t)
	}
	return true, nil
}

// Reserve makes room for n more entries.
func (s *Stack) Reserve(n int) error {
	if s.targets.Len+n <= len(s.targets.Data) {
		return nil
	}
	return s.extend(n)
}

func (s *Stack) extend(n int) error {
	if err := s.targets.Reserve(n); err != nil || !s.marked {
		return err
	}
	return s.marks.Grow(len(s.targets.Data))
}

// Push adds an edge to follow. There must be room.
func (s *Stack) Push(target ID, marks explore.Marks) {
	if s.marked {
		s.marks.Data[s.targets.Len] = marks
	}
	s.targets.Push(target)
}

// PushShuffled adds in random order a thread's edges from start up to end. There must be room.
func (s *Stack) PushShuffled(t *Thread, start, end int) {
	first := s.targets.Len
	for edge := start; edge < end; edge++ {
		// A linear congruential generator is good enough to keep workers apart.
		t.random = t.random*6364136223846793005 + 1442695040888963407
		top := s.targets.Len
		other := first + int(t.random>>32*uint64(top-first+1)>>32)
		s.targets.Push(s.targets.Data[other])
		if s.targets.Data[other] = t.targets[edge]; s.marked {
			s.marks.Data[top] = s.marks.Data[other]
			s.marks.Data[other] = t.marks[edge]
		}
	}
}

// MarksOf returns the marks of edge i, given what [Thread.Edges] returned.
func MarksOf(marks []explore.Marks, i int) explore.Marks {
	if marks == nil {
		return 0
	}
	return marks[i]
}

// Pop removes the top entry.
func (s *Stack) Pop() {
	if s.targets.Len--; s.targets.Len < s.cached {
		s.prefetch()
	}
}

// prefetch starts loading the nodes that backtracking will reach soon: deep in the stack, they have left the cache.
func (s *Stack) prefetch() {
	const step, distance = 16, 8
	var states [step + distance]ID
	s.cached = max(s.targets.Len-step, 0)
	entries := s.targets.Data[max(s.cached-distance, 0):s.targets.Len]
	for i, entry := range entries {
		states[i] = entry &^ frameBit
	}
	prefetch.Records(s.nodes.Words, s.nodes.Stride, states[:len(entries)])
}

// Top returns the position of the top entry.
func (s *Stack) Top() int { return s.targets.Len - 1 }

// At returns the target of the entry at position, and whether it is a frame.
func (s *Stack) At(position int) (target ID, frame bool) {
	word := s.targets.Data[position]
	return word &^ frameBit, word&frameBit != 0
}

// State returns the target of the entry at position.
func (s *Stack) State(position int) ID { return s.targets.Data[position] &^ frameBit }

// Marks returns the marks of the entry at position.
func (s *Stack) Marks(position int) explore.Marks {
	if !s.marked {
		return 0
	}
	return s.marks.Data[position]
}

// Enter makes the top entry a frame for state, and keeps its marks.
func (s *Stack) Enter(state ID) {
	const recent = 64 // entries
	top := s.targets.Len - 1
	s.targets.Data[top], s.cached, s.offered = state|frameBit, max(s.cached, top-recent), min(s.offered, top)
}

// Offer returns the target of the lowest edge to follow that it has not returned before, or 0. It
// leaves out the top entry, which is about to be followed.
func (s *Stack) Offer() ID {
	for s.offered < s.Top() {
		target, isFrame := s.At(s.offered)
		if s.offered++; !isFrame {
			return target
		}
	}
	return 0
}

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
// An entry is as many words of marks as the search needs, and then one word for the
// target. Its position is the index of that last word.
type Stack struct {
	words      mem.Stack[uint32]
	entryWords int
	nodes      *store.Records
	started    bool
}

const frameBit = 1 << 31

// NewStack returns an empty stack, which must be freed.
func (s *Space) NewStack() Stack {
	stack := Stack{entryWords: 1, nodes: s.Nodes}
	for marks := s.Acceptance; marks != 0; marks >>= 32 {
		stack.entryWords++
	}
	stack.words.Budget = s.Budget
	return stack
}

// Free returns the stack's memory.
func (s *Stack) Free() { s.words.Free() }

// Empty reports whether there is no entry.
func (s *Stack) Empty() bool { return s.words.Len == 0 }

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
	if err := s.Reserve(1); err != nil {
		return false, err
	}
	s.started = true
	s.Push(start, 0)
	return true, nil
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
func (s *Stack) Reserve(n int) error { return s.words.Reserve(n * s.entryWords) }

// Push adds an edge to follow. There must be room.
func (s *Stack) Push(target ID, marks explore.Marks) {
	for i := 1; i < s.entryWords; i++ {
		s.words.Push(uint32(marks))
		marks >>= 32
	}
	s.words.Push(target)
}

// PushAll adds edges so that the first is followed first.
func (s *Stack) PushAll(targets []ID, marks []explore.Marks) error {
	if err := s.Reserve(len(targets)); err != nil {
		return err
	}
	for i := len(targets) - 1; i >= 0; i-- {
		s.Push(targets[i], MarksOf(marks, i))
	}
	return nil
}

// MarksOf returns the marks of edge i, given what [Thread.Edges] returned.
func MarksOf(marks []explore.Marks, i int) explore.Marks {
	if marks == nil {
		return 0
	}
	return marks[i]
}

// Pop removes the top entry and returns its marks. It prefetches the node of an
// entry that backtracking will reach soon: deep in the stack, nodes have left the cache.
func (s *Stack) Pop() explore.Marks {
	const distance = 8
	top := s.Top()
	s.words.Len -= s.entryWords
	if ahead := top - distance*s.entryWords; ahead >= 0 {
		prefetch.Line(s.nodes.At(s.State(ahead), 0))
	}
	return s.Marks(top)
}

// Top returns the position of the top entry.
func (s *Stack) Top() int { return s.words.Len - 1 }

// Below returns the position of the entry under the one at position, or a
// negative number.
func (s *Stack) Below(position int) int { return position - s.entryWords }

// At returns the target of the entry at position, and whether it is a frame.
func (s *Stack) At(position int) (target ID, frame bool) {
	word := s.words.Data[position]
	return word &^ frameBit, word&frameBit != 0
}

// State returns the target of the entry at position.
func (s *Stack) State(position int) ID { return s.words.Data[position] &^ frameBit }

// Marks returns the marks of the entry at position.
func (s *Stack) Marks(position int) explore.Marks {
	var marks explore.Marks
	for i := 1; i < s.entryWords; i++ {
		marks = marks<<32 | explore.Marks(s.words.Data[position-i])
	}
	return marks
}

// Enter makes the top entry a frame for state, and keeps its marks.
func (s *Stack) Enter(state ID) { *s.words.Top() = state | frameBit }

package tarjan

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// In the set-based search, a state's word is 0 until it is visited, and then its
// parent in a union-find forest, or one of these for a root.
const (
	liveRoot = 1 << 31
	deadRoot = liveRoot + 1
)

// A supernode is a live set. Its root is its first state, which has a frame.
type supernode struct {
	root  space.ID
	size  uint32        // its states; but 0 for a single state unless it has a self-loop
	marks explore.Marks // on edges inside it
	entry explore.Marks // on the edge that led to it
}

// setSearch is the set-based algorithm.
type setSearch struct {
	thread *space.Thread
	nodes  *store.Records

	stack      space.Stack
	supernodes mem.Stack[supernode] // the paper's R
	accepting  space.ID             // a root
}

func (s *setSearch) word(v space.ID) *uint32 { return s.nodes.At(v, 0) }

func (s *setSearch) run(t *space.Thread, sizes *space.Sizes) error {
	s.thread, s.nodes, s.stack, s.supernodes.Budget = t, t.Nodes, t.NewStack(), t.Budget
	defer s.stack.Free()
	defer s.supernodes.Free()
	for s.accepting == 0 {
		if more, err := s.stack.Ready(t); !more {
			return err
		}
		v, isFrame := s.stack.At(s.stack.Top())
		if *s.word(v) == 0 {
			if err := s.enter(v); err != nil {
				return err
			}
			continue
		}
		marks := s.stack.Marks(s.stack.Top())
		if s.stack.Pop(); !isFrame {
			s.collapse(v, marks)
		} else if v == s.supernodes.Top().root {
			*s.word(v) = deadRoot
			size := s.supernodes.Pop().size
			if sizes.Add(int64(max(size, 1)), 1); size == 1 {
				sizes.SelfLoops++
			}
		}
	}
	return nil
}

// enter visits v. Edges to visited states are dealt with at once, while their
// words are cached.
func (s *setSearch) enter(v space.ID) error {
	s.stack.Enter(v)
	*s.word(v) = liveRoot
	if err := s.supernodes.Append(supernode{root: v, entry: s.stack.Marks(s.stack.Top())}); err != nil {
		return err
	}
	targets, marks, err := expand(s.thread, v, &s.stack)
	for i := len(targets) - 1; i >= 0 && s.accepting == 0; i-- {
		if *s.word(targets[i]) == 0 {
			s.stack.Push(targets[i], space.MarksOf(marks, i))
		} else {
			s.collapse(targets[i], space.MarksOf(marks, i))
		}
	}
	return err
}

// collapse handles an edge to a visited state. If that is live, the edge closes a cycle.
func (s *setSearch) collapse(target space.ID, marks explore.Marks) {
	root := s.component(target)
	if *s.word(root) == deadRoot {
		return
	}
	size := uint32(0)
	for s.supernodes.Top().root != root {
		top := s.supernodes.Pop()
		*s.word(top.root) = root
		size, marks = size+max(top.size, 1), marks|top.marks|top.entry
	}
	set := s.supernodes.Top()
	set.size, set.marks = max(set.size, 1)+size, set.marks|marks
	if marks != 0 && set.marks == s.thread.Acceptance {
		s.accepting = root
	}
}

// component finds the root of a visited state, and splits the path to it.
func (s *setSearch) component(v space.ID) space.ID {
	for parent := *s.word(v); parent < liveRoot; v, parent = parent, *s.word(parent) {
		if grandparent := *s.word(parent); grandparent < liveRoot {
			*s.word(v) = grandparent
		}
	}
	return v
}

func (s *setSearch) acceptingSet() func(space.ID) bool {
	if s.accepting == 0 {
		return nil
	}
	return func(v space.ID) bool { return *s.word(v) != 0 && s.component(v) == s.accepting }
}

package ufscc

import (
	"math"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A worker is Algorithm 3 of the paper, with its recursion on a stack. It is cut in two
// where it calls Post, so that several workers' calls can be batched: advance runs up
// to that call, and pushEdges takes its result.
//
// A root is the lowest frame of a set, as far as this worker knows. Invariant: every
// frame is in the set of the nearest root at or below it, and each root is reached
// from the set of the one before by an edge whose marks are in the root's entry.
type worker struct {
	thread *space.Thread
	sets   *unionfind.Forest
	bit    unionfind.Bit

	stack space.Stack
	roots mem.Stack[int] // the paper's R: positions of frames

	firstVisit bool // no worker has expanded the top frame's state before
}

// stepsPerTurn bounds advance, since backtracking can go on for millions of frames.
const stepsPerTurn = 64

// advance runs until the worker needs a state's successors, and returns that state.
// It returns 0 if the turn is over first, or if the stack is empty.
func (w *worker) advance() (state space.ID, err error) {
	for i := 0; i < stepsPerTurn && state == 0 && err == nil && !w.stack.Empty(); i++ {
		state, err = w.step()
	}
	return state, err
}

// step deals with the top of the stack, and returns a state to expand or 0.
func (w *worker) step() (space.ID, error) {
	top := w.stack.Top()
	state, isFrame := w.stack.At(top)
	if isFrame {
		return w.finish(state), nil
	}
	status := w.sets.Claim(state, w.bit)
	switch status {
	case unionfind.Dead:
		w.stack.Pop()
		return 0, nil
	case unionfind.Found:
		marks := w.stack.Marks(top)
		w.stack.Pop()
		return 0, w.closeCycle(state, marks)
	}
	if err := w.roots.Reserve(1); err != nil {
		return 0, err
	}
	w.stack.Enter(state)
	w.roots.Push(top)
	if w.firstVisit = status == unionfind.Unvisited; w.firstVisit {
		return state, nil
	}
	return w.pickOrReturn(state), nil
}

// finish deals with a frame whose edges are all followed. Unlike in the paper, only a root goes
// on to pick from the set's list. Any other frame returns to the frames below, which still
// have edges of their own to follow, instead of taking other workers' states.
func (w *worker) finish(state space.ID) space.ID {
	switch {
	case *w.roots.Top() != w.stack.Top():
		w.sets.MarkDone(state)
	case w.sets.Alone(state): // Each edge leads to a dead set or to the state itself.
		w.sets.MarkDead(state)
		w.roots.Pop()
	default:
		w.sets.MarkDone(state)
		return w.pickOrReturn(state)
	}
	w.stack.Pop()
	return 0
}

// pickOrReturn gives the top frame, a root, a busy state of its set to expand, or pops the
// frame and returns 0.
func (w *worker) pickOrReturn(state space.ID) space.ID {
	busy, outcome := w.sets.Pick(state)
	switch {
	case outcome == unionfind.Empty:
		// The set is a finished component. The marks of the edge that led here can be
		// dropped: if its source is in this set too, another worker made that state
		// done, and added the marks of its edges first.
	case w.roots.Len > 1 && w.sets.SameSet(busy, w.root(w.roots.Len-2)):
		// Another worker united this set with the one below, so this frame is no root.
		w.sets.AddMarks(busy, w.stack.Marks(w.stack.Top()))
	case outcome == unionfind.Pending:
		w.stack.Enter(busy) // a done state: the next step picks on from there
		return 0
	default:
		w.stack.Enter(busy)
		w.sets.Revisit(busy)
		w.firstVisit = false
		return busy
	}
	w.roots.Pop()
	w.stack.Pop()
	return 0
}

func (w *worker) root(i int) space.ID { return w.stack.State(w.roots.Data[i]) }

// pushEdges takes the edges of the state that advance returned: those of the thread's batch
// from start on, whose targets are in the given sets.
//
// Unlike in the paper, edges to dead and found states are handled at once, while their
// nodes are cached. Of the rest, those to unvisited states are followed first, in
// random order, which keeps workers apart.
func (w *worker) pushEdges(source space.ID, start int, sets []unionfind.Set) error {
	t := w.thread
	if w.firstVisit {
		t.CountEdges(len(sets))
	}
	if err := w.stack.Reserve(len(sets)); err != nil {
		return err
	}
	var own space.ID // a root, now or earlier, of the source's set
	var ownMarks explore.Marks
	unvisitedEnd := start
	for i, set := range sets {
		switch edge := start + i; {
		case set.Root == own:
			ownMarks |= t.Marks(edge)
		case set.Unvisited():
			t.Move(unvisitedEnd, edge)
			unvisitedEnd++
		case set.Dead():
		case w.sets.Found(set, w.bit):
			if own = set.Root; own == source && t.Targets()[edge] == source {
				w.sets.NoteSelfLoop(source)
			}
			if err := w.closeCycle(own, t.Marks(edge)); err != nil {
				return err
			}
		default:
			w.stack.Push(t.Targets()[edge], t.Marks(edge))
		}
	}
	if ownMarks != 0 {
		w.sets.AddMarks(own, ownMarks)
	}
	if unvisitedEnd > start {
		w.stack.PushShuffled(t, start, unvisitedEnd)
	}
	return nil
}

// closeCycle handles an edge from the top frame to a set on the stack: it unites
// all sets from that one up, with the marks of the edges between them.
func (w *worker) closeCycle(target space.ID, marks explore.Marks) error {
	keep := w.roots.Len
	for !w.sets.SameSet(w.root(keep-1), target) {
		keep--
	}
	if keep < w.roots.Len {
		// Bottom up, each set is hung right under the final root.
		below := w.stateBelowRoot(keep)
		for i := keep; i < w.roots.Len; i++ {
			// A cycle can be as long as the whole search, so heed the context on the way.
			if uint16(i-keep) == math.MaxUint16 && w.thread.Expired() != nil {
				return w.thread.Expired()
			}
			state := w.root(i)
			marks |= w.stack.Marks(w.roots.Data[i])
			w.sets.Unite(state, below)
			below = state
		}
		w.roots.Len = keep
	}
	if marks != 0 {
		w.sets.AddMarks(target, marks)
	}
	return nil
}

// stateBelowRoot returns a state of the set below root i, if possible that of the
// nearest frame. Unite locks the set's list at the state that it is given, and workers
// would contend for that set's root, since their stacks all start alike.
func (w *worker) stateBelowRoot(i int) space.ID {
	position := w.roots.Data[i]
	for range 32 {
		position--
		if state, isFrame := w.stack.At(position); isFrame {
			return state
		}
	}
	return w.root(i - 1)
}

func (w *worker) free() {
	w.stack.Free()
	w.roots.Free()
}

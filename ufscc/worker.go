package ufscc

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A worker is Algorithm 3 of the paper, with its recursion on a stack and cut in
// two where it calls Post: advance runs up to that call, and receive takes its result.
//
// Invariant: every frame is in the set of the nearest root at or below it, and
// each root is reached from the set of the one before by an edge whose marks are
// in the root's entry.
type worker struct {
	thread *space.Thread
	sets   *unionfind.Forest
	bit    unionfind.Bit

	stack space.Stack
	roots mem.Stack[int] // the paper's R: positions of frames

	ended bool
	first bool // no worker has expanded the top frame's state before
}

// stepsPerTurn bounds advance, since backtracking can go on for millions of frames.
const stepsPerTurn = 64

// advance goes on until the worker needs a state's successors, and returns that
// state. It returns 0 if it only pauses, or has ended.
func (w *worker) advance() (state space.ID, err error) {
	for i := 0; i < stepsPerTurn && state == 0 && err == nil; i++ {
		if w.stack.Empty() {
			if more, err := w.stack.Start(w.thread); !more {
				w.ended = true
				return 0, err
			}
		}
		state, err = w.step()
	}
	return state, err
}

// step deals with the top of the stack, and returns a state to expand or 0.
func (w *worker) step() (space.ID, error) {
	state, isFrame := w.stack.At(w.stack.Top())
	if isFrame { // all its edges are followed
		w.sets.Done(state)
		return w.pickOrReturn(state), nil
	}
	status := w.sets.Claim(state, w.bit)
	switch status {
	case unionfind.Dead:
		w.stack.Pop()
		return 0, nil
	case unionfind.Found:
		return 0, w.closeCycle(state, w.stack.Pop())
	}
	w.stack.Enter(state)
	if err := w.roots.Append(w.stack.Top()); err != nil {
		return 0, err
	}
	if status == unionfind.Foreign {
		return w.pickOrReturn(state), nil
	}
	w.first = true
	return state, nil
}

// pickOrReturn gives the top frame a busy state of its set to expand, or pops the
// frame and returns 0. A frame whose set goes on below it leaves the picking to
// the frames there, which still have edges of their own to follow.
func (w *worker) pickOrReturn(state space.ID) space.ID {
	if *w.roots.Top() != w.stack.Top() {
		w.stack.Pop()
		return 0
	}
	busy, outcome := w.sets.Pick(state)
	switch {
	case outcome == unionfind.Empty:
		// If the caller's state is in this dead set, another worker made it done,
		// and added the marks of its edges first.
		w.roots.Pop()
		w.stack.Pop()
	case w.roots.Len > 1 && w.sets.SameSet(busy, w.root(w.roots.Len-2)):
		// Another worker closed the cycle.
		w.roots.Pop()
		w.sets.AddMarks(busy, w.stack.Pop())
	case outcome == unionfind.Pending:
		w.stack.Enter(busy) // a done state: the next step picks on from there
	default:
		w.stack.Enter(busy)
		w.first = w.sets.Visit(busy)
		return busy
	}
	return 0
}

func (w *worker) root(i int) space.ID { return w.stack.State(w.roots.Data[i]) }

// receive takes the edges of the state that advance returned.
//
// Edges to dead and found states are dealt with now, while their nodes are
// cached. Of the rest, those to unclaimed states are followed first, which keeps
// workers apart.
func (w *worker) receive(targets []space.ID, marks []explore.Marks) error {
	if w.first {
		w.thread.Count(len(targets))
	}
	if err := w.stack.Reserve(len(targets)); err != nil {
		return err
	}
	fresh := 0
	for i, target := range targets {
		switch status, root := w.sets.Peek(target, w.bit); status {
		case unionfind.Dead:
		case unionfind.Found:
			if err := w.closeCycle(root, space.MarksOf(marks, i)); err != nil {
				return err
			}
		case unionfind.Foreign:
			w.stack.Push(target, space.MarksOf(marks, i))
		case unionfind.Fresh:
			targets[fresh] = target
			if marks != nil {
				marks[fresh] = marks[i]
			}
			fresh++
		}
	}
	w.thread.Shuffle(targets[:fresh], marks)
	return w.stack.PushAll(targets[:fresh], marks)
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
		below := w.caller(keep)
		for i, position := range w.roots.Items()[keep:] {
			// A cycle can be as long as the whole search.
			if i%(1<<16) == 1<<16-1 && w.thread.Expired() != nil {
				return w.thread.Expired()
			}
			state := w.stack.State(position)
			w.sets.Unite(state, below)
			marks |= w.stack.Marks(position)
			below = state
		}
		w.roots.Len = keep
	}
	if marks != 0 {
		w.sets.AddMarks(target, marks)
	}
	return nil
}

// caller returns a state in the set under root i, if possible that of the nearest
// frame. Unite locks the list there, and the far end of the stack is where all
// workers meet.
func (w *worker) caller(i int) space.ID {
	position := w.roots.Data[i]
	for range 32 {
		position = w.stack.Below(position)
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

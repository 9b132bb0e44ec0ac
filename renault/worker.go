package renault

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A frame is a state on a worker's search path.
type frame struct {
	index   uint32 // among the live states
	lowlink uint32 // the lowest index that it is known to reach
}

// A worker is one thread's run of Tarjan's algorithm.
type worker struct {
	thread *space.Thread
	sets   *unionfind.Forest

	stack  space.Stack
	frames mem.Stack[frame]
	live   liveStates
}

func runWorker(t *space.Thread, sets *unionfind.Forest) error {
	w := &worker{thread: t, sets: sets, stack: t.NewStack()}
	w.frames.Budget, w.live.states.Budget, w.live.slots.Budget = t.Budget, t.Budget, t.Budget
	defer w.free()
	err := w.search()
	if t.Acceptance != 0 && t.Expired() == nil {
		w.linkPath()
	}
	return err
}

func (w *worker) search() error {
	for w.sets.Accepting == 0 {
		if more, err := w.stack.Ready(w.thread); !more {
			return err
		}
		top := w.stack.Top()
		if v, isFrame := w.stack.At(top); isFrame {
			w.leave(v, w.stack.Pop())
		} else if w.followIfKnown(v, w.stack.Marks(top)) {
			w.stack.Pop()
		} else if err := w.enter(v); err != nil {
			return err
		}
	}
	return nil
}

// followIfKnown handles an edge from the top frame to a dead or live state. It reports
// false if the target is new to this worker.
func (w *worker) followIfKnown(target space.ID, marks explore.Marks) bool {
	if w.sets.Dead(target) {
		return true
	}
	index := w.live.index(target)
	if index != 0 {
		w.link(target, index, marks)
	}
	return index != 0
}

// link notes an edge from the top frame to a state of its own component, through
// which it reaches the given index.
func (w *worker) link(target space.ID, index uint32, marks explore.Marks) {
	top := w.frames.Top()
	top.lowlink = min(top.lowlink, index)
	w.sets.Link(w.live.at(top.index), target)
	w.sets.AddMarks(target, marks)
}

func (w *worker) enter(v space.ID) error {
	if err := w.frames.Reserve(1); err != nil {
		return err
	}
	index, err := w.live.push(v)
	if err != nil {
		return err
	}
	w.frames.Push(frame{index: index, lowlink: index})
	w.stack.Enter(v)

	first := w.sets.Visit(v)
	if err := w.thread.Expand(v); err != nil {
		return err
	}
	targets, marks := w.thread.Edges(0)
	if first {
		w.thread.CountEdges(len(targets))
		w.sets.NoteSelfLoop(v, targets)
	}
	if err := w.stack.Reserve(len(targets)); err != nil {
		return err
	}
	w.thread.Shuffle(targets, marks)
	for i, target := range targets {
		if !w.followIfKnown(target, space.MarksOf(marks, i)) {
			w.stack.Push(target, space.MarksOf(marks, i))
		}
	}
	return nil
}

// leave returns from the top frame, which was entered past the given marks.
//
// A worker may take v for the first state of a component because it skipped the
// rest as dead. But only whole components die, so then v is dead already.
func (w *worker) leave(v space.ID, marks explore.Marks) {
	if top := w.frames.Pop(); top.lowlink < top.index {
		w.link(v, top.lowlink, marks)
	} else {
		w.sets.MarkDead(v)
		w.live.truncate(top.index)
	}
}

// linkPath makes, after an early stop, the links that backtracking would have made, and
// marks nothing dead. A back edge links its ends before the path between them is
// linked, but a counterexample needs a set that is strongly connected by its own edges.
func (w *worker) linkPath() {
	for w.frames.Len > 0 {
		if top := w.frames.Pop(); top.lowlink < top.index {
			w.link(w.live.at(top.index), top.lowlink, 0)
		}
	}
}

func (w *worker) free() {
	w.stack.Free()
	w.frames.Free()
	w.live.states.Free()
	w.live.slots.Free()
}

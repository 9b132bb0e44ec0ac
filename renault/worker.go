package renault

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A frame is a state on a worker's search path.
type frame struct {
	member  space.ID // of its set: itself, or a root that the set has had
	index   uint32   // among the live states
	lowlink uint32   // the lowest index that it is known to reach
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
	w := &worker{thread: t, sets: sets, stack: t.NewStack(), live: newLiveStates(t, sets)}
	w.frames.Budget = t.Budget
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
		v, isFrame := w.stack.At(top)
		if isFrame {
			w.leave(w.stack.Marks(top))
		} else if !w.followIfKnown(v, w.stack.Marks(top)) {
			if err := w.enter(v); err != nil {
				return err
			}
			continue
		}
		w.stack.Pop()
	}
	return nil
}

// followIfKnown handles an edge from the top frame to a dead or live state. It reports
// false if the target is new to this worker.
func (w *worker) followIfKnown(target space.ID, marks explore.Marks) bool {
	set := w.sets.Find(target)
	if set.Dead() || set.Unvisited() {
		return set.Dead()
	}
	index := w.live.index(target)
	if index != 0 {
		w.link(set.Root, index, marks)
	}
	return index != 0
}

// link notes an edge from the top frame to a state of its own component, through
// which it reaches the given index.
func (w *worker) link(target space.ID, index uint32, marks explore.Marks) {
	top := w.frames.Top()
	if top.lowlink = min(top.lowlink, index); top.member != target {
		top.member = w.sets.Link(top.member, target)
	}
	if marks != 0 {
		w.sets.AddMarks(target, marks)
	}
}

func (w *worker) enter(v space.ID) error {
	if err := w.frames.Reserve(1); err != nil {
		return err
	}
	first := w.sets.Visit(v)
	index, err := w.live.push(v, first)
	if err != nil {
		return err
	}
	w.frames.Push(frame{member: v, index: index, lowlink: index})
	w.stack.Enter(v)
	if err := w.thread.Expand(v); err != nil {
		return err
	}
	t, unknown := w.thread, 0
	if first {
		t.CountEdges(t.Degree(0))
	}
	for edge, target := range t.Targets() {
		if target == v {
			w.sets.NoteSelfLoop(v)
		}
		if !w.followIfKnown(target, t.Marks(edge)) {
			t.Move(unknown, edge)
			unknown++
		}
	}
	if err := w.stack.Reserve(unknown); err != nil {
		return err
	}
	w.stack.PushShuffled(t, 0, unknown)
	return nil
}

// leave returns from the top frame, which was entered past the given marks.
//
// A worker may take a state for the first state of a component because it skipped the
// rest as dead. But only whole components die, so then it is dead already.
func (w *worker) leave(marks explore.Marks) {
	if top := w.frames.Pop(); top.lowlink < top.index {
		w.link(top.member, top.lowlink, marks)
	} else {
		w.sets.MarkDead(top.member)
		w.live.truncate(top.index)
	}
}

// linkPath makes, after an early stop, the links that backtracking would have made, and
// marks nothing dead. A back edge links its ends before the path between them is
// linked, but a counterexample needs a set that is strongly connected by its own edges.
func (w *worker) linkPath() {
	for w.frames.Len > 0 {
		if top := w.frames.Pop(); top.lowlink < top.index {
			w.link(top.member, top.lowlink, 0)
		}
	}
}

func (w *worker) free() {
	w.stack.Free()
	w.frames.Free()
	w.live.free()
}

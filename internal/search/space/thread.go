package space

import (
	"math/rand/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// A Thread is one goroutine's access to a space. It must call Poll often, and
// end when that fails.
type Thread struct {
	*Space
	Index   int
	Session *store.Session // nil for a numbered graph

	// Stats is added to the space's counts when the thread ends.
	Stats explore.Counts

	// Batch has the result of the last [Thread.Expand] or [Thread.ExpandAll].
	Batch

	graph        explore.Graph
	postEach     PostEach  // nil unless the graph has one
	inspector    Inspector // likewise
	inspected    []ID
	words        int
	markAllEdges bool          // the graph has no marks of its own
	random       uint64        // see [Stack.PushShuffled]
	starts       store.Range   // vertices of a numbered graph that this thread has taken and not started from
	posted       explore.Edges // by the graph's last call
}

// Fork returns a view of g on which one goroutine may call Post: a new fork if g is an
// [explore.Forker], and otherwise g itself.
func Fork(g explore.Graph) explore.Graph {
	if forker, ok := g.(explore.Forker); ok {
		return forker.Fork()
	}
	return g
}

// NewThread returns a thread for work outside [Space.Run]. It must be closed.
func (s *Space) NewThread(index int) *Thread {
	t := &Thread{Space: s, Index: index, graph: Fork(s.graph), words: s.graph.Words()}
	t.random = rand.NewPCG(s.opts.Seed, uint64(index)).Uint64()
	if marked, ok := s.graph.(explore.Marked); ok {
		t.markAllEdges = marked.Acceptance() == 0
	}
	if s.Acceptance == 0 {
		t.postEach = BatchPost(t.graph)
	}
	t.inspector, _ = t.graph.(Inspector)
	if s.store != nil {
		t.Session = s.store.NewSession()
	}
	return t
}

// Close ends the thread.
func (t *Thread) Close() {
	if t.Session != nil {
		t.Stats.FailedSwaps += t.Session.FailedSwaps()
		t.Session.Leave()
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.counts.Transitions += t.Stats.Transitions
	t.counts.Deadlocks += t.Stats.Deadlocks
	t.counts.Expansions += t.Stats.Expansions
	t.counts.Reexplored += t.Stats.Reexplored
	t.counts.FailedSwaps += t.Stats.FailedSwaps
}

// CountEdges adds one state's edges to Stats. Call it once for each state.
func (t *Thread) CountEdges(edges int) {
	t.Stats.Transitions += int64(edges)
	if edges == 0 {
		t.Stats.Deadlocks++
	}
}

// Poll fails once the search has stopped, and lets the store grow.
func (t *Thread) Poll() error {
	if t.stopped.Load() {
		return errStopped
	}
	if t.Session != nil {
		return t.Session.Poll()
	}
	return nil
}

// nextVertex returns a vertex of a numbered graph that no thread has had, or 0.
func (t *Thread) nextVertex() ID {
	if t.starts.Len() == 0 {
		order := t.numbered.Order()
		share := min(order/(8*t.opts.Threads())+1, 1<<14)
		t.mutex.Lock()
		t.starts = store.Range{Start: t.startsTaken + 1, End: ID(min(int(t.startsTaken)+share, order)) + 1}
		t.startsTaken = t.starts.End - 1
		t.mutex.Unlock()
		if t.starts.Len() == 0 {
			return 0
		}
	}
	t.starts.Start++
	return t.starts.Start - 1
}

package space

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/prefetch"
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

	graph        explore.Graph
	words        int
	markAllEdges bool // the graph has no marks of its own
	random       rand.PCG
	starts       store.Range // vertices of a numbered graph that this thread has taken and not started from

	posted  explore.Edges // by the last Post
	ends    []int         // the edges of source i are targets[ends[i]:ends[i+1]], and likewise marks
	targets []ID
	marks   []explore.Marks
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
	t.random.Seed(s.opts.Seed, uint64(index))
	if marked, ok := s.graph.(explore.Marked); ok {
		t.markAllEdges = marked.Acceptance() == 0
	}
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

// Expand generates the edges of all sources, for [Thread.Edges], and prefetches
// their targets' nodes. A larger batch hides more of the memory's latency.
func (t *Thread) Expand(sources ...ID) (err error) {
	t.Stats.Expansions += int64(len(sources))
	t.ends, t.marks = append(t.ends[:0], 0), t.marks[:0]
	if t.numbered != nil {
		t.expandNumbered(sources)
		return nil
	}
	edges := 0
	for _, source := range sources {
		state := t.Session.Load(source)
		n, err := t.Post(state)
		if err != nil {
			return &explore.PostError{State: slices.Clone(state), Err: err}
		}
		edges += n
		t.ends = append(t.ends, edges)
	}
	t.targets, err = t.Session.Intern()
	return err
}

func (t *Thread) expandNumbered(sources []ID) {
	targets := t.targets[:0]
	for _, source := range sources {
		for _, v := range t.numbered.Successors(source - 1) {
			targets = append(targets, v+1)
		}
		t.ends = append(t.ends, len(targets))
	}
	t.targets = targets
	prefetch.Records(t.Nodes.Words, t.Nodes.Stride, targets)
}

// Post queues the successors of state in the session and returns their number.
func (t *Thread) Post(state explore.State) (int, error) {
	t.posted.Reset()
	if err := t.graph.Post(state, &t.posted); err != nil {
		return 0, err
	}
	n := int(uint32(len(t.posted.Targets)) / uint32(t.words))
	if n*t.words != len(t.posted.Targets) {
		return 0, fmt.Errorf("the graph's Post gave %d words, which is not whole states of %d", len(t.posted.Targets), t.words)
	}
	if t.Acceptance != 0 {
		if err := t.keepMarks(n); err != nil {
			return 0, err
		}
	}
	t.Session.Add(t.posted.Targets)
	return n, nil
}

func (t *Thread) keepMarks(edges int) error {
	if t.markAllEdges {
		for range edges {
			t.marks = append(t.marks, t.Acceptance)
		}
		return nil
	}
	if len(t.posted.Marks) != edges {
		return fmt.Errorf("the graph's Post gave %d edges but %d sets of marks", edges, len(t.posted.Marks))
	}
	for _, marks := range t.posted.Marks {
		t.marks = append(t.marks, marks&t.Acceptance)
	}
	return nil
}

// Labels returns the labels of the edges that the last Post found.
func (t *Thread) Labels() []uint32 { return t.posted.Labels }

// Edges returns the edges of the last Expand's i-th source. There are no marks
// unless the goal is Cycle. The caller may reorder both.
func (t *Thread) Edges(i int) ([]ID, []explore.Marks) {
	start, end := t.ends[i], t.ends[i+1]
	if t.Acceptance == 0 {
		return t.targets[start:end], nil
	}
	return t.targets[start:end], t.marks[start:end]
}

// Targets returns the targets of all edges of the last Expand.
func (t *Thread) Targets() []ID { return t.targets }

// Shuffle puts edges in random order. One random number serves four swaps.
func (t *Thread) Shuffle(targets []ID, marks []explore.Marks) {
	var bits uint64
	for i := 1; i < len(targets); i++ {
		if i%4 == 1 {
			bits = t.random.Uint64()
		}
		j := int(uint64(uint16(bits)) * uint64(i+1) >> 16)
		bits >>= 16
		targets[i], targets[j] = targets[j], targets[i]
		if marks != nil {
			marks[i], marks[j] = marks[j], marks[i]
		}
	}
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

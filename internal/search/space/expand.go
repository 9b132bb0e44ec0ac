package space

// This file generates the edges of a batch of states.

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A Batch is some sources and their edges.
type Batch struct {
	// These are kept only by [Thread.ExpandAll], and for an [Inspector].
	States []uint32 // end to end
	labels []uint32

	Failures []Failure // in the order of their sources

	ends    []uint32 // the edges of source i are targets[ends[i]:ends[i+1]], and likewise marks and labels
	targets []ID
	marks   []explore.Marks
}

// A Failure is an error of the graph's Post. Its source has no edges.
type Failure struct {
	Source int
	Err    error
}

// Len returns the number of sources.
func (b *Batch) Len() int { return len(b.ends) - 1 }

// Degree returns the number of edges of the i-th source.
func (b *Batch) Degree(i int) int { return int(b.ends[i+1] - b.ends[i]) }

// Edges returns the edges of the i-th source. There are no marks
// unless the goal is Cycle. The caller may reorder both.
func (b *Batch) Edges(i int) ([]ID, []explore.Marks) {
	start, end := b.ends[i], b.ends[i+1]
	if len(b.marks) == 0 {
		return b.targets[start:end], nil
	}
	return b.targets[start:end], b.marks[start:end]
}

// Span returns where the edges of the i-th source lie among all edges.
func (b *Batch) Span(i int) (start, end int) { return int(b.ends[i]), int(b.ends[i+1]) }

// Marks returns the marks of one of all edges.
func (b *Batch) Marks(edge int) explore.Marks {
	if uint(edge) < uint(len(b.marks)) {
		return b.marks[edge]
	}
	return 0
}

// Move overwrites one of all edges with another.
func (b *Batch) Move(to, from int) {
	if b.targets[to] = b.targets[from]; len(b.marks) > 0 {
		b.marks[to] = b.marks[from]
	}
}

// Labels returns the labels of those edges, or nil unless the graph gave one for each edge.
func (b *Batch) Labels(i int) []uint32 {
	if len(b.labels) != len(b.targets) {
		return nil
	}
	return b.labels[b.ends[i]:b.ends[i+1]]
}

// Targets returns the targets of all edges.
func (b *Batch) Targets() []ID { return b.targets }

// Replace gives the sources other edges, without labels or marks. Those of source i are
// targets[ends[i]:ends[i+1]].
func (b *Batch) Replace(targets []ID, ends []uint32) {
	b.targets, b.labels = targets, b.labels[:0]
	copy(b.ends, ends)
}

// Err returns the error of Post in the i-th source.
func (b *Batch) Err(i int) error {
	for _, f := range b.Failures {
		if f.Source == i {
			return f.Err
		}
	}
	return nil
}

func (b *Batch) reset() {
	b.States, b.labels, b.Failures, b.ends, b.marks = b.States[:0], b.labels[:0], b.Failures[:0], append(b.ends[:0], 0), b.marks[:0]
}

// A PostEach is a labelled graph's Post for states that lie end to end, one for each of ends. It
// appends to out, and notes the length of out.Labels after each state. Done is how many
// states came before the error, if there is one.
type PostEach = func(states []uint32, out *explore.Edges, ends []uint32) (done int, err error)

// A Batcher may have a PostEach, which spares each state the calls that lead to Post.
type Batcher interface {
	BatchPost(self explore.Graph) PostEach
}

// BatchPost returns a graph's PostEach, or nil if it has none.
func BatchPost(g explore.Graph) PostEach {
	if b, ok := g.(Batcher); ok {
		return b.BatchPost(g)
	}
	return nil
}

// An Inspector is a fork of a labelled graph that is shown each batch of [Thread.Expand] before the search is,
// with its states, labels and failures. It may call [Batch.Replace]. Only its own error ends the search.
type Inspector interface {
	Inspect(t *Thread, sources []ID) error
}

// Expand generates the edges of all sources, and prefetches their targets' nodes.
// A larger batch hides more of the memory's latency.
func (t *Thread) Expand(sources ...ID) (err error) {
	t.Stats.Expansions += int64(len(sources))
	if t.numbered != nil {
		t.expandNumbered(sources)
		return nil
	}
	if t.inspector != nil {
		return t.expandInspected(sources)
	}
	if t.generate(sources, false); len(t.Failures) > 0 {
		first := t.Failures[0]
		return &explore.PostError{State: slices.Clone(t.Session.Load(sources[first.Source])), Err: first.Err}
	}
	t.targets, err = t.Session.Intern()
	return err
}

func (t *Thread) expandInspected(sources []ID) (err error) {
	t.generate(sources, true)
	if t.targets, err = t.Session.Intern(); err != nil {
		return err
	}
	t.inspected = append(t.inspected[:0], sources...) // Otherwise sources would escape.
	return t.inspector.Inspect(t, t.inspected)
}

// ExpandAll is Expand, but goes on where Post fails, keeps states and labels, and counts the edges.
func (t *Thread) ExpandAll(sources []ID) (err error) {
	t.generate(sources, true)
	if t.targets, err = t.Session.Intern(); err != nil {
		return err
	}
	for i := range sources {
		t.CountEdges(t.Degree(i))
	}
	t.Stats.Deadlocks -= int64(len(t.Failures)) // They have no edges, but are no deadlocks.
	t.Stats.Expansions += int64(len(sources))
	return nil
}

func (t *Thread) expandNumbered(sources []ID) {
	t.reset()
	targets := t.targets[:0]
	for _, source := range sources {
		for _, v := range t.numbered.Successors(source - 1) {
			targets = append(targets, v+1)
		}
		t.ends = append(t.ends, uint32(len(targets)))
	}
	t.targets = targets
	prefetch.Records(t.Nodes.Words, t.Nodes.Stride, targets)
}

// generate starts a batch, and queues the successors of its sources in the session.
func (t *Thread) generate(sources []ID, keep bool) {
	t.reset()
	if t.postEach != nil {
		// While one chunk is generated, the store prefetches for the one before.
		// With slices.Chunk, sources would escape, and each Expand of one state would allocate.
		const chunk = 16
		for ; len(sources) > 0; sources = sources[min(chunk, len(sources)):] {
			t.postChunk(sources[:min(chunk, len(sources))], keep)
		}
		return
	}
	for i, source := range sources {
		state := t.Session.Load(source)
		n, err := t.post(state)
		if t.ends = append(t.ends, t.ends[i]+uint32(n)); keep {
			t.States = append(t.States, state...)
		}
		if err != nil {
			t.Failures = append(t.Failures, Failure{i, err})
		} else if keep {
			t.labels = append(t.labels, t.posted.Labels...)
		}
	}
}

func (t *Thread) postChunk(sources []ID, keep bool) {
	states, first := t.Session.LoadAll(sources), t.Len()
	if keep {
		t.States = append(t.States, states...)
	}
	t.ends = slices.Grow(t.ends, len(sources))[:len(t.ends)+len(sources)]
	t.posted.Targets, t.posted.Labels = t.posted.Targets[:0], t.labels
	for i := 0; i < len(sources); i++ {
		done, err := t.postEach(states[i*t.words:], &t.posted, t.ends[first+i+1:])
		if i += done; err != nil {
			t.Failures, t.ends[first+i+1] = append(t.Failures, Failure{first + i, err}), t.ends[first+i]
		}
	}
	t.labels = t.posted.Labels
	t.Session.AddSuccessors(t.posted.Targets, t.ends[first:])
}

// post queues the successors of state in the session and returns their number.
func (t *Thread) post(state explore.State) (int, error) {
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

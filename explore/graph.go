package explore

// A State is a vertex of an implicit graph: a fixed number of 32-bit words.
// Two states are the same vertex exactly when all their words are equal, so
// unused bits must be zero. Fewer words make a faster, smaller search.
type State = []uint32

// Marks is a set of acceptance marks, one bit each.
type Marks uint64

// A Graph is a directed graph given by its initial state and its successor
// function.
type Graph interface {
	// Words returns the length of every state, from 1 to [MaxWords].
	Words() int

	// Initial returns the state that searches start from.
	Initial() State

	// Post adds the edges that leave s to out, which is empty on entry. It must
	// give the same edges in the same order on every call, and must neither
	// change nor keep s. It is called from many goroutines at once, unless the
	// graph is a [Forker]. An error ends the search with a [*PostError].
	Post(s State, out *Edges) error
}

// A Forker is a Graph whose Post needs scratch space or gathers statistics.
// Searches call Post only on forks, and use each from one goroutine at a time.
type Forker interface {
	Graph

	// Fork returns a private view of the same graph. It may be called from many
	// goroutines at once.
	Fork() Graph
}

// A Marked graph puts acceptance marks on its edges.
type Marked interface {
	Graph

	// Acceptance returns the marks that a cycle must all pass to be accepting.
	// When there are none, every cycle is accepting.
	Acceptance() Marks
}

// A Labelled graph names the action behind each edge.
type Labelled interface {
	Graph

	// LabelName returns the text of a label that Post put in [Edges.Labels].
	LabelName(label uint32) string
}

// A Numbered graph is stored explicitly: its states are the single words 0 to
// Order()-1. A decomposition covers all of them, reachable or not, and indexes
// them directly instead of hashing.
type Numbered interface {
	Graph

	// Order returns the number of vertices.
	Order() int

	// Successors returns the targets of v's edges. The caller must not change them.
	Successors(v uint32) []uint32
}

// Edges holds the edges that leave one state. Searches reuse its slices, so a
// Post that only appends to them allocates nothing in the long run.
type Edges struct {
	Targets []uint32 // the target states, end to end
	Labels  []uint32 // one per edge if the graph is Labelled
	Marks   []Marks  // one per edge if the graph is Marked
}

// Add appends an edge to a copy of s and returns the copy, which the caller may
// change until the next Add.
func (e *Edges) Add(s State) State {
	start := len(e.Targets)
	e.Targets = append(e.Targets, s...)
	return e.Targets[start:]
}

// Reset empties e and keeps its memory.
func (e *Edges) Reset() {
	e.Targets, e.Labels, e.Marks = e.Targets[:0], e.Labels[:0], e.Marks[:0]
}

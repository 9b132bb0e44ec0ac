package incremental

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/offline"
)

// The sizes of the pieces that a thread takes from a parallel loop. The loops are short
// and never interrupted, so that no graph is left half edited.
const (
	vertexGrain   = 1 << 14
	wordGrain     = vertexGrain / 64
	editGrain     = 1 << 12
	frontierGrain = 1 << 9
)

// A Tracker holds a graph and keeps its strongly connected components current.
// It works in parallel, but must be used from one goroutine at a time.
type Tracker struct {
	config  Config
	opts    explore.Options
	workers int

	leftovers offline.Algorithm // decomposes what the sweeps of an update leave
	work      workCounts

	forward     *adjacency
	reverse     reverse
	overlays    [2]overlay // by direction: the edits of local updates; those against the edges only with a certificate
	shared      bool       // whether a caller holds forward's graph, which must then stay current
	policy      policy
	certificate certificate

	root     []uint32 // by vertex: the lowest vertex of its component
	size     []uint32 // by vertex: the size of the component of which it is the root
	count    int      // of components
	largest  uint32   // the root of a largest component
	runnerUp uint32   // no other component is larger

	// staleRoots says that the certificate's members may have an earlier root in root and next.
	// Theirs is largest. This spares a local update from renaming them all.
	staleRoots bool

	// Scratch space, kept between batches because fresh pages are slow to get.
	next   []uint32 // the roots after the batch; between batches, equal to root
	number []uint32 // by vertex
	sorter sorter
	sets   localSets
}

// workCounts tell tests what all batches have cost.
type workCounts struct {
	swept       int // vertices that sweeps have reached
	read        int // vertices and edges that local updates have read
	compactions int
}

// A Result says what one batch did.
type Result struct {
	Method Method // [Update] or [Recompute]
	Reason string // why [Auto] recomputed, if it did

	Inserted, Deleted int // changes in the batch

	// Merged lists the new components with vertices from several old ones, and
	// Split the old ones whose vertices are now in several, both by rising root.
	// A new vertex counts as an old component of its own.
	Merged, Split []Regrouping

	Elapsed time.Duration // all of Apply
	Editing time.Duration // the part of it spent checking the batch and changing the edges
}

// New decomposes a copy of g. Of opts, the tracker uses Workers, Seed, Memory
// and MaxStates, which limits the vertices.
func New(ctx context.Context, g *graph.Graph, config Config, opts explore.Options) (*Tracker, error) {
	return start(ctx, g, nil, config, opts)
}

// start is [New], but skips the decomposition if roots is not nil.
func start(ctx context.Context, g *graph.Graph, roots []uint32, config Config, opts explore.Options) (*Tracker, error) {
	if config.Method = cmp.Or(config.Method, Auto); !slices.Contains([]Method{Auto, Update, Recompute}, config.Method) {
		return nil, fmt.Errorf("unknown method %q: use auto, update or recompute", config.Method)
	}
	if config.Algorithm == nil {
		config.Algorithm = offline.Auto
	}
	opts.Memory, opts.Progress, opts.Assign = limit.Memory(opts.Memory), nil, nil
	t := &Tracker{config: config, opts: opts, workers: opts.Threads()}
	t.sorter.workers, t.leftovers = t.workers, offline.Coloring
	if config.Method == Auto {
		t.leftovers = offline.Auto // colouring is quadratic on a long chain of components
	}
	if _, err := t.checkLimits(g.Order(), g.Size(), 0); err != nil {
		return nil, err
	}
	t.forward = newAdjacency(g, t.workers)
	if roots == nil {
		partition, err := config.Algorithm(ctx, &t.forward.Graph, opts)
		if err != nil {
			return nil, err
		}
		roots = lowestMembers(partition)
	}
	t.setRoots(roots)
	if config.Method != Recompute {
		if err := t.syncReverse(ctx); err != nil {
			return nil, err
		}
	}
	if config.Method != Auto {
		return t, nil
	}
	t.overlays = [2]overlay{along: newOverlay(&t.forward.Graph), against: newOverlay(&t.reverse.Graph)}
	t.sets.reset(len(roots)) // or the first batch would wait for their pages
	t.setOrder(len(roots))
	if t.hasGiant() {
		if err := t.certify(ctx, opts); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *Tracker) setRoots(roots []uint32) {
	t.root, t.next, t.number = cloneWithRoom(roots), cloneWithRoom(roots), cloneWithRoom(roots)
	t.size = resize(t.size, len(roots))
	for v, root := range roots {
		t.size[root]++
		if root == uint32(v) {
			t.count++
		}
	}
	t.findLargest()
}

// checkLimits returns an error if a graph and a batch of the given sizes do not fit, and
// otherwise options with the memory that is left for decomposing.
func (t *Tracker) checkLimits(order int, edges int64, changes int) (explore.Options, error) {
	if maxOrder := min(cmp.Or(t.opts.MaxStates, explore.MaxStates), explore.MaxStates); int64(order) > maxOrder {
		return t.opts, &explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("%d vertices, of %d allowed", order, maxOrder)}
	}
	graphs := int64(2)
	if t.config.Method == Recompute {
		graphs = 1
	}
	const perVertex, perChange = 34, 54
	need := graphs*(8*int64(order)+4*(edges+int64(changes))) + perVertex*int64(order) + perChange*int64(changes)
	if t.config.Method == Auto {
		need += 2*int64(order) + edges/2 // the sets of local updates, and full overlays
	}
	if need += need / 16; need >= t.opts.Memory {
		return t.opts, limit.OutOfMemory("updating needs over %s, of %s allowed", limit.Bytes(need), limit.Bytes(t.opts.Memory))
	}
	opts := t.opts
	opts.Memory = limit.MemoryBeside(opts.Memory, need)
	return opts, nil
}

// Graph returns the current graph. The caller must not change it; Apply does. To keep it
// current, every later batch moves its rows, so small batches are much faster for a caller
// who needs only [Tracker.Order] and [Tracker.Size].
func (t *Tracker) Graph() *graph.Graph {
	t.compact()
	t.shared = true
	return &t.forward.Graph
}

// Order returns the number of vertices.
func (t *Tracker) Order() int { return len(t.root) }

// Size returns the number of edges.
func (t *Tracker) Size() int64 { return t.forward.Size() + t.overlays[along].growth }

// Root returns the lowest vertex of v's component.
func (t *Tracker) Root(v uint32) uint32 {
	if t.staleRoots && t.certificate.members.Has(v) {
		return t.largest
	}
	return t.root[v]
}

// Count returns the number of components.
func (t *Tracker) Count() int { return t.count }

// Largest returns the number of vertices in the largest component.
func (t *Tracker) Largest() int {
	if t.count == 0 {
		return 0
	}
	return int(t.size[t.largest])
}

// Partition returns a copy of the current components.
func (t *Tracker) Partition() graph.Partition {
	t.refreshRoots()
	return graph.NewPartition(slices.Clone(t.root))
}

// Apply makes the changes of one batch, in order, and brings the components up
// to date. A vertex beyond the graph's last extends the graph up to it.
//
// A batch is applied whole or not at all: after an error, which is a
// [*MissingEdgeError] or a [*explore.LimitError], the tracker is as it was.
func (t *Tracker) Apply(ctx context.Context, batch []Change) (Result, error) {
	began := time.Now()
	if err := limit.Context(ctx); err != nil {
		return Result{}, err
	}
	if len(batch) > math.MaxInt32 {
		return Result{}, limit.OutOfMemory("a batch holds at most 2,147,483,647 changes")
	}
	var result Result
	oldOrder, order := len(t.root), len(t.root)
	for _, c := range batch {
		order = max(order, int(max(c.From, c.To))+1)
		result.Deleted += c.deletions()
	}
	result.Inserted = len(batch) - result.Deleted
	opts, err := t.checkLimits(order, t.Size(), len(batch))
	if err != nil {
		return Result{}, err
	}

	t.setOrder(order)
	if err := t.applyBatch(ctx, batch, &result, began, opts); err != nil {
		t.setOrder(oldOrder)
		return Result{}, err
	}
	if t.shared {
		t.compact()
	}
	result.Elapsed = time.Since(began)
	return result, nil
}

// setOrder adds vertices without edges, or drops such from the end.
func (t *Tracker) setOrder(order int) {
	known := len(t.root)
	t.forward.setOrder(order)
	if t.reverse.built {
		t.reverse.setOrder(order)
	}
	if t.config.Method == Auto {
		t.certificate.setOrder(order)
		for d := range t.overlays {
			t.overlays[d].patched = resizeSet(t.overlays[d].patched, order)
		}
	}
	t.root, t.next = resize(t.root, order), resize(t.next, order)
	t.size, t.number = resize(t.size, order), resize(t.number, order)
	for v := known; v < order; v++ {
		t.root[v], t.next[v], t.size[v] = uint32(v), uint32(v), 1
	}
	t.count += order - known
}

// plan checks the batch and prepares t.forward to apply it. It changes no edge.
func (t *Tracker) plan(batch []Change) error {
	edits := resize(t.forward.edits[:0], len(batch))
	parallel.Ranges(t.workers, len(batch), vertexGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			edits[i] = batch[i].edit()
		}
	})
	t.forward.edits = t.sorter.byEdge(edits, len(t.root))
	if !t.forward.plan(t.workers) {
		return firstMissingEdge(&t.forward.Graph, batch)
	}
	return nil
}

package incremental

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// The directions of a local search. They index its arrays.
const (
	along   = 0 // the edges
	against = 1
)

// errNotLocal says that a batch is left to the sweeps or to recomputing.
var errNotLocal = errors.New("the batch touches too much for a local update")

// A local is one update of [Auto] that reads only the vertices near a small batch, on one
// thread and through the overlays. It changes no component or rank until it commits.
//
// It never searches the core: those members of the certificate that keep their supports in
// both directions, and so stay in the pivot's component. Without a certificate the core is
// empty, and the reverse graph is not read.
type local struct {
	*Tracker
	*localSets
	ctx       context.Context
	certified bool

	read, budget int // vertices and edges
	nextPoll     int // the value of read at which to look at ctx
	err          error
}

// localSets are what a local update finds. They are kept between batches, since making them takes
// time for every vertex. Those in pairs are by direction.
type localSets struct {
	queued      vertexSet    // members whose supports are to be examined
	damaged     vertexSet    // the other components that lose an edge of their own
	unsupported [2]vertexSet // members that have lost all their supports
	joined      [2]vertexSet // what heads of joining edges reach, and what reaches their tails, outside the core
	reached     [2]vertexSet // what the pivot reaches anew, and what of its component reaches it anew
	leftover    vertexSet    // vertices outside the pivot's component whose own may have changed
}

func (s *localSets) reset(order int) {
	for _, set := range []*vertexSet{&s.queued, &s.damaged, &s.leftover} {
		set.reset(order)
	}
	for d := range 2 {
		s.unsupported[d].reset(order)
		s.joined[d].reset(order)
		s.reached[d].reset(order)
	}
}

// applyLocally applies a small batch. After an error, the edges and components are as they were.
func (t *Tracker) applyLocally(ctx context.Context, batch []Change, result *Result, began time.Time, opts explore.Options) error {
	if t.overlays[along].count > t.maxPatches() {
		t.compact()
	}
	if err := t.syncCertified(ctx); err != nil {
		return err
	}
	toggles, err := t.patch(batch)
	if err != nil {
		return err
	}
	result.Editing, result.Method = time.Since(began), Update

	t.sets.reset(t.Order())
	l := &local{Tracker: t, localSets: &t.sets, ctx: ctx, certified: t.certificate.members != nil, budget: t.localBudget()}
	l.search(toggles)
	roots := l.decomposeLeftover(opts)
	t.work.read += l.read
	t.policy.triedLocal(l)
	if l.err != nil {
		t.unpatch(batch)
		return l.err
	}
	l.commit(roots, result)
	return nil
}

// patch puts a batch in the overlays, or none of it. It returns the changes that add an
// edge's first copy or remove its last.
func (t *Tracker) patch(batch []Change) (toggles []Change, err error) {
	for i, c := range batch {
		copies := t.overlays[along].add(c.edit())
		if copies < 0 {
			t.unpatch(batch[:i])
			return nil, &MissingEdgeError{Index: i, From: c.From, To: c.To}
		}
		if t.certificate.members != nil {
			t.overlays[against].add(c.edit().reversed())
		}
		if copies == 1-c.deletions() && c.From != c.To {
			toggles = append(toggles, c)
		}
	}
	return toggles, nil
}

func (t *Tracker) unpatch(batch []Change) {
	for _, c := range slices.Backward(batch) {
		c.Delete = !c.Delete
		t.overlays[along].add(c.edit())
		if t.certificate.members != nil {
			t.overlays[against].add(c.edit().reversed())
		}
	}
}

// running reports whether to go on. Once it has returned false, the sets are incomplete.
func (l *local) running() bool {
	const pollInterval = 1 << 14
	if l.err == nil && l.read >= l.nextPoll {
		l.nextPoll, l.err = l.read+pollInterval, limit.Context(l.ctx)
	}
	if l.err == nil && l.read > l.budget {
		l.err = errNotLocal
	}
	return l.err == nil
}

// decomposeLeftover returns the new root of each vertex in the list of leftovers, which it sorts.
func (l *local) decomposeLeftover(opts explore.Options) []uint32 {
	vertices := l.leftover.list
	if len(vertices) == 0 || !l.running() {
		return nil
	}
	slices.Sort(vertices)
	for i, v := range vertices {
		l.number[v] = uint32(i)
	}
	g := &graph.Graph{Offsets: make([]uint64, 1, len(vertices)+1)}
	for _, v := range vertices {
		for w := range l.overlays[along].successors(v) {
			if l.leftover.has(w) {
				g.Targets = append(g.Targets, l.number[w])
			}
		}
		g.Offsets = append(g.Offsets, uint64(len(g.Targets)))
	}
	var partition graph.Partition
	if partition, l.err = l.leftovers(l.ctx, g, opts); l.err != nil {
		return nil
	}
	return lowestNames(partition, vertices)
}

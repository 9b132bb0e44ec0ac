package incremental

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

func uniform(rng *rand.Rand, order, size int) graphtest.Case {
	edges := make([]graph.Edge, size)
	for i := range edges {
		edges[i] = graph.Edge{From: rng.Uint32N(uint32(order)), To: rng.Uint32N(uint32(order))}
	}
	return graphtest.NewCase("uniform", graph.FromEdges(order, edges))
}

// change applies a batch that the test has chosen.
func (m *mirror) change(batch ...Change) Result {
	m.t.Helper()
	for _, c := range batch {
		if e := (graph.Edge{From: c.From, To: c.To}); c.Delete {
			i := slices.Index(m.edges, e)
			m.edges = slices.Delete(m.edges, i, i+1)
		} else {
			m.edges, m.order = append(m.edges, e), max(m.order, int(max(e.From, e.To))+1)
		}
	}
	return m.apply(batch, graphtest.Oracle(graph.FromEdges(m.order, m.edges)))
}

// fail gives the tracker a batch that ends in a bad deletion, or is interrupted.
func (m *mirror) fail(rng *rand.Rand) {
	m.t.Helper()
	after := *m
	after.edges = slices.Clone(m.edges)
	batch := after.randomBatch(rng, 1+rng.IntN(6))
	ctx := &fuse{Context: m.t.Context()}
	if ctx.left.Store(1); rng.IntN(2) == 0 {
		batch = append(batch, Change{0, uint32(after.order + 70), true})
	}
	if _, err := m.tracker.Apply(ctx, batch); err == nil { // it needed no search
		*m = after
		m.roots = rootsOf(graphtest.Oracle(graph.FromEdges(m.order, m.edges)))
	}
	m.check()
}

// Local updates take turns with sweeps, failed batches and the calls that compact.
func TestLongSeriesOfSmallBatches(t *testing.T) {
	seeds := uint64(30)
	if searchtest.Stress() {
		seeds = 1500
	}
	certified, stale := 0, 0
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 7))
		order := 4 + rng.IntN(80)
		m := newMirror(t, uniform(rng, order, order+rng.IntN(2*order)), Config{Method: []Method{neverRecompute, Auto}[seed%3/2]}, 1)
		for range 150 {
			switch rng.IntN(40) {
			case 0, 1:
				m.tracker.policy.neverLocal = true
				m.step(rng, 4)
				m.tracker.policy.neverLocal = false
			case 2, 3:
				m.fail(rng)
			case 4:
				if err := m.tracker.Verify(t.Context()); err != nil {
					t.Fatal(err)
				}
			case 5:
				graphtest.NewCase("changed", graph.FromEdges(m.order, m.edges)).Check(t, m.tracker.Partition())
			}
			if m.tracker.certificate.members != nil {
				certified++
			}
			if m.tracker.staleRoots {
				stale++
			}
			m.step(rng, rng.IntN(8))
		}
	}
	if certified < 1000 || stale < 50 {
		t.Errorf("only %d batches met a certificate, and %d stale roots", certified, stale)
	}
}

func TestSmallBatchesCostWhatTheyTouch(t *testing.T) {
	const batches, size = 400, 10
	for _, order := range []int{2000, 20000} {
		rng := rand.New(rand.NewPCG(8, 8))
		m := newMirror(t, uniform(rng, order, 5*order), Config{}, 2)
		m.tracker.work = workCounts{}
		var reads []int
		for range batches {
			before := m.tracker.work.read
			if r, err := m.tracker.Apply(t.Context(), m.randomBatch(rng, size)); err != nil || r.Method != Update {
				t.Fatalf("got %+v, %v", r, err)
			}
			reads = append(reads, m.tracker.work.read-before)
		}
		slices.Sort(reads)
		w := m.tracker.work
		if reads[batches/2] > 10*size || w.swept > order || w.compactions == 0 || w.compactions > batches*size/minLocalBatch*2000/order+5 {
			t.Errorf("%d vertices: got %+v, and the median batch read %d", order, w, reads[batches/2])
		}
		m.roots = rootsOf(graphtest.Oracle(graph.FromEdges(m.order, m.edges)))
		m.check()
	}
}

// The hub is vertex 1, so that the root can leave and return.
func TestHubIsNeitherReadNorRenamed(t *testing.T) {
	const order = 5000
	var edges []graph.Edge
	for v := range uint32(order) {
		edges = append(edges, graph.Edge{From: 1, To: v}, graph.Edge{From: v, To: 1})
	}
	edges = slices.DeleteFunc(edges, func(e graph.Edge) bool { return e.To == 0 })
	m := newMirror(t, graphtest.NewCase("star", graph.FromEdges(order, edges)), Config{}, 1)
	m.tracker.work = workCounts{}
	m.change(Change{From: 1, To: 0}, Change{From: 1, To: 0}, Change{1, 9, true})
	if m.tracker.Root(7) != 0 || m.tracker.root[7] != 1 {
		t.Error("the new root was written to every vertex")
	}
	m.change(Change{1, 0, true}, Change{From: 1, To: order}, Change{From: order, To: 9}, Change{8, 1, true})
	m.change(Change{1, 0, true})
	m.change(Change{From: 9, To: 0})
	if w := m.tracker.work; w.read > 200 || w.swept != 0 || w.compactions != 0 {
		t.Errorf("got %+v", w)
	}

	var saved bytes.Buffer
	if err := m.tracker.Save(t.Context(), &saved, nil); err != nil {
		t.Fatal(err)
	}
	m.tracker, _ = mustLoad(t, put(t, t.TempDir(), saved.Bytes()))
	m.check()
}

func TestLocalUpdateGivesUpAndWaits(t *testing.T) {
	const order = 10000
	var edges []graph.Edge
	for v := range uint32(order - 1) {
		edges = append(edges, graph.Edge{From: v, To: v + 1})
	}
	m := newMirror(t, graphtest.NewCase("path", graph.FromEdges(order, edges)), Config{}, 1)
	if r := m.change(Change{From: order - 1, To: order - 5}); r.Method != Update {
		t.Errorf("a short cycle: got %+v", r)
	}
	for v := range uint32(12) {
		if r := m.change(Change{From: v, To: v + 2}); r.Method != Recompute {
			t.Fatalf("an edge before a long path: got %+v", r)
		}
	}
	if attempts := m.tracker.work.read / m.tracker.localBudget(); attempts != 6 {
		t.Errorf("%d attempts, want 6", attempts)
	}
}

func TestSmallBatchesSoonReturnToUpdates(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	m := newMirror(t, uniform(rng, 5000, 25000), Config{}, 1)
	if r := m.step(rng, 1000); r.Reason != string(errLargeBatch) {
		t.Fatalf("got %q", r.Reason)
	}
	for range 2 {
		e := m.edges[0]
		m.change(Change{e.From, e.To, true})
	}
	if m.tracker.certificate.members == nil {
		t.Error("two small batches left no certificate")
	}
}

func TestGraphStaysCurrent(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	m := newMirror(t, uniform(rng, 200, 800), Config{}, 1)
	m.step(rng, 5)
	g := m.tracker.Graph()
	for range 10 {
		if g.Order() != m.order || !slices.Equal(graphtest.Edges(g), sorted(m.edges)) {
			t.Fatal("the graph is out of date")
		}
		m.step(rng, 5)
	}
}

func TestDeletionsCountPatchedCopies(t *testing.T) {
	m := newMirror(t, graphtest.Ring(500), Config{}, 1)
	m.change(Change{From: 3, To: 4}, Change{From: 3, To: 4})
	m.change(Change{3, 4, true})
	deletion := Change{3, 4, true}
	_, err := m.tracker.Apply(t.Context(), []Change{deletion, deletion, deletion})
	if missing, ok := errors.AsType[*MissingEdgeError](err); !ok || missing.Index != 2 {
		t.Errorf("got %v, want change 2 refused", err)
	}
	m.check()
}

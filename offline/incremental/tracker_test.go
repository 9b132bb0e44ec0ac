package incremental

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/graphtest"
	"github.com/lasso-mc/lasso/internal/searchtest"
	"github.com/lasso-mc/lasso/offline"
)

// eager stands for Auto when it never recomputes, which small graphs would make it do.
const eager Method = "eager"

// A mirror follows a tracker with a plain list of edges and the oracle.
type mirror struct {
	t       *testing.T
	name    string
	tracker *Tracker
	order   int
	edges   []graph.Edge
	roots   []uint32
}

func newMirror(t *testing.T, c graphtest.Case, config Config, workers int) *mirror {
	t.Helper()
	isEager := config.Method == eager
	if isEager {
		config.Method = Auto
	}
	tracker, err := New(t.Context(), c.Graph, config, explore.Options{Workers: workers, Memory: 1 << 32})
	if err != nil {
		t.Fatal(err)
	}
	tracker.policy.eager = isEager
	return &mirror{t, c.Name, tracker, c.Graph.Order(), graphtest.Edges(c.Graph), rootsOf(c.Want)}
}

func rootsOf(p graph.Partition) []uint32 {
	first := make(map[uint32]uint32)
	roots := make([]uint32, len(p.Component))
	for v, component := range p.Component {
		if _, ok := first[component]; !ok {
			first[component] = uint32(v)
		}
		roots[v] = first[component]
	}
	return roots
}

// randomBatch changes the mirror's edges. Some insertions repeat an edge, name a
// new vertex or are deleted again.
func (m *mirror) randomBatch(rng *rand.Rand, size int) []Change {
	deletions := []float64{0, 0.5, 0.5, 1}[rng.IntN(4)]
	batch := make([]Change, size)
	for i := range batch {
		if len(m.edges) > 0 && rng.Float64() < deletions {
			last := len(m.edges) - 1
			k := min(last, rng.IntN(last+last/8+2))
			batch[i] = Change{m.edges[k].From, m.edges[k].To, true}
			m.edges[k], m.edges = m.edges[last], m.edges[:last]
			continue
		}
		e := graph.Edge{From: uint32(rng.IntN(m.order + 1)), To: uint32(rng.IntN(m.order + 1))}
		if len(m.edges) > 0 && rng.IntN(3) == 0 {
			if e = m.edges[rng.IntN(len(m.edges))]; rng.IntN(2) == 0 {
				e.From, e.To = e.To, e.From
			}
		}
		m.order = max(m.order, int(e.From)+1, int(e.To)+1)
		m.edges = append(m.edges, e)
		batch[i] = Change{From: e.From, To: e.To}
	}
	return batch
}

// apply gives the tracker a batch that the mirror has made, and checks all that
// it reports.
func (m *mirror) apply(batch []Change, want graph.Partition) Result {
	m.t.Helper()
	result, err := m.tracker.Apply(m.t.Context(), batch)
	if err != nil {
		m.t.Fatalf("%s: %v", m.name, err)
	}
	before := m.roots
	for v := len(before); v < m.order; v++ {
		before = append(before, uint32(v))
	}
	m.roots = rootsOf(want)
	m.check()
	if want := regroupingsOf(m.roots, before); !reflect.DeepEqual(result.Merged, want) {
		m.t.Fatalf("%s: merged %v, want %v", m.name, result.Merged, want)
	}
	if want := regroupingsOf(before, m.roots); !reflect.DeepEqual(result.Split, want) {
		m.t.Fatalf("%s: split %v, want %v", m.name, result.Split, want)
	}
	return result
}

func (m *mirror) step(rng *rand.Rand, size int) Result {
	m.t.Helper()
	batch := m.randomBatch(rng, size)
	return m.apply(batch, graphtest.Oracle(graph.FromEdges(m.order, m.edges)))
}

func (m *mirror) check() {
	m.t.Helper()
	want := graph.NewPartition(slices.Clone(m.roots))
	if !slices.Equal(m.tracker.root, m.roots) || m.tracker.Count() != want.Count() || m.tracker.Largest() != want.Largest() {
		m.t.Fatalf("%s: %d components, largest %d, want %d and %d with the same roots",
			m.name, m.tracker.Count(), m.tracker.Largest(), want.Count(), want.Largest())
	}
	edges := slices.SortedFunc(slices.Values(m.edges), func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	if g := m.tracker.Graph(); g.Order() != m.order || !slices.Equal(graphtest.Edges(g), edges) {
		m.t.Fatalf("%s: the tracker holds another graph", m.name)
	}
	m.checkProof()
}

// checkProof confirms that a proof, if there is one, proves the largest component.
func (m *mirror) checkProof() {
	m.t.Helper()
	p := &m.tracker.proof
	if p.members == nil {
		return
	}
	led, leads := only(p.pivot, m.order), only(p.pivot, m.order)
	for _, e := range m.edges {
		if m.roots[e.From] != m.tracker.largest || m.roots[e.To] != m.tracker.largest {
			continue
		}
		if p.forward.rank[e.From] < p.forward.rank[e.To] {
			led.add(e.To)
		}
		if p.backward.rank[e.To] < p.backward.rank[e.From] {
			leads.add(e.From)
		}
	}
	if n := m.tracker.Largest(); p.members.count() != n || led.intersect(leads).intersect(p.members).count() != n {
		m.t.Fatalf("%s: the proof has a gap", m.name)
	}
}

func regroupingsOf(whole, part []uint32) []Regrouping {
	members := make(map[uint32][]uint32)
	for v, root := range whole {
		members[root] = append(members[root], part[v])
	}
	var all []Regrouping
	for _, root := range slices.Sorted(maps.Keys(members)) {
		if parts := slices.Compact(slices.Sorted(slices.Values(members[root]))); len(parts) > 1 {
			all = append(all, Regrouping{root, len(members[root]), parts})
		}
	}
	return all
}

// Every small digraph is reached in one batch from another, and left for a third.
func TestAllSmallGraphs(t *testing.T) {
	cases := graphtest.Small()
	if searchtest.Stress() {
		cases = graphtest.SmallWithLoops()
	}
	walkThrough(t, slices.Clone(cases), Update)
	walkThrough(t, slices.Clone(cases), eager)
}

func walkThrough(t *testing.T, cases []graphtest.Case, method Method) {
	rng := rand.New(rand.NewPCG(1, 1))
	rng.Shuffle(len(cases), reflect.Swapper(cases))
	mirrors := make(map[int]*mirror)
	for _, c := range cases {
		m := mirrors[c.Graph.Order()]
		if m == nil {
			m = newMirror(t, c, Config{Method: method}, 1)
			mirrors[m.order] = m
		}
		var batch []Change
		for _, e := range m.edges {
			batch = append(batch, Change{e.From, e.To, true})
		}
		m.name, m.edges = c.Name, graphtest.Edges(c.Graph)
		for _, e := range m.edges {
			batch = append(batch, Change{From: e.From, To: e.To})
		}
		m.apply(batch, c.Want)
	}
}

func TestRandomBatches(t *testing.T) {
	seeds := uint64(1)
	if searchtest.Stress() {
		seeds = 10
	}
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 2))
		for _, size := range []struct{ order, batches int }{{8, 40}, {30, 30}, {200, 5}} {
			for _, c := range graphtest.Random(seed, size.order) {
				for _, method := range []Method{Update, eager, Auto} {
					m := newMirror(t, c, Config{Method: method}, 2)
					for range size.batches {
						if r := m.step(rng, rng.IntN(2+size.order/4)); method != Auto && r.Method != Update {
							t.Fatalf("%s: forced to update, but chose to %s", c.Name, r.Method)
						}
					}
				}
			}
		}
	}
}

// These graphs are large enough for several threads and for radix sorting.
func TestLargeBatchesInParallel(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const order = 2*vertexGrain + 100
	edges := make([]graph.Edge, 2*order)
	for i := range edges {
		edges[i] = graph.Edge{From: rng.Uint32N(order), To: rng.Uint32N(order)}
	}
	cases := []graphtest.Case{graphtest.NewCase("uniform", graph.FromEdges(order, edges))}
	if searchtest.Stress() {
		cases = append(cases, graphtest.Random(3, order)...)
	}
	for _, c := range cases {
		for _, method := range []Method{Update, eager} {
			m := newMirror(t, c, Config{Method: method}, 4)
			for _, size := range []int{5000, order + 1000} {
				m.step(rng, size)
			}
		}
	}
}

func TestRecomputeUsesTheGivenAlgorithm(t *testing.T) {
	calls := 0
	counted := func(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
		calls++
		return offline.Kosaraju(ctx, g, opts)
	}
	rng := rand.New(rand.NewPCG(4, 4))
	m := newMirror(t, graphtest.Random(4, 50)[0], Config{Method: Recompute, Algorithm: counted}, 1)
	for range 20 {
		if r := m.step(rng, 10); r.Method != Recompute || r.Reason != "" {
			t.Fatalf("got %+v", r)
		}
	}
	if calls != 21 {
		t.Errorf("%d decompositions, want 21", calls)
	}
}

func ring(order int) graphtest.Case {
	edges := make([]graph.Edge, order)
	for v := range edges {
		edges[v] = graph.Edge{From: uint32(v), To: uint32((v + 1) % order)}
	}
	return graphtest.NewCase("ring", graph.FromEdges(order, edges))
}

func TestAutoSaysWhyItRecomputes(t *testing.T) {
	const order = 10000
	var chords []Change
	for v := range uint32(order) {
		chords = append(chords, Change{From: v, To: v / 2}, Change{From: v / 2, To: v})
	}
	tracker := newMirror(t, ring(order), Config{}, 2).tracker
	expect := func(reason recomputeError, count int, batch ...Change) {
		t.Helper()
		r, err := tracker.Apply(t.Context(), batch)
		if err != nil || r.Reason != string(reason) || (r.Method == Update) != (reason == "") || tracker.Count() != count {
			t.Fatalf("got %s %q, %d components, %v; want %q, %d", r.Method, r.Reason, tracker.Count(), err, reason, count)
		}
	}
	expect("", 1, Change{From: 5, To: 3})
	expect(errDeep, 1, Change{5, 3, true})
	expect(errResting, order, Change{order - 1, 0, true})
	expect(errScattered, order-2, Change{From: 5, To: 3})
	expect("", order, Change{5, 3, true})
	expect(errLargeBatch, 1, chords...)
	for v := range uint32(2 * restingBatches) {
		expect(errResting, 1, Change{100 + v, 101 + v, true})
	}
	expect("", 1, Change{200, 201, true})
	if tracker.proof.members == nil {
		t.Error("the sweeps left no proof")
	}
}

func TestMissingEdgeAppliesNothing(t *testing.T) {
	for _, c := range []struct {
		batch []Change
		index int
	}{
		{[]Change{{1, 0, true}}, 0},
		{[]Change{{0, 1, true}, {0, 1, true}}, 1},
		{[]Change{{0, 2, true}, {0, 2, false}}, 0},
		{[]Change{{7, 9, false}, {7, 9, true}, {2, 0, true}, {7, 9, true}, {0, 0, true}}, 3},
	} {
		m := newMirror(t, ring(3), Config{}, 1)
		_, err := m.tracker.Apply(t.Context(), c.batch)
		if missing := new(MissingEdgeError); !errors.As(err, &missing) || missing.Index != c.index {
			t.Errorf("%v: got %v, want change %d refused", c.batch, err, c.index)
		}
		m.check()
		m.step(rand.New(rand.NewPCG(5, 5)), 3)
	}
}

// A fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptAppliesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	interrupts := 0
	for i, c := range graphtest.Random(6, 40) {
		m := newMirror(t, c, Config{Method: []Method{Update, eager}[i%2]}, 1)
		for patience := range int64(12) {
			after := *m
			after.edges = slices.Clone(m.edges)
			batch := after.randomBatch(rng, 6)
			ctx := &fuse{Context: t.Context()}
			ctx.left.Store(1 + 2*patience)
			_, err := m.tracker.Apply(ctx, batch)
			want := graphtest.Oracle(graph.FromEdges(after.order, after.edges))
			if limited := new(explore.LimitError); errors.As(err, &limited) {
				interrupts++
				m.check()
				after.apply(batch, want)
			}
			*m = after
			m.roots = rootsOf(want)
			m.check()
		}
	}
	if interrupts < 50 {
		t.Errorf("only %d batches were interrupted", interrupts)
	}
}

func TestLimits(t *testing.T) {
	for want, opts := range map[explore.Limit]explore.Options{
		explore.OutOfMemory: {Memory: 8 << 20},
		explore.OutOfStates: {MaxStates: 100},
	} {
		tracker, err := New(t.Context(), ring(3).Graph, Config{}, opts)
		if err != nil {
			t.Fatal(err)
		}
		_, err = tracker.Apply(t.Context(), []Change{{From: 0, To: 1 << 20}})
		if limited := new(explore.LimitError); !errors.As(err, &limited) || limited.Limit != want || tracker.Graph().Order() != 3 {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

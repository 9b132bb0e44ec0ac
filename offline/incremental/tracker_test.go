package incremental

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/offline"
)

// These stand for Auto with a part turned off. On small graphs it would seldom sweep.
const (
	neverRecompute Method = "auto without recomputing"
	onlySweeps     Method = "auto without recomputing or local updates"
)

// Every small digraph is reached in one batch from another, and left for a third.
func TestAllSmallGraphs(t *testing.T) {
	cases := graphtest.Small()
	if searchtest.Stress() {
		cases = graphtest.SmallWithLoops()
	}
	walkThrough(t, slices.Clone(cases), Update)
	walkThrough(t, slices.Clone(cases), neverRecompute)
	walkThrough(t, slices.Clone(cases), onlySweeps)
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
				for _, method := range []Method{Update, onlySweeps, Auto} {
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
		for _, method := range []Method{Update, neverRecompute} {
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

func TestAutoSaysWhyItRecomputes(t *testing.T) {
	const order = 10000
	var chords []Change
	for v := range uint32(order) {
		chords = append(chords, Change{From: v, To: v / 2}, Change{From: v / 2, To: v})
	}
	tracker := newMirror(t, graphtest.Ring(order), Config{}, 2).tracker
	tracker.policy.neverLocal = true
	expect := func(reason recomputeError, count int, batch ...Change) {
		t.Helper()
		r, err := tracker.Apply(t.Context(), batch)
		if err != nil || r.Reason != string(reason) || (r.Method == Update) != (reason == "") || tracker.Count() != count {
			t.Fatalf("got %s %q, %d components, %v; want %q, %d", r.Method, r.Reason, tracker.Count(), err, reason, count)
		}
	}
	expect("", 1, Change{From: 5, To: 3})
	expect(errDeep, 1, Change{5, 3, true})
	expect(errBackoff, order, Change{order - 1, 0, true})
	expect(errManyComponents, order-2, Change{From: 5, To: 3})
	expect("", order, Change{5, 3, true})
	expect(errLargeBatch, 1, chords...)
	for v := range uint32(2 * minBackoff) {
		expect(errBackoff, 1, Change{100 + v, 101 + v, true})
	}
	expect("", 1, Change{200, 201, true})
	if tracker.certificate.members == nil {
		t.Error("the sweeps left no certificate")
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
		m := newMirror(t, graphtest.Ring(3), Config{}, 1)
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
		m := newMirror(t, c, Config{Method: []Method{Update, onlySweeps, neverRecompute}[i%3]}, 1)
		for polls := range int64(12) {
			after := *m
			after.edges = slices.Clone(m.edges)
			batch := after.randomBatch(rng, 6)
			ctx := &fuse{Context: t.Context()}
			ctx.left.Store(1 + polls*polls/5)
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
		tracker, err := New(t.Context(), graphtest.Ring(3).Graph, Config{}, opts)
		if err != nil {
			t.Fatal(err)
		}
		_, err = tracker.Apply(t.Context(), []Change{{From: 0, To: 1 << 20}})
		if limited := new(explore.LimitError); !errors.As(err, &limited) || limited.Limit != want || tracker.Graph().Order() != 3 {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

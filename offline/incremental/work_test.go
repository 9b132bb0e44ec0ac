package incremental

// All methods give the same components. Each test here checks the work that sets one apart.

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline"
)

// work counts vertices: those that sweeps reached, those of the leftover graphs that
// were decomposed, and those of the whole graphs that were recomputed.
type work struct{ swept, leftover, recomputed int }

// The test graph has a giant component, and after it a chain of small ones. Each of
// those is a path whose edges lead both ways, with a chord from its first vertex to its last.
const giantSize, smallSize, smallCount = 2000, 10, 20

// inSmall returns vertex k of small component i.
func inSmall(i, k int) uint32 { return uint32(giantSize + i*smallSize + k) }

func giantAndChain() *graph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	var edges []graph.Edge
	for v := range uint32(giantSize) {
		edges = append(edges, graph.Edge{From: v, To: (v + 1) % giantSize})
		for range 6 {
			edges = append(edges, graph.Edge{From: v, To: random.Uint32N(giantSize)})
		}
	}
	for i := range smallCount {
		edges = append(edges, graph.Edge{From: inSmall(i, -1), To: inSmall(i, 0)}, graph.Edge{From: inSmall(i, 0), To: inSmall(i, smallSize-1)})
		for k := 1; k < smallSize; k++ {
			edges = append(edges, graph.Edge{From: inSmall(i, k-1), To: inSmall(i, k)}, graph.Edge{From: inSmall(i, k), To: inSmall(i, k-1)})
		}
	}
	return graph.FromEdges(int(inSmall(smallCount, 0)), edges)
}

var (
	harmlessBatch = []Change{{From: 7, To: 3}, {inSmall(4, -1), inSmall(4, 0), true}}
	giantDeletion = []Change{{0, 1, true}}
)

// measure applies one batch to a new tracker of giantAndChain.
func measure(t *testing.T, method Method, batch ...Change) (work, *Tracker) {
	t.Helper()
	var w work
	counting := func(vertices *int, algorithm offline.Algorithm) offline.Algorithm {
		return func(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
			*vertices += g.Order()
			return algorithm(ctx, g, opts)
		}
	}
	config := Config{Method: method, Algorithm: counting(&w.recomputed, offline.Kosaraju)}
	tracker, err := New(t.Context(), giantAndChain(), config, explore.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	tracker.policy.neverLocal = true
	leftovers := tracker.leftovers
	w, tracker.work.swept, tracker.leftovers = work{}, 0, counting(&w.leftover, leftovers)
	if _, err := tracker.Apply(t.Context(), batch); err != nil {
		t.Fatal(err)
	}
	if err := tracker.Verify(t.Context()); err != nil {
		t.Fatal(err)
	}
	w.swept, tracker.leftovers = tracker.work.swept, leftovers
	return w, tracker
}

func sameAlgorithm(a, b offline.Algorithm) bool {
	return reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer()
}

func TestUpdateSearchesOnlyDamagedComponents(t *testing.T) {
	for _, c := range []struct {
		name  string
		batch []Change
		want  work
	}{
		{"an insertion inside a component and a deletion between two", harmlessBatch, work{}},
		{"LocalFBS alone", []Change{{inSmall(3, 0), inSmall(3, smallSize-1), true}}, work{swept: 2 * (smallSize - 1)}},
		// The root reaches all its old component, but only vertices 1 to 5 reach it back.
		{"LocalColoring for the rest", []Change{{inSmall(3, 6), inSmall(3, 5), true}}, work{swept: smallSize - 1 + 5, leftover: smallSize - 6}},
		{"the whole giant", giantDeletion, work{swept: 2 * (giantSize - 1)}},
	} {
		if got, _ := measure(t, Update, c.batch...); got != c.want {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestUpdateColoursTheGraphOfComponents(t *testing.T) {
	got, tracker := measure(t, Update, Change{From: inSmall(7, 4), To: inSmall(5, 4)})
	if got.leftover != 3 || got.recomputed != 0 {
		t.Errorf("got %+v, want the three merged components decomposed as three vertices", got)
	}
	if !sameAlgorithm(tracker.leftovers, offline.Coloring) {
		t.Error("leftovers are not coloured")
	}
}

func TestAutoRepairsItsCertificate(t *testing.T) {
	// Vertex 1 was reached straight from the pivot, so it loses its only support.
	got, tracker := measure(t, Auto, giantDeletion...)
	if got.swept == 0 || got.swept > giantSize/4 || got.recomputed != 0 {
		t.Errorf("got %+v, want a small part of the giant swept again", got)
	}
	if !sameAlgorithm(tracker.leftovers, offline.Auto) {
		t.Error("leftovers are not decomposed by offline.Auto")
	}

	var large []Change
	for v := range uint32(giantSize / 4) {
		large = append(large, Change{v, v + 1, true})
	}
	if got, tracker := measure(t, Auto, large...); got != (work{recomputed: tracker.Graph().Order()}) {
		t.Errorf("a large batch: got %+v, want it recomputed", got)
	}
}

func TestRecomputeDecomposesEverythingAfterAnyBatch(t *testing.T) {
	got, tracker := measure(t, Recompute, harmlessBatch...)
	if got != (work{recomputed: tracker.Graph().Order()}) || tracker.reverse.built {
		t.Errorf("got %+v, reverse graph built: %t; want one recomputation and nothing else", got, tracker.reverse.built)
	}
}

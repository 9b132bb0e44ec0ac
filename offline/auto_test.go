package offline

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// autoWithThreshold is Auto with a threshold low enough to use threads on small graphs.
func autoWithThreshold(minParallel int) Algorithm {
	return func(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
		return run(ctx, g, opts, func(j *job) graph.Partition { return auto(j, minParallel) })
	}
}

// Sweeps use a second thread only past 16,384 vertices. Gonum is slow at that
// size, so the reference is Kosaraju, which shares no step with Auto.
func TestAutoOnSeveralThreads(t *testing.T) {
	seeds := uint64(1)
	if searchtest.Stress() {
		seeds = 10
	}
	for seed := range seeds {
		for name, g := range graphtest.Shapes(seed, 50_000+777*int(seed)) {
			want, err := Kosaraju(t.Context(), g, explore.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, algorithm := range []Algorithm{Auto, autoWithThreshold(64)} {
				got, err := algorithm(t.Context(), g, explore.Options{Workers: 3})
				if err != nil {
					t.Fatal(err)
				}
				graphtest.Case{Name: name, Graph: g, Want: want}.Check(t, got)
			}
		}
	}
}

// A sample of the edges suggests the ranges; one edge that it misses can tie them together.
func TestAutoSeesAStrayEdgeAgainstTheTrend(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 120 {
		order := 900 + random.IntN(200)
		// The stray edge has its ends at or beside the borders of bit set words.
		from := 64*(1+random.IntN(13)) + random.IntN(3) - 1
		edges := []graph.Edge{{From: uint32(from), To: uint32(max(from-1-64*random.IntN(4), 0))}}
		for v := range uint32(order - 1) {
			edges = append(edges, graph.Edge{From: v, To: v + 1})
		}
		for i, e := range edges {
			if round%2 == 0 {
				edges[i] = graph.Edge{From: e.To, To: e.From}
			}
		}
		c := graphtest.NewCase("path with a stray edge", graph.FromEdges(order, edges))
		got, err := autoWithThreshold(8)(t.Context(), c.Graph, explore.Options{Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		c.Check(t, got)
	}
}

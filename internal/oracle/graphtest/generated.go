package graphtest

import (
	"fmt"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
)

// Generated returns two graphs of every family of package gen, one of them shuffled.
func Generated(t testing.TB, seed uint64, order int) []Case {
	t.Helper()
	var cases []Case
	for _, kind := range gen.Kinds() {
		for _, shuffle := range []bool{false, true} {
			name := fmt.Sprintf("%s (seed %d, %d vertices, shuffled: %t)", kind, seed, order, shuffle)
			source, err := gen.New(kind, gen.Params{Vertices: int64(order), Seed: seed, Shuffle: shuffle})
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			g, err := graph.Collect(t.Context(), source, explore.Options{})
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			cases = append(cases, NewCase(name, g))
		}
	}
	return cases
}

// Ring returns the cycle through all vertices in rising order.
func Ring(order int) Case {
	edges := make([]graph.Edge, order)
	for v := range edges {
		edges[v] = graph.Edge{From: uint32(v), To: uint32((v + 1) % order)}
	}
	return NewCase("ring", graph.FromEdges(order, edges))
}

package decompose

import (
	"testing"

	"github.com/lasso-mc/lasso/graph"
)

func TestSelfLoopsAreCountedInLargeGraphs(t *testing.T) {
	const order, loops = 70_000, 10_000 // more than one range of each size
	for _, withCycle := range []bool{false, true} {
		var edges []graph.Edge
		for v := range uint32(order - 1) {
			if edges = append(edges, graph.Edge{From: v, To: v + 1}); v%7 == 5 {
				edges = append(edges, graph.Edge{From: v + 1, To: v + 1})
			}
		}
		want := int64(loops)
		if withCycle { // It takes in the vertices 6 and 13, which have loops.
			edges, want = append(edges, graph.Edge{From: 15, To: 0}), loops-2+1
		}
		got, err := Run(t.Context(), Graph(graph.FromEdges(order, edges)), Options{})
		if err != nil || got.Cyclic != want {
			t.Errorf("%d cyclic components, %v; want %d", got.Cyclic, err, want)
		}
	}
}

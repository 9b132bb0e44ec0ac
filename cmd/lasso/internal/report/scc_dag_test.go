package report

import (
	"math"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// reachable returns the vertices that g leads to from start, by a plain search.
func reachable(g *graph.Graph, start uint32) map[uint32]bool {
	seen := map[uint32]bool{start: true}
	for queue := []uint32{start}; len(queue) > 0; queue = queue[1:] {
		for _, w := range g.Successors(queue[0]) {
			if !seen[w] {
				seen[w], queue = true, append(queue, w)
			}
		}
	}
	return seen
}

func TestDrawingOfRandomGraphs(t *testing.T) {
	for _, c := range graphtest.Random(1, 120) {
		dag, err := graph.Condense(t.Context(), c.Graph, c.Want, explore.Options{})
		if err != nil {
			t.Fatal(err)
		}
		nodes := largestOf(dag, c.Want)
		sizes := slices.Sorted(slices.Values(c.Want.Sizes))
		slices.Reverse(sizes)
		from := make([]map[uint32]bool, len(nodes))
		for i, n := range nodes {
			if from[i] = reachable(c.Graph, n.lowest); n.size != sizes[i] || n.terminal != (len(from[i]) == int(n.size)) {
				t.Errorf("%s: node %d is %+v, want size %d and reaching %d vertices", c.Name, i, n, sizes[i], len(from[i]))
			}
		}
		reaches := func(i, j int) bool { return i != j && from[i][nodes[j].lowest] }
		discs := draw(nodes, func(n dagNode) (name, note string) { return "a long name"[:n.lowest%12], "" }).Discs
		for i, a := range discs {
			for j, b := range discs {
				want := reaches(i, j)
				for k := range nodes {
					want = want && (!reaches(i, k) || !reaches(k, j))
				}
				if nodes[i].next.has(j) != want {
					t.Errorf("%s: arrow from %d to %d should be %v", c.Name, i, j, want)
				}
				if i != j && math.Hypot(a.X-b.X, a.Y-b.Y) < a.R+b.R {
					t.Errorf("%s: discs %d and %d overlap", c.Name, i, j)
				}
			}
		}
	}
}

package tarjan_test

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/tarjan"
)

func TestAlgorithm(t *testing.T) { searchtest.Run(t, tarjan.Algorithm{}, 1) }

func TestSetBased(t *testing.T) { searchtest.Run(t, tarjan.SetBased{}, 1) }

// This is what tells the two apart. The set-based algorithm gathers a cycle's marks as
// soon as it closes. Tarjan's sees the mark of a tree edge only when it returns over that
// edge, but still before the component is complete.
func TestWhenCycleIsReported(t *testing.T) {
	for _, test := range []struct {
		edges            string
		tarjan, setBased []uint32
	}{
		{"01 04 10a 12 23 40", []uint32{0, 1}, []uint32{0, 1}},
		{"01a 04 10 12 23 40", []uint32{0, 1, 2, 3}, []uint32{0, 1}},
		{"01a 05 12b 14 20 23 50", []uint32{0, 1, 2, 3, 4}, []uint32{0, 1, 2}},
	} {
		for a, want := range map[explore.Algorithm][]uint32{tarjan.Algorithm{}: test.tarjan, tarjan.SetBased{}: test.setBased} {
			if got := searchtest.ExpandedUntilCycle(t, a, test.edges, 0); !slices.Equal(got, want) {
				t.Errorf("%T on %s: expanded %v, want %v", a, test.edges, got, want)
			}
		}
	}
}

// Both expand each state once, in depth-first order, and complete a component as soon as
// they leave its first state. Stopping them at each expansion shows how many are complete.
func TestComponentsCompleteDuringOneDepthFirstSearch(t *testing.T) {
	for _, c := range graphtest.Random(1, 40) {
		preorder, complete := depthFirst(c)
		for _, a := range []explore.Algorithm{tarjan.Algorithm{}, tarjan.SetBased{}} {
			for n, want := range complete {
				g := &searchtest.Recorder{Implicit: searchtest.Implicit{Graph: c.Graph, Width: 1}, FailAt: n + 1}
				got, _ := a.Decompose(t.Context(), g, explore.Options{})
				if wantOrder := preorder[:min(n+1, len(preorder))]; got.SCCs != want || !slices.Equal(g.Expanded, wantOrder) {
					t.Fatalf("%T on %s: %d components after %v, want %d after %v", a, c.Name, got.SCCs, g.Expanded, want, wantOrder)
				}
			}
		}
	}
}

// depthFirst searches by plain recursion. It returns the vertices in preorder, and how
// many components are complete before each of them and at the end.
func depthFirst(c graphtest.Case) (preorder []uint32, complete []int64) {
	entered, count := map[uint32]bool{}, int64(0)
	var visit func(v uint32)
	visit = func(v uint32) {
		preorder, complete = append(preorder, v), append(complete, count)
		first := !entered[c.Want.Component[v]]
		entered[c.Want.Component[v]] = true
		for _, w := range c.Graph.Successors(v) {
			if !slices.Contains(preorder, w) {
				visit(w)
			}
		}
		if first {
			count++
		}
	}
	visit(0)
	return preorder, append(complete, count)
}

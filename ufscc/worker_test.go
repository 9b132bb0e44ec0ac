package ufscc

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

func oneLane(t *space.Thread, sets *unionfind.Forest) error { return runLanes(t, sets, 1) }

func TestWorkers(t *testing.T) { searchtest.RunWorkers(t, oneLane) }

// This is what sets UFSCC apart from Renault's algorithm: a worker skips the states that
// another is done with, although their component is not complete.
func TestWorkersSharePartialComponents(t *testing.T) {
	const spokes, done = 12, 7
	g := searchtest.Star(spokes)
	got := searchtest.Stall(t, oneLane, g, 1+2*done+1, 1) // the hub, some spokes with their leaves, and one more spoke
	var want []uint32
	for v := range uint32(g.Graph.Order()) {
		if !slices.Contains(got.First[1:1+2*done], v) {
			want = append(want, v)
		}
	}
	if !slices.Equal(slices.Sorted(slices.Values(got.Second)), want) {
		t.Errorf("after %v, the second worker expanded %v, want each of %v once", got.First, got.Second, want)
	}
}

// The first worker unites 0, 1 and 2, and is stuck at 3. The second follows no edge
// inside a set, so only the set's list can lead it to 2, and from there to 3.
func TestWorkerTakesOverBusyStates(t *testing.T) {
	got := searchtest.Stall(t, oneLane, searchtest.Parse("01 12 20 23 30"), 4, 1)
	if !slices.Equal(slices.Sorted(slices.Values(got.Second)), []uint32{0, 1, 2, 3}) || got.Finished != 1 {
		t.Errorf("got %+v, want the second worker to expand each state once and finish the one component", got)
	}
}

func TestCycleIsReportedWhenItCloses(t *testing.T) {
	got := searchtest.ExpandedUntilCycle(t, Algorithm{}, "01a 10 12 23", 1)
	if slices.Max(got) != 1 {
		t.Errorf("expanded %v, want only the cycle of 0 and 1", got)
	}
}

// All branches lead into one path, where all lanes but one can only repeat expansions.
func TestIdleLanesBackOff(t *testing.T) {
	const order = 50_000
	var edges []graph.Edge
	for v := uint32(1); v < order-1; v++ {
		if edges = append(edges, graph.Edge{From: v, To: max(v, maxLanes) + 1}); v <= maxLanes {
			edges = append(edges, graph.Edge{From: 0, To: v})
		}
	}
	got, err := Algorithm{}.Decompose(t.Context(), searchtest.Implicit{Graph: graph.FromEdges(order, edges), Width: 1}, explore.Options{Workers: 1})
	if err != nil || got.Reexplored == 0 || got.Expansions > got.States*5/4 {
		t.Errorf("got %+v and error %v, want some repeated expansions, but few", got.Counts, err)
	}
}

// Lanes that began at the initial state would all repeat the stem.
func TestLanesStartAtBranches(t *testing.T) {
	const stem, branches, length = 2000, 8, 500
	var edges []graph.Edge
	for v := uint32(1); v <= stem+branches*length; v++ {
		if v > stem && (v-stem)%length == 1 {
			edges = append(edges, graph.Edge{From: stem, To: v})
		} else {
			edges = append(edges, graph.Edge{From: v - 1, To: v})
		}
	}
	g := &searchtest.Recorder{Implicit: searchtest.Implicit{Graph: graph.FromEdges(len(edges)+1, edges), Width: 1}}
	if _, err := (Algorithm{}).Decompose(t.Context(), g, explore.Options{Workers: 1}); err != nil {
		t.Fatal(err)
	}
	started := map[uint32]bool{}
	for _, v := range g.Expanded[stem+1:][:length] {
		started[(v-stem-1)/length] = true
	}
	if len(started) != branches || len(g.Expanded) > len(edges)*11/10 {
		t.Errorf("%d of %d branches were searched together, in %d expansions of %d states", len(started), branches, len(g.Expanded), len(edges)+1)
	}
}

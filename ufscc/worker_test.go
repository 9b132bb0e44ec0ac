package ufscc

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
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

// On a path, all lanes but one can only repeat expansions.
func TestIdleLanesBackOff(t *testing.T) {
	got, err := Algorithm{}.Decompose(t.Context(), searchtest.Counter{Last: 50_000}, explore.Options{Workers: 1})
	if err != nil || got.Reexplored == 0 || got.Expansions > got.States*5/4 {
		t.Errorf("got %+v and error %v, want some repeated expansions, but few", got.Counts, err)
	}
}

package renault

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

func TestWorkers(t *testing.T) { searchtest.RunWorkers(t, runWorker) }

// This is what sets the algorithm apart from UFSCC: a worker skips the components that
// another has finished, but expands every state of an unfinished one itself.
func TestWorkersShareOnlyFinishedComponents(t *testing.T) {
	const spokes, done = 12, 7
	g := searchtest.Star(spokes)
	got := searchtest.Stall(t, runWorker, g, 1+2*done+1, 1) // the hub, some spokes with their leaves, and one more spoke
	var want []uint32
	for v := range uint32(g.Graph.Order()) {
		if finishedLeaf := v > spokes && slices.Contains(got.First, v); !finishedLeaf {
			want = append(want, v)
		}
	}
	if !slices.Equal(slices.Sorted(slices.Values(got.Second)), want) {
		t.Errorf("after %v, the second worker expanded %v, want each of %v once", got.First, got.Second, want)
	}
}

// With the Tarjan strategy, the mark of a tree edge counts once the search returns over it.
func TestWhenCycleIsReported(t *testing.T) {
	for edges, want := range map[string][]uint32{
		"01 10a 12 23": {0, 1},
		"01a 10 12 23": {0, 1, 2, 3},
	} {
		if got := searchtest.ExpandedUntilCycle(t, Algorithm{}, edges, 1); !slices.Equal(got, want) {
			t.Errorf("%s: expanded %v, want %v", edges, got, want)
		}
	}
}

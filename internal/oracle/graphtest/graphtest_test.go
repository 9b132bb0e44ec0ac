package graphtest

import (
	"slices"
	"testing"
)

// The numbers of strongly connected labelled digraphs are OEIS A003030.
func TestSmallHoldsEveryStronglyConnectedDigraph(t *testing.T) {
	connected := make([]int, 5)
	for _, c := range Small() {
		if c.Want.Count() == 1 {
			connected[c.Graph.Order()]++
		}
	}
	if want := []int{0, 1 << 1, 1 << 2, 18 << 3, 1606}; !slices.Equal(connected, want) {
		t.Errorf("strongly connected graphs by order: %v, want %v", connected, want)
	}
}

func TestShufflingKeepsTheComponents(t *testing.T) {
	for _, order := range []int{1, 2, 200} {
		for pair := range slices.Chunk(Random(1, order), 2) {
			built, shuffled := slices.Values(pair[0].Want.Sizes), slices.Values(pair[1].Want.Sizes)
			if !slices.Equal(slices.Sorted(built), slices.Sorted(shuffled)) {
				t.Errorf("%s has other components", pair[1].Name)
			}
		}
	}
}

package digest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Every labelling of five states gives one of the 52 partitions of five things.
func TestDigestsAreEqualExactlyForEqualPartitions(t *testing.T) {
	const states, labellings, partitions = 5, 5 * 5 * 5 * 5 * 5, 52
	partitionOf := map[string]string{}
	for code := range labellings {
		labels := make([]uint32, states)
		for v, rest := 0, code; v < states; v, rest = v+1, rest/states {
			labels[v] = uint32(rest % states)
		}
		var p Partition
		for step := range states {
			v := (step + code) % states
			p.Add(explore.State{7, uint32(v)}, labels[v]*3000)
		}
		partition := fmt.Sprint(graph.NewPartition(slices.Clone(labels)).Component)
		if other, seen := partitionOf[p.String()]; seen && other != partition {
			t.Fatalf("%s and %s share a digest", partition, other)
		}
		partitionOf[p.String()] = partition
	}
	if len(partitionOf) != partitions {
		t.Errorf("%d digests for %d partitions", len(partitionOf), partitions)
	}
}

//go:build !race

package compile

import (
	"testing"

	"github.com/lasso-mc/lasso/explore"
)

// Under the race detector, a sync.Pool drops what it is given at random.
func TestSequencesAllocateNothing(t *testing.T) {
	for _, n := range []int32{3, 30} {
		p := mustCompile(t, sequenceSystem(2, n, 0))
		s, out := p.Initial(), explore.Edges{}
		run := func() {
			out.Targets, out.Labels = out.Targets[:0], out.Labels[:0]
			if p.Post(s, &out) != nil || p.Fails(s) || p.Portable().Run(s, &out) != nil {
				t.Fatal("it fails")
			}
		}
		if got := testing.AllocsPerRun(100, run); got > 0 {
			t.Errorf("%d steps take %v allocations", n, got)
		}
	}
}

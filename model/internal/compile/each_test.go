package compile

import (
	"errors"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
)

func TestPostEachAgreesWithPost(t *testing.T) {
	const maxStates = 40
	var batches, faults int
	for seed := range uint64(500) {
		p := mustCompile(t, randomSystem(seed))
		if seed%7 < 3 {
			p.Native = nil
		}
		words := p.Layout.Words
		// The states are those that the edges lead to, in order.
		want, wantEnds, wantFaults := explore.Edges{Targets: p.Initial(), Labels: []uint32{0}}, []uint32{}, []int{}
		for i := 0; i != len(want.Labels) && i != maxStates; i++ {
			s := want.Targets[i*words:][:words]
			if errors.Is(compareComposed(p, p.ranges.System, s, &exercised{}), errGaveUp) {
				break // Its atomic sequences are too long for a quick test.
			}
			var edges explore.Edges
			if p.Post(s, &edges) != nil {
				edges, wantFaults = explore.Edges{}, append(wantFaults, i)
			}
			want.Targets, want.Labels = append(want.Targets, edges.Targets...), append(want.Labels, edges.Labels...)
			wantEnds = append(wantEnds, uint32(len(want.Labels)))
		}

		// Earlier labels have no targets, and the room runs out at different places.
		got := explore.Edges{Targets: make([]uint32, 0, seed%200), Labels: make([]uint32, 1, 1+seed%50)}
		ends, gotFaults := make([]uint32, len(wantEnds)), []int{}
		for i := 0; i < len(ends); i++ {
			done, fault := p.PostEach(want.Targets[i*words:], &got, ends[i:])
			if i += done; fault != nil {
				ends[i], gotFaults = uint32(len(got.Labels)), append(gotFaults, i)
			}
		}
		if !slices.Equal(got.Targets, want.Targets[words:]) || !slices.Equal(got.Labels, want.Labels) ||
			!slices.Equal(ends, wantEnds) || !slices.Equal(gotFaults, wantFaults) {
			t.Fatalf("seed %d: got ends %v and faults %v, want %v and %v, or the edges differ", seed, ends, gotFaults, wantEnds, wantFaults)
		}
		batches, faults = batches+min(len(ends)/5, 1), faults+min(len(gotFaults), 1)
	}
	if batches < 100 || faults < 30 {
		t.Errorf("only %d batches, and %d with a fault", batches, faults)
	}
}

package incremental

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/tarjan"
)

// A MismatchError reports that a tracker's components are not the graph's.
type MismatchError struct {
	Vertex    uint32 // the lowest that is misplaced
	Got, Want uint32 // its root by the tracker, and by Tarjan's algorithm
}

func (e *MismatchError) Error() string {
	return fmt.Sprintf("vertex %d is in the component of %d, but Tarjan's algorithm puts it in that of %d", e.Vertex, e.Got, e.Want)
}

// Verify decomposes the graph afresh with Tarjan's algorithm, and returns a
// [*MismatchError] if the tracker's components differ.
func (t *Tracker) Verify(ctx context.Context) error {
	opts, err := t.checkLimits(len(t.root), t.Size(), 0)
	if err != nil || len(t.root) == 0 {
		return err
	}
	t.compact()
	if err := t.syncCertified(ctx); err != nil { // or the next batch would pay for the compaction
		return err
	}
	fresh, err := tarjan.Algorithm{}.Decompose(ctx, &t.forward.Graph, opts)
	if err != nil {
		return err
	}
	for v, want := range lowestMembers(graph.NewPartition(fresh.Representative)) {
		if got := t.Root(uint32(v)); got != want {
			return &MismatchError{Vertex: uint32(v), Got: got, Want: want}
		}
	}
	return nil
}

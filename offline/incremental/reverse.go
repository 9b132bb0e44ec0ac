package incremental

import (
	"context"
	"slices"
)

// A reverse is the transposed graph. Only updating reads it, so it falls behind while
// batches are recomputed, and catches up on demand.
type reverse struct {
	adjacency      // its edits are the ones that it has yet to apply
	built     bool // false if it must be made anew
	batches   int  // how many batches the edits come from
}

// queueEdits notes the edits that the graph has just applied.
func (r *reverse) queueEdits(forward *adjacency) {
	if !r.built || len(forward.edits) == 0 {
		return
	}
	if len(r.edits)+len(forward.edits) > len(forward.Targets)/2+radixThreshold {
		*r = reverse{} // cheaper to make anew
		return
	}
	r.edits = slices.Grow(r.edits, len(forward.edits))
	for _, e := range forward.edits {
		r.edits = append(r.edits, e.reversed())
	}
	r.batches++
}

// syncCertified makes t.reverse current if there is a certificate, since a local update then reads it.
func (t *Tracker) syncCertified(ctx context.Context) error {
	if t.certificate.members == nil || t.reverse.built && len(t.reverse.edits) == 0 {
		return nil
	}
	return t.syncReverse(ctx)
}

// syncReverse makes t.reverse the transpose of t.forward.
func (t *Tracker) syncReverse(ctx context.Context) error {
	r := &t.reverse
	if !r.built {
		transposed, err := t.forward.Transpose(ctx, t.opts)
		if err != nil {
			return err
		}
		r.Graph, r.built = *transposed, true
		r.Offsets, r.Targets = cloneWithRoom(r.Offsets), cloneWithRoom(r.Targets)
		return nil
	}
	order := t.forward.Order()
	if r.batches == 1 { // the edits came sorted by what is now their target
		r.edits = t.sorter.bySource(r.edits, order)
	} else {
		r.edits = t.sorter.byEdge(r.edits, order)
	}
	r.plan(t.workers)
	r.apply(t.workers)
	r.edits, r.batches = r.edits[:0], 0
	return nil
}

// cloneWithRoom returns a copy of s that can grow a little without moving.
func cloneWithRoom[T any](s []T) []T {
	grown := resize[T](nil, len(s))
	copy(grown, s)
	return grown
}

package disk

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// Contraction is EM-SCC, the baseline after Cosgaya-Lozano and Zeh. It cuts the
// edges into parts that fit in memory and contracts the cycles within each,
// until the whole graph fits.
//
// That may never happen, as on a large acyclic graph. The error is then an
// [*explore.LimitError] whose Limit is [explore.Stalled].
func Contraction(ctx context.Context, edges graph.Source, opts Options) (Result, error) {
	return run(ctx, edges, opts, func(j *job) ([]uint32, error) {
		t, err := newBatchTree(j)
		if err != nil {
			return nil, err
		}
		for {
			before := t.live
			parts, left, err := contractParts(t)
			switch {
			case err != nil:
				return nil, err
			case parts == 1:
				return j.labels(t.leader), nil
			case t.live == before: // the next scan would cut the same parts
				return nil, &explore.LimitError{Limit: explore.Stalled, Detail: fmt.Sprintf(
					"the %d edges left do not fit in %s, and none of their %d parts has a cycle to contract; use 1pb, or more memory",
					left, limit.Bytes(j.budget.Limit()), parts)}
			}
		}
	})
}

// contractParts is one scan, which contracts the cycles within each batch. It counts
// those parts and their edges.
func contractParts(t *batchTree) (parts int, size int64, err error) {
	load := func(edges []graph.Edge) {
		size += int64(len(edges))
		for _, e := range edges {
			t.batch.add(&t.nodes[e.From].edges, e.To)
		}
	}
	flush := func() error {
		parts++
		err := t.rebuild()
		t.flatten() // EM-SCC carries no tree from part to part
		return err
	}
	if err = t.scan(load, flush); err == nil {
		err = flush()
	}
	return parts, size, err
}

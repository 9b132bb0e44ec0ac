package disk

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// BlockSize is the unit in which traffic to and from the disk is counted.
const BlockSize = 64 << 10

// Options control a decomposition. The algorithms are sequential and
// deterministic, so of [explore.Options] they use only Memory and Progress.
//
// All of Memory is put to use. If it is 0, they stay within 40 bytes a vertex
// plus 64 MB, however much the machine has.
type Options struct {
	explore.Options

	// TempDir is the folder for scratch files; "" means the system's.
	TempDir string
}

// A Result is a decomposition and its cost. Beside an error, only the cost is set.
type Result struct {
	Partition graph.Partition
	Scans     int64 // passes over the edges, or over what was left of them
	Blocks    int64 // blocks of [BlockSize] read or written
}

// An Algorithm finds the strongly connected components of a graph by scanning
// its edges, usually those of a [*graph.File]. The scans of any other source
// are counted at eight bytes an edge.
//
// Too little memory, a full disk and the end of ctx are reported as an
// [*explore.LimitError].
type Algorithm func(ctx context.Context, edges graph.Source, opts Options) (Result, error)

// run gives solve a job and cleans up after it. Solve returns a label for
// every vertex, equal within a component and less than the number of vertices.
func run(ctx context.Context, edges graph.Source, opts Options, solve func(*job) ([]uint32, error)) (Result, error) {
	if edges.Order() > explore.MaxStates {
		return Result{}, &explore.LimitError{
			Limit:  explore.OutOfStates,
			Detail: fmt.Sprintf("%d vertices, at most %d", edges.Order(), explore.MaxStates),
		}
	}
	j, err := newJob(ctx, edges, opts)
	if err != nil {
		return Result{}, err
	}
	labels, err := solve(j)
	j.close()
	result := Result{Scans: j.scans, Blocks: j.blocks}
	if err == nil {
		result.Partition = graph.NewPartition(labels)
	}
	return result, err
}

package graph

import (
	"context"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// MaxOrder is the most vertices that a graph may have.
const MaxOrder = explore.MaxStates

// batchSize is the number of edges that the scans of this package deliver at once.
const batchSize = 1 << 13

// A Source is a graph whose edges can be listed any number of times, but need
// not be in memory: a [*Graph], a [*File], a generator or a dumped state space.
type Source interface {
	// Order returns the number of vertices.
	Order() int

	// Size returns the number of edges.
	Size() int64

	// Scan passes all edges to visit, in the same order each time and from one
	// goroutine. It stops at the first error. visit must neither change nor keep
	// a batch.
	Scan(ctx context.Context, visit func(batch []Edge) error) error
}

// A LabelledEdge is an edge that stands for an action.
type LabelledEdge struct {
	Edge
	Label uint32
}

// A Labelled source may know what its edges stand for.
type Labelled interface {
	Source

	// HasLabels reports whether the other two methods may be called.
	HasLabels() bool

	// ScanLabelled is Scan with labels.
	ScanLabelled(ctx context.Context, visit func(batch []LabelledEdge) error) error

	// LabelName returns the text of a label.
	LabelName(label uint32) string
}

// Scan implements [Source]. The edges come by rising source vertex.
func (g *Graph) Scan(ctx context.Context, visit func([]Edge) error) error {
	return g.scanRange(ctx, 0, uint64(g.Size()), visit)
}

// scanRange lists the edges at positions start to end-1. visit may change a batch.
func (g *Graph) scanRange(ctx context.Context, start, end uint64, visit func([]Edge) error) error {
	if start == end {
		return nil
	}
	buffer := make([]Edge, min(end-start, batchSize))
	for v, _ := slices.BinarySearch(g.Offsets[1:], start); start < end; {
		if err := limit.Context(ctx); err != nil {
			return err
		}
		n := min(end-start, batchSize)
		v += fillEdges(buffer[:n], g.Targets[start:start+n], uint32(v), g.Offsets[v+1:], start)
		if err := visit(buffer[:n]); err != nil {
			return err
		}
		start += n
	}
	return nil
}

// fillEdges pairs the targets from position start on with their sources, given
// where the rows end from vertex v on. It returns how many of those rows it
// passed. Branching on the end of each row would be mispredicted, so it counts
// the rows that end before each edge and sums them up.
func fillEdges(edges []Edge, targets []uint32, v uint32, rowEnds []uint64, start uint64) (passed int) {
	clear(edges)
	for ; passed < len(rowEnds) && rowEnds[passed]-start < uint64(len(edges)); passed++ {
		edges[rowEnds[passed]-start].From++
	}
	for i, to := range targets {
		v += edges[i].From
		edges[i] = Edge{v, to}
	}
	return passed
}

// A checkedSource fails if its Source has more or other edges than it declares, which
// would overrun the arrays made for them. It also reports progress.
type checkedSource struct {
	Source
	progress func(explore.Progress)
}

func (c checkedSource) Scan(ctx context.Context, visit func([]Edge) error) error {
	const reportEvery = 1 << 21
	var seen int64
	order, size := c.Order(), c.Size()
	err := c.Source.Scan(ctx, func(batch []Edge) error {
		var highest uint32
		for _, e := range batch {
			highest = max(highest, e.From, e.To)
		}
		before := seen
		if seen += int64(len(batch)); seen > size || len(batch) > 0 && int(highest) >= order {
			return fmt.Errorf("the graph has more than its declared %d vertices or %d edges", order, size)
		}
		if c.progress != nil && before/reportEvery != seen/reportEvery {
			c.progress(explore.Progress{Done: seen, Total: size})
		}
		return visit(batch)
	})
	if err == nil && seen != size {
		return fmt.Errorf("the graph declares %d edges but has %d", size, seen)
	}
	return err
}

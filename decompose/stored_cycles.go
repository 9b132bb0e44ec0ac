package decompose

// This file picks the cycles that a result gives of a stored graph. They are found in
// girth.go, or in scan_cycle.go if the edges are on disk or memory is short.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// The cyclic components are listed only for a small graph, where it takes little time
// and memory.
const (
	maxListableVertices = 100_000
	maxListableEdges    = 1_000_000
	maxListedComponents = 100
)

var errTooLargeToList = errors.New("the graph has more than 100,000 vertices or 1,000,000 edges")

func isListable(vertices, edges int64) bool {
	return vertices <= maxListableVertices && edges <= maxListableEdges
}

// findStoredCycles adds the list of cyclic components and the short cycle, as far as
// they were asked for.
func (r *run) findStoredCycles(ctx context.Context) (err error) {
	if !r.opts.ListCycles || r.result.Cyclic == 0 {
		return nil
	}
	r.phase("finding cycles", "edges")
	if !isListable(r.result.States, r.result.Transitions) {
		r.result.ListErr = errTooLargeToList
	} else if r.result.CyclicComponents, err = r.listCyclicComponents(ctx); err != nil {
		return err
	}
	if !r.opts.FindCycle {
		return nil
	}
	cycle, err := r.shortCycle(ctx)
	for _, v := range cycle {
		r.result.Cycle = append(r.result.Cycle, explore.State{v})
	}
	return err
}

func (r *run) listCyclicComponents(ctx context.Context) (list []CyclicComponent, err error) {
	g, p := r.result.Graph, r.result.Partition
	if g == nil {
		// This takes a few megabytes. It ignores the memory limit, so that it cannot fail
		// a run that has kept to that limit on disk.
		if g, err = graph.Collect(ctx, r.source, explore.Options{Workers: 1}); err != nil {
			return nil, err
		}
	}
	members := make([][]uint32, p.Count())
	for v, c := range p.Component {
		if p.Sizes[c] > 1 || r.selfLoops.Has(uint32(v)) {
			members[c] = append(members[c], uint32(v))
		}
	}
	members = slices.DeleteFunc(members, func(m []uint32) bool { return m == nil })
	slices.SortStableFunc(members, func(a, b []uint32) int { return cmp.Compare(len(b), len(a)) })
	members = members[:min(len(members), maxListedComponents)]

	// The searches share one budget of steps. The small components go first, so that a
	// large one cannot use it up.
	search := newGirthSearch(g)
	list = make([]CyclicComponent, len(members))
	for i, vertices := range slices.Backward(members) {
		cycle, shortest, err := search.shortestCycle(ctx, vertices)
		if err != nil {
			return nil, err
		}
		list[i] = CyclicComponent{Component: p.Component[vertices[0]], Members: vertices, Cycle: cycle, Shortest: shortest}
	}
	return list, nil
}

// shortCycle returns the shortest of the listed cycles. Without a list it returns a
// self-loop if one is known, or else a cycle of the smallest cyclic component, whose
// size bounds both the cycle's length and the work.
func (r *run) shortCycle(ctx context.Context) ([]uint32, error) {
	if list := r.result.CyclicComponents; len(list) > 0 {
		return slices.MinFunc(list, func(a, b CyclicComponent) int { return len(a.Cycle) - len(b.Cycle) }).Cycle, nil
	}
	for v := range r.selfLoops.All() {
		return []uint32{v}, nil
	}
	g, p := r.result.Graph, r.result.Partition
	smallest := -1
	for c, size := range p.Sizes {
		if size > 1 && (smallest < 0 || size < p.Sizes[smallest]) {
			smallest = c
		}
	}
	if g == nil {
		return cycleByScans(ctx, r.source, p, uint32(smallest))
	}
	if r.nameBytes+r.graphBytes+girthBytesPerVertex*int64(g.Order()) > limit.Memory(r.search.Memory) {
		return cycleByScans(ctx, g, p, uint32(smallest))
	}
	members := make([]uint32, 0, p.Sizes[smallest])
	for v, c := range p.Component {
		if c == uint32(smallest) {
			members = append(members, uint32(v))
		}
	}
	cycle, _, err := newGirthSearch(g).shortestCycle(ctx, members)
	return cycle, err
}

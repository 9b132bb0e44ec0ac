package decompose

// This file picks the cycles that a result shows of a stored graph.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

const (
	// A graph within both bounds is modest: its cyclic components are listed.
	maxModestVertices = 100_000
	maxModestEdges    = 1_000_000

	maxListed = 100 // cyclic components
)

func isModest(vertices, edges int64) bool {
	return vertices <= maxModestVertices && edges <= maxModestEdges
}

// tooLarge says why the components of a graph that is not modest are not listed.
var tooLarge = fmt.Sprintf("the graph has more than %s vertices or %s edges", report.Count(maxModestVertices), report.Count(maxModestEdges))

// showCycles adds the cycles to a result that has its count of them. The names may
// be nil unless the graph is modest or must be acyclic.
func (r *run) showCycles(ctx context.Context, names *graph.Names) error {
	r.Phase("finding cycles", "edges")
	cycles := &r.result.Cycles
	switch {
	case r.result.Cyclic == 0:
		return nil
	case isModest(r.result.States, r.result.Transitions):
		return r.listComponents(ctx, names)
	}
	if cycles.Unlisted = tooLarge; !r.Acyclic {
		return nil
	}
	cycle, err := r.shortCycle(ctx)
	cycles.Example = namesOf(cycle, names)
	return err
}

// listComponents lists the largest cyclic components of a modest graph.
func (r *run) listComponents(ctx context.Context, names *graph.Names) (err error) {
	g, p := r.result.Graph, r.result.Partition
	if g == nil {
		// A few megabytes, which must not fail a run that kept to its limit on disk.
		if g, err = graph.Collect(ctx, r.onDisk, explore.Options{Workers: 1}); err != nil {
			return err
		}
	}
	members := make([][]uint32, p.Count())
	for v, c := range p.Component {
		if p.Sizes[c] > 1 || r.loops.has(uint32(v)) {
			members[c] = append(members[c], uint32(v))
		}
	}
	members = slices.DeleteFunc(members, func(m []uint32) bool { return m == nil })
	slices.SortStableFunc(members, func(a, b []uint32) int { return cmp.Compare(len(b), len(a)) })
	members = members[:min(len(members), maxListed)]

	cycles, search := &r.result.Cycles, newGirthSearch(g)
	cycles.Largest = make([]report.CyclicComponent, len(members))
	for i, vertices := range slices.Backward(members) { // so that a large one cannot use up the others' steps
		cycle, shortest, err := search.shortestCycle(ctx, vertices)
		if err != nil {
			return err
		}
		cycles.Largest[i] = report.CyclicComponent{
			Component: p.Component[vertices[0]], Size: len(vertices),
			Members: namesOf(vertices, names), Cycle: namesOf(cycle, names), Shortest: shortest,
		}
	}
	if r.Acyclic {
		cycles.Example = slices.MinFunc(cycles.Largest, func(a, b report.CyclicComponent) int { return len(a.Cycle) - len(b.Cycle) }).Cycle
	}
	return nil
}

// shortCycle returns a self-loop if one is known, or else a cycle of the smallest
// cyclic component, whose size bounds both the cycle's length and the work.
func (r *run) shortCycle(ctx context.Context) ([]uint32, error) {
	for v := range r.loops.all {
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
		return cycleByScans(ctx, r.onDisk, p, uint32(smallest))
	}
	if r.nameBytes+graph.Bytes(g.Order(), g.Size())+girthBytesPerVertex*int64(g.Order()) > r.memoryLimit() {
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

func namesOf(vertices []uint32, names *graph.Names) []string {
	texts := make([]string, len(vertices))
	for i, v := range vertices {
		texts[i] = names.Name(v)
	}
	return texts
}

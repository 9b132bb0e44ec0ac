package incremental

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
)

// An update is one run of Inc-SCC on a graph that already has the batch's edges.
//
// It works on blocks of vertices, which start as the old components. A block is
// named by a vertex no higher than any of its members. A vertex is settled once
// its component is known, and then its block is that component's lowest vertex.
// A block that is not damaged is strongly connected, and its name is a member.
type update struct {
	ctx               context.Context
	workers           crew
	forward, backward direction
	*impact

	block     []uint32 // by vertex
	number    []uint32 // by vertex: scratch for contract
	unsettled vertexSet
	scratch   vertexSet
	found     [][]uint32 // by worker: scratch for push

	// colour decomposes the small graphs that contract makes.
	colour func(*graph.Graph) (graph.Partition, error)

	patience
	err error
}

// run leaves each vertex's root in u.block. largest is the root of the largest
// old component, and edits are those of the batch.
func (u *update) run(largest uint32, size int, edits []edit) error {
	u.settleLargest(largest, size, edits)
	if u.joining {
		u.mergeBlocks()
	}
	if u.live() {
		// No cycle leaves a block now, so only the damaged ones are in doubt.
		doubtful := u.selectBlocks(u.damaged)
		u.localFBS(doubtful)
		u.localColoring(doubtful)
	}
	return u.err
}

// live reports whether to go on. Once it has said no, sets may be incomplete
// and all results are thrown away.
func (u *update) live() bool {
	if u.err == nil {
		u.err = limit.Context(u.ctx)
	}
	if u.err == nil {
		u.err = u.patience.check()
	}
	return u.err == nil
}

// settleLargest is LocalFBS for the largest component. It goes first, and if
// the batch joins components it may leave its block: then one pair of sweeps
// finds both what that component loses and what it gains, and the contraction
// never reads its edges.
func (u *update) settleLargest(root uint32, size int, edits []edit) {
	seeds := newVertexSet(len(u.block))
	seeds.add(root)
	region, damaged := u.unsettled, u.damaged.has(root)
	switch {
	case !damaged && !u.joining:
		return
	case !damaged && size >= len(u.block)/16:
		seeds = u.selectBlocks(seeds)
	default:
		if !u.joining {
			region = u.selectBlocks(seeds)
		}
		clear(seeds)
		seeds.add(u.pivot(root, damaged, region, edits))
	}
	component := u.reach(u.backward, seeds, u.reach(u.forward, seeds, region, false), false)
	lowest := component.lowest()
	u.workers.ranges(len(component), wordGrain, func(_, lo, hi int) {
		for v := range component.inWords(lo, hi) {
			u.block[v] = lowest
		}
	})
	u.unsettled.subtract(component)
}

// pivot returns a vertex of region that is likely to lie in a large component.
// The paper takes the old root, but a few deletions can cut that off and leave
// the whole component to the colouring. Any vertex gives a correct result.
func (u *update) pivot(root uint32, preferRoot bool, region vertexSet, edits []edit) uint32 {
	const tries = 32
	promising := func(v uint32) bool {
		return region.has(v) && spreads(u.forward.ahead, v, region) && spreads(u.backward.ahead, v, region)
	}
	if preferRoot && promising(root) {
		return root
	}
	for i := range min(tries, len(edits)) {
		if v := edits[(2*i+1)%(2*tries)*len(edits)/(2*tries)].to; promising(v) {
			return v
		}
	}
	return root
}

// spreads reports whether v reaches a good many vertices of region.
func spreads(g *graph.Graph, v uint32, region vertexSet) bool {
	enough := min(256, g.Order()/8)
	queue := []uint32{v}
	for i := 0; i < len(queue); i++ {
		for _, w := range g.Successors(queue[i]) {
			if region.has(w) && !slices.Contains(queue, w) {
				if queue = append(queue, w); len(queue) > enough {
					return true
				}
			}
		}
	}
	return false
}

// mergeBlocks is the paper's preprocessing of insertions: it contracts blocks to
// single vertices and unites those on a cycle. Such a cycle passes a joining
// edge, so it lies ahead of one's head and behind one's tail.
func (u *update) mergeBlocks() {
	region := u.reach(u.backward, u.tails, u.reach(u.forward, u.heads, u.unsettled, false), false)
	u.trim(region)
	names, roots := u.decompose(region, true)
	for i, name := range names {
		if u.damaged.has(name) {
			u.damaged.add(roots[i])
		}
	}
	if u.live() {
		for v := range region.all() {
			u.block[v] = roots[u.number[u.block[v]]]
		}
	}
}

// localFBS removes from doubtful, in all blocks at once, the component of the
// block's root. That is the lowest vertex, so these vertices keep their label.
func (u *update) localFBS(doubtful vertexSet) {
	roots := u.damaged.clone().intersect(doubtful)
	for v := range roots.all() {
		if u.block[v] != v {
			roots.take(v)
		}
	}
	doubtful.subtract(u.reach(u.backward, roots, u.reach(u.forward, roots, doubtful, true), true))
}

// localColoring settles what is left, without looking from one block into another.
func (u *update) localColoring(doubtful vertexSet) {
	u.trim(doubtful)
	vertices, roots := u.decompose(doubtful, false)
	for i, v := range vertices {
		u.block[v] = roots[i]
	}
}

// selectBlocks returns the unsettled vertices of the named blocks.
func (u *update) selectBlocks(names vertexSet) vertexSet {
	selected := newVertexSet(len(u.block))
	u.workers.ranges(len(selected), wordGrain, func(_, lo, hi int) {
		for v := range u.unsettled.inWords(lo, hi) {
			name := u.block[v]
			selected[v/64] |= names[name/64] >> (name % 64) & 1 << (v % 64)
		}
	})
	return selected
}

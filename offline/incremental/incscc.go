package incremental

import (
	"context"
	"math/bits"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// An update is one run of Inc-SCC on a graph that already has the batch's edges.
//
// It works on blocks of vertices, which start as the old components. A block is
// named by a vertex no higher than any of its members. A vertex is settled once
// its component is known, and then its block is that component's lowest vertex.
// A block that is not damaged is strongly connected, and its name is a member.
type update struct {
	ctx               context.Context
	workers           int
	forward, backward direction
	*impact
	proof *proof // nil if none is kept

	block     []uint32 // by vertex
	number    []uint32 // by vertex: scratch for contract
	unsettled bitset.Set
	scratch   bitset.Set
	found     [][]uint32 // by worker: scratch for gather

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
		u.err = u.checkPatience()
	}
	return u.err == nil
}

// mergeBlocks is the paper's preprocessing of insertions: it contracts blocks to
// single vertices and unites those on a cycle. Such a cycle passes a joining
// edge, so it lies ahead of one's head and behind one's tail.
func (u *update) mergeBlocks() {
	region := u.reach(u.backward, u.tails, u.reach(u.forward, u.heads, u.unsettled, false), false)
	u.trim(region)
	names, roots := u.decompose(region, true)
	for i, name := range names {
		if u.damaged.HasAtomic(name) {
			u.damaged.Add(roots[i])
		}
	}
	if u.live() {
		for v := range region.All() {
			u.block[v] = roots[u.number[u.block[v]]]
		}
	}
}

// localFBS removes from doubtful, in all blocks at once, the component of the
// block's root. That is the lowest vertex, so these vertices keep their label.
func (u *update) localFBS(doubtful bitset.Set) {
	roots := u.damaged.Clone().Intersect(doubtful)
	for v := range roots.All() {
		if u.block[v] != v {
			roots.RemoveAtomic(v)
		}
	}
	doubtful.Subtract(u.reach(u.backward, roots, u.reach(u.forward, roots, doubtful, true), true))
}

// localColoring settles what is left, without looking from one block into another.
func (u *update) localColoring(doubtful bitset.Set) {
	u.trim(doubtful)
	vertices, roots := u.decompose(doubtful, false)
	for i, v := range vertices {
		u.block[v] = roots[i]
	}
}

// selectBlocks returns the unsettled vertices of the named blocks.
func (u *update) selectBlocks(names bitset.Set) bitset.Set {
	selected := bitset.New(len(u.block))
	parallel.Ranges(u.workers, len(selected), wordGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			var chosen uint64
			for word := u.unsettled[i]; word != 0; word &= word - 1 {
				k := bits.TrailingZeros64(word) & 63
				chosen |= names.BitAtomic(u.block[64*i+k]) << k
			}
			selected[i] = chosen
		}
	})
	return selected
}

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
// It works on blocks of vertices, which start as the old components. A block is named by a
// vertex no higher than any of its members. A block that is not damaged (see [impact]) is
// strongly connected, and its name is a member. A vertex is settled once its component is
// known, and then its block is named by that component's lowest vertex.
//
// The steps are in [update.run]. Beyond the paper, the largest component goes first,
// vertices are trimmed before each colouring, and sweeps with a large frontier pull.
type update struct {
	ctx               context.Context
	workers           int
	forward, backward direction
	*impact
	certificate *certificate // nil if none is kept

	block     []uint32 // by vertex
	number    []uint32 // by vertex: scratch for decompose
	unsettled bitset.Set
	scratch   bitset.Set
	found     [][]uint32 // by worker: scratch for gather

	// solve finds the components of the small graphs that decompose makes.
	solve func(*graph.Graph) (graph.Partition, error)

	swept *int // counts the vertices that sweeps reach
	workLimit
	err error
}

// run leaves each vertex's root in u.block. largest is the root of the largest
// old component, and edits are those of the batch.
func (u *update) run(largest uint32, size int, edits []edit) error {
	u.settleLargest(largest, size, edits)
	if u.joining {
		u.mergeBlocks()
	}
	if u.running() {
		// No cycle leaves a block now, so only the damaged ones can still split.
		affected := u.selectBlocks(u.damaged)
		u.localFBS(affected)
		u.localColoring(affected)
	}
	return u.err
}

// running reports whether to go on. Once it has returned false, sets may be incomplete
// and all results are thrown away.
func (u *update) running() bool {
	if u.err == nil {
		u.err = limit.Context(u.ctx)
	}
	if u.err == nil {
		u.err = u.checkWork()
	}
	return u.err == nil
}

// mergeBlocks is the paper's preprocessing of insertions: it contracts blocks to
// single vertices and unites those on a cycle. Such a cycle passes a joining
// edge, so it is reached from the head of such an edge, and reaches the tail of one.
func (u *update) mergeBlocks() {
	region := u.reach(u.backward, u.tails, u.reach(u.forward, u.heads, u.unsettled, false), false)
	u.trim(region)
	names, roots := u.decompose(region, true)
	for i, name := range names {
		if u.damaged.HasAtomic(name) {
			u.damaged.Add(roots[i])
		}
	}
	if u.running() {
		for v := range region.All() {
			u.block[v] = roots[u.number[u.block[v]]]
		}
	}
}

// localFBS is the paper's forward-backward search. In all blocks at once, it finds the
// component of the block's root and removes it from affected. The root is the lowest
// vertex, so that component keeps the block's name.
func (u *update) localFBS(affected bitset.Set) {
	roots := u.damaged.Clone().Intersect(affected)
	for v := range roots.All() {
		if u.block[v] != v {
			roots.RemoveAtomic(v)
		}
	}
	affected.Subtract(u.reach(u.backward, roots, u.reach(u.forward, roots, affected, true), true))
}

// localColoring is the paper's last step. It settles what is left, ignoring edges between blocks.
func (u *update) localColoring(affected bitset.Set) {
	u.trim(affected)
	vertices, roots := u.decompose(affected, false)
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

package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// settleLargest is LocalFBS for the largest component. It goes first, and if
// the batch joins components it may leave its block: then one pair of sweeps
// finds both what that component loses and what it gains, and the contraction
// never reads its edges.
func (u *update) settleLargest(root uint32, size int, edits []edit) {
	damaged := u.damaged.HasAtomic(root)
	defer func() { u.forward.ranking, u.backward.ranking = nil, nil }() // later sweeps prove nothing
	if !damaged && !u.joining {
		return
	}
	proven := u.proof != nil && u.proof.members != nil
	var members bitset.Set
	if proven {
		members = u.proof.members
	} else {
		members = u.selectBlocks(bitset.Singleton(root, len(u.block)))
	}
	region := members
	if u.joining {
		region = u.unsettled
	}

	// The sweeps start from what is known to be reached from the pivot, and to reach it.
	from, to := members, members
	if proven && u.promising(u.proof.pivot, region) {
		from, to = u.supported(edits)
	} else if damaged || size < len(u.block)/16 || u.proof != nil {
		pivot := u.pivot(root, region, edits)
		from = bitset.Singleton(pivot, len(u.block))
		if to = from; u.proof != nil {
			u.proof.restart(pivot)
		}
	}
	component := u.reach(u.backward, to, u.reach(u.forward, from, region, false), false)
	if !u.live() {
		return
	}
	if u.proof != nil {
		u.proof.members = component
	}

	lowest, renamed := component.Min(), component
	if lowest == root {
		renamed = component.Clone().Subtract(members)
	}
	parallel.Ranges(u.workers, len(renamed), wordGrain, func(_, lo, hi int) {
		for v := range renamed.InWords(lo, hi) {
			u.block[v] = lowest
		}
	})
	u.unsettled.Subtract(component)
}

// pivot returns a vertex of region that is likely to lie in a large component.
// The paper takes the old root, but a few deletions can cut that off and leave
// the whole component to the colouring. Any vertex gives a correct result.
func (u *update) pivot(root uint32, region bitset.Set, edits []edit) uint32 {
	const tries = 32
	if u.promising(root, region) {
		return root
	}
	for i := range min(tries, len(edits)) {
		if v := edits[i*len(edits)/min(tries, len(edits))].to; u.promising(v, region) {
			return v
		}
	}
	return root
}

func (u *update) promising(v uint32, region bitset.Set) bool {
	return region.HasAtomic(v) && spreads(u.forward.ahead, v, region) && spreads(u.backward.ahead, v, region)
}

// spreads reports whether v reaches a good many vertices of region.
func spreads(g *graph.Graph, v uint32, region bitset.Set) bool {
	enough := min(256, g.Order()/8)
	queue := []uint32{v}
	for i := 0; i < len(queue); i++ {
		for _, w := range g.Successors(queue[i]) {
			if region.HasAtomic(w) && !slices.Contains(queue, w) {
				if queue = append(queue, w); len(queue) > enough {
					return true
				}
			}
		}
	}
	return false
}

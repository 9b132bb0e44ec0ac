package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// settleLargest is LocalFBS for the largest component. It goes first, and if
// the batch joins components it may leave its block: then one pair of sweeps
// finds both what that component loses and what it gains, and the contraction
// never reads its edges.
func (u *update) settleLargest(root uint32, size int, edits []edit) {
	damaged := u.damaged.has(root)
	defer func() { u.forward.ranking, u.backward.ranking = nil, nil }() // later sweeps prove nothing
	if !damaged && !u.joining {
		return
	}
	proven := u.proof != nil && u.proof.members != nil
	var members vertexSet
	if proven {
		members = u.proof.members
	} else {
		members = u.selectBlocks(only(root, len(u.block)))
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
		from = only(pivot, len(u.block))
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

	lowest, renamed := component.lowest(), component
	if lowest == root {
		renamed = component.clone().subtract(members)
	}
	u.workers.ranges(len(renamed), wordGrain, func(_, lo, hi int) {
		for v := range renamed.inWords(lo, hi) {
			u.block[v] = lowest
		}
	})
	u.unsettled.subtract(component)
}

// pivot returns a vertex of region that is likely to lie in a large component.
// The paper takes the old root, but a few deletions can cut that off and leave
// the whole component to the colouring. Any vertex gives a correct result.
func (u *update) pivot(root uint32, region vertexSet, edits []edit) uint32 {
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

func (u *update) promising(v uint32, region vertexSet) bool {
	return region.has(v) && spreads(u.forward.ahead, v, region) && spreads(u.backward.ahead, v, region)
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

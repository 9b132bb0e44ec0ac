package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// settleLargest is LocalFBS for the largest component, and goes first. If the batch joins
// components, its sweeps may leave the block. One pair of sweeps then finds both what the
// component loses and what it gains, and mergeBlocks never has to read its edges.
func (u *update) settleLargest(root uint32, size int, edits []edit) {
	damaged := u.damaged.HasAtomic(root)
	defer func() { u.forward.ranking, u.backward.ranking = nil, nil }() // later sweeps are no part of the certificate
	if !damaged && !u.joining {
		return
	}
	certified := u.certificate != nil && u.certificate.members != nil
	var members bitset.Set
	if certified {
		members = u.certificate.members
	} else {
		members = u.selectBlocks(bitset.Singleton(root, len(u.block)))
	}
	region := members
	if u.joining {
		region = u.unsettled
	}

	// The sweeps start from what is known to be reached from the pivot, and to reach it.
	from, to := members, members
	if certified && u.likelyInGiant(u.certificate.pivot, region) {
		from, to = u.supported(edits)
	} else if damaged || size < len(u.block)/16 || u.certificate != nil {
		pivot := u.pivot(root, region, edits)
		from = bitset.Singleton(pivot, len(u.block))
		if to = from; u.certificate != nil {
			u.certificate.restart(pivot)
		}
	}
	component := u.reach(u.backward, to, u.reach(u.forward, from, region, false), false)
	if !u.running() {
		return
	}
	if u.certificate != nil {
		u.certificate.members = component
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
	const maxTries = 32
	if u.likelyInGiant(root, region) {
		return root
	}
	for i := range min(maxTries, len(edits)) {
		if v := edits[i*len(edits)/min(maxTries, len(edits))].to; u.likelyInGiant(v, region) {
			return v
		}
	}
	return root
}

// likelyInGiant reports whether v reaches many vertices of region, and many reach it.
func (u *update) likelyInGiant(v uint32, region bitset.Set) bool {
	return region.HasAtomic(v) && reachesMany(u.forward.ahead, v, region) && reachesMany(u.backward.ahead, v, region)
}

// reachesMany reports whether v reaches many vertices of region.
func reachesMany(g *graph.Graph, v uint32, region bitset.Set) bool {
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

package decompose

import (
	"context"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// maxCycleScans bounds the scans that cycleByScans spends on a shorter cycle.
const maxCycleScans = 16

// cycleByScans returns a cycle in a component of several vertices, in two words a
// vertex and without loading the edges.
//
// It seeks the way from each member to the first, by Bellman and Ford's method. A
// member whose way is still unknown takes any edge inside the component. So each has
// a successor after one scan, and following those always closes a cycle. That is a
// shortest one through the first member, if there is one of at most maxCycleScans edges.
func cycleByScans(ctx context.Context, src graph.Source, p graph.Partition, component uint32) ([]uint32, error) {
	const unknown = math.MaxUint32
	home := uint32(slices.Index(p.Component, component))
	next := make([]uint32, src.Order())
	distance := slices.Repeat([]uint32{unknown}, src.Order()) // to home; its own is the cycle's length
	relax := func(edges []graph.Edge) error {
		for _, e := range edges {
			if p.Component[e.From] != component || p.Component[e.To] != component {
				continue
			}
			rest := distance[e.To]
			if e.To == home {
				rest = 0
			}
			if rest != unknown && rest+1 < distance[e.From] {
				next[e.From], distance[e.From] = e.To, rest+1
			} else if distance[e.From] == unknown {
				next[e.From] = e.To
			}
		}
		return nil
	}
	// After k scans, every distance up to k is known, and one of k+1 cannot improve.
	for scans := uint32(0); scans < maxCycleScans && distance[home] > scans+1; scans++ {
		if err := src.Scan(ctx, relax); err != nil {
			return nil, err
		}
	}

	v := home
	for distance[v] != 0 { // 0 now marks the vertices that the walk has passed
		distance[v], v = 0, next[v]
	}
	cycle := []uint32{v}
	for w := next[v]; w != v; w = next[w] {
		cycle = append(cycle, w)
	}
	return cycle, nil
}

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
// Each scan is a round of Bellman-Ford towards start, the component's first vertex. A
// member with no known path to start takes any edge inside the component. So each has
// a successor after one scan, and following the successors always closes a cycle. It is
// a shortest one through start, if there is one of at most maxCycleScans edges.
func cycleByScans(ctx context.Context, src graph.Source, p graph.Partition, component uint32) ([]uint32, error) {
	const unknown = math.MaxUint32
	start := uint32(slices.Index(p.Component, component))
	next := make([]uint32, src.Order())
	distance := slices.Repeat([]uint32{unknown}, src.Order()) // to start; for start itself, the cycle's length
	relax := func(edges []graph.Edge) error {
		for _, e := range edges {
			if p.Component[e.From] != component || p.Component[e.To] != component {
				continue
			}
			rest := distance[e.To]
			if e.To == start {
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
	// After k scans every distance up to k is final, so a cycle of k+1 edges is shortest.
	for scans := uint32(0); scans < maxCycleScans && distance[start] > scans+1; scans++ {
		if err := src.Scan(ctx, relax); err != nil {
			return nil, err
		}
	}

	v := start
	for distance[v] != 0 { // No distance is 0, so 0 can mark the vertices passed.
		distance[v], v = 0, next[v]
	}
	cycle := []uint32{v}
	for w := next[v]; w != v; w = next[w] {
		cycle = append(cycle, w)
	}
	return cycle, nil
}

package model

// This file measures on a sample of states whether a reduction is worth its time. It counts
// states and not seconds, so every run and every rank decides alike.

import (
	"context"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// sampleWork is the size of a sample, in states and edges.
const sampleWork = 16_000

// stubbornSetsPay compares two searches to the same depth. The share of edges that the sets leave
// out tells much less. To choose a set takes about as long as all else that is done for a state.
func stubbornSetsPay(all, stubborn *Model) bool {
	work, depth := searchLevels(all, sampleWork, math.MaxInt, nil)
	enough := work / 2
	reduced, _ := searchLevels(stubborn, enough, depth, nil)
	return reduced < enough
}

// staticPays reports whether the twin does without at least one in a hundred of the model's
// states as they are. It asks so little because to start again costs little, and the gain
// often shows only far deeper than a sample goes.
func (r *Reduction) staticPays() bool {
	m := r.model
	states, changed := 0, 0
	count := func(sample []uint32) {
		for s := range slices.Chunk(sample, m.Words()) {
			if states++; !r.result.Keeps(m.view(s).Get) {
				changed++
			}
		}
	}
	if count(space.Walk(m, sampleWork/32)); 10*changed < states {
		searchLevels(m, sampleWork/4, math.MaxInt, count)
	}
	return 100*changed >= states
}

// searchLevels searches whole levels, until it has done enough work, passed a depth or met an error.
// It returns the work and the last depth. Visit, unless it is nil, gets the states end to end.
func searchLevels(m *Model, enough, deepest int, visit func(states []uint32)) (work, depth int) {
	search, _ := bfs.Run(context.Background(), m, explore.Options{Workers: 1}, func(int) bfs.BatchVisitor {
		return func(b *bfs.Batch) bool {
			if b.Depth > depth && (work >= enough || b.Depth > deepest) || work > 8*enough || len(b.Failures) > 0 {
				return true
			}
			if work, depth = work+b.Len()+len(b.Targets()), b.Depth; visit != nil {
				visit(b.States)
			}
			return false
		}
	})
	search.Close()
	return work, depth
}

package space

import (
	"math/rand/v2"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// Sample returns distinct states of g, end to end, for [store.Config], or none where they would not be used.
func Sample(g explore.Graph) []uint32 { return Walk(g, store.SampleSize(g.Words())) }

// Walk returns up to so many distinct states of g, end to end. It finds them by random walks, the
// same on every call.
func Walk(g explore.Graph, size int) []uint32 {
	if size == 0 {
		return nil
	}
	g, words := Fork(g), g.Words()
	var sample []uint32
	var edges explore.Edges
	random := rand.New(rand.NewPCG(0, 0))
	seen := map[uint64]bool{}
	state := append(explore.State(nil), g.Initial()...)
	// The walk ends early where it finds little that is new, or after a few errors, which may each take long.
	const maxErrors = 4
	for steps, failures := 0, 0; len(seen) < size && steps < 16+8*len(seen) && failures < maxErrors; steps++ {
		if hash := xxhash.Sum64(flat.Bytes(state)); !seen[hash] {
			seen[hash], sample = true, append(sample, state...)
		}
		edges.Reset()
		if g.Post(state, &edges) != nil {
			failures++
			edges.Reset()
		}
		if len(edges.Targets) < words {
			copy(state, g.Initial())
		} else {
			copy(state, edges.Targets[words*random.IntN(len(edges.Targets)/words):])
		}
	}
	return sample
}

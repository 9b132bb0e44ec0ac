// Package ufscc finds strongly connected components on all cores while it
// generates a graph, with the algorithm of Bloemen, Laarman and van de Pol,
// "Multi-Core On-The-Fly SCC Decomposition" (PPoPP 2016).
//
// Workers run randomised depth-first searches and share the cycles that they
// find in a union-find structure, so several can work inside one component. A
// state costs 8 bytes beside its own on up to 6 threads, and 16 on 64. It is
// Lasso's default for models, both to decompose them and to find accepting cycles.
//
// Start reading at worker.go, the paper's Algorithm 3. Its Algorithms 4 and 5 are in
// internal/search/unionfind, and lanes.go runs several workers on each thread.
package ufscc

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// Algorithm is UFSCC.
type Algorithm struct{}

// Decompose implements [explore.Algorithm].
func (Algorithm) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	return newSearch(0, opts.Threads()).Decompose(ctx, g, opts)
}

// FindCycle implements [explore.Algorithm].
func (Algorithm) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	return newSearch(space.AcceptanceOf(g, space.Cycle), opts.Threads()).FindCycle(ctx, g, opts)
}

// FindTerminal is the same search, stopped at the first component that it finishes. No edge leaves
// that one. The path to it is a shortest within what was explored, and is empty only if the
// reachable states are all one component.
func (Algorithm) FindTerminal(ctx context.Context, g explore.Graph, opts explore.Options) ([]explore.Step, explore.Counts, error) {
	return newSearch(0, opts.Threads()).FindTerminal(ctx, g, opts)
}

func newSearch(acceptance explore.Marks, threads int) *unionfind.Search {
	lanes := lanesPerThread(acceptance, threads)
	return &unionfind.Search{
		Workers: threads * lanes,
		Work:    func(t *space.Thread, sets *unionfind.Forest) error { return runLanes(t, sets, lanes) },
	}
}

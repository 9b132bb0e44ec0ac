// Package renault finds strongly connected components with the parallel
// algorithm of Renault, Duret-Lutz, Kordon and Poitrenaud, "Parallel Explicit
// Model Checking for Generalized Büchi Automata" (TACAS 2015).
//
// Every thread runs Tarjan's algorithm in its own random order. They share
// acceptance marks and finished components through a union-find structure, and
// skip the latter. So it scales on many small components, but inside a large one
// every thread does all the work, which package ufscc avoids.
//
// Start reading at worker.go.
package renault

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// Algorithm is Renault's algorithm with the Tarjan strategy.
type Algorithm struct{}

// Decompose implements [explore.Algorithm].
func (Algorithm) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	return (&unionfind.Search{Work: runWorker}).Decompose(ctx, g, opts)
}

// FindCycle implements [explore.Algorithm].
func (Algorithm) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	return (&unionfind.Search{Work: runWorker}).FindCycle(ctx, g, opts)
}

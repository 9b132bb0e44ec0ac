//go:build schedule

package ufscc_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
	"github.com/lasso-mc/lasso/renault"
	"github.com/lasso-mc/lasso/ufscc"
)

// TestRandomYields runs many small searches whose threads give way at random
// atomic steps of the store and the union-find. A hang ends in the test's timeout.
func TestRandomYields(t *testing.T) {
	atomic32.Before = func(*uint32, uint32) {
		if rand.N(4) == 0 {
			runtime.Gosched()
		}
	}
	defer func() { atomic32.Before = nil }()

	graphs := 1500
	if searchtest.Stress() {
		graphs = 50_000
	}
	for seed := range uint64(graphs) {
		random := rand.New(rand.NewPCG(seed, 0))
		order := 2 + random.IntN(14)
		edges := make([]graph.Edge, order+random.IntN(2*order))
		for i := range edges {
			edges[i] = graph.Edge{From: uint32(i % order), To: uint32(random.IntN(order))}
		}
		c := graphtest.NewCase("random", graph.FromEdges(order, edges))
		marked := searchtest.WithMarks(c.Graph, random, searchtest.Acceptances[random.IntN(len(searchtest.Acceptances))])
		opts := explore.Options{Workers: []int{2, 3, 4, 8, 2, 3, 5, 64}[random.IntN(8)], Seed: seed}
		var a explore.Algorithm = ufscc.Algorithm{}
		if seed%5 == 0 {
			a = renault.Algorithm{}
		}
		if err := errors.Join(
			searchtest.CheckNumbered(a, c, opts),
			searchtest.CheckImplicit(a, c, 1+8*random.IntN(2), opts),
			searchtest.CheckCycle(a, marked, c.Want, opts),
		); err != nil {
			t.Fatalf("%T, seed %d, %d workers, edges %v: %v", a, seed, opts.Workers, edges, err)
		}
	}
	t.Logf("%d searches", 3*graphs)
}

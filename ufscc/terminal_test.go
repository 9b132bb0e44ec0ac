package ufscc_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ufscc"
)

func TestNoEdgeLeavesTheTerminalComponent(t *testing.T) {
	for seed := range uint64(12) {
		for _, c := range graphtest.Random(seed, 5+40*int(seed)) {
			g, component := searchtest.WithMarks(c.Graph, rand.New(rand.NewPCG(seed, 0)), 0), graphtest.Oracle(c.Graph).Component
			path, _, err := ufscc.Algorithm{}.FindTerminal(t.Context(), g, explore.Options{Workers: []int{1, 2, 8, 64}[seed%4], Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			found := component[0]
			if len(path) > 0 {
				found = component[g.Vertex(path[len(path)-1].To)]
			}
			for _, e := range graphtest.Edges(c.Graph) {
				if component[e.From] == found && component[e.To] != found {
					t.Fatalf("%s, seed %d: the edge %v leaves the component at the end of %v", c.Name, seed, e, path)
				}
			}
		}
	}
}

package tarjan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/tarjan"
)

func ExampleAlgorithm() {
	g := graph.FromEdges(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 0}, {From: 1, To: 2}, {From: 2, To: 3}, {From: 3, To: 2}})
	c, err := tarjan.Algorithm{}.Decompose(context.Background(), g, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.SCCs, "components:", c.Representative)
	// Output: 2 components: [0 0 2 2]
}

func ExampleSetBased() {
	g := graph.FromEdges(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 1}, {From: 1, To: 2}})
	c, err := tarjan.SetBased{}.Decompose(context.Background(), g, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.SCCs, "components,", c.Cyclic, "with a cycle")
	// Output: 3 components, 1 with a cycle
}

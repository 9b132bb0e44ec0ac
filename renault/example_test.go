package renault_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/renault"
)

func ExampleAlgorithm() {
	g := graph.FromEdges(5, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 0}, {From: 1, To: 2}, {From: 3, To: 4}, {From: 4, To: 3}})
	c, err := renault.Algorithm{}.Decompose(context.Background(), g, explore.Options{Workers: 4})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range c.Sizes {
		fmt.Println(s.Count, "of size", s.Size)
	}
	// Output:
	// 1 of size 1
	// 2 of size 2
}

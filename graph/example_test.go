package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

func ExampleLoad() {
	g, names, err := graph.Load(context.Background(), "testdata/calls.csv", graph.ReadOptions{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for v := range uint32(g.Order()) {
		for _, w := range g.Successors(v) {
			fmt.Println(names.Name(v), "calls", names.Name(w))
		}
	}
	// Output:
	// main calls parse
	// parse calls parseList
	// parseList calls parse
}

package incremental_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/incremental"
)

func Example() {
	ctx := context.Background()
	g := graph.FromEdges(5, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 3, To: 4}, {From: 4, To: 3}})
	tracker, err := incremental.New(ctx, g, incremental.Config{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := tracker.Apply(ctx, []incremental.Change{
		{From: 2, To: 0},
		{From: 3, To: 4, Delete: true},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d components\nmerged %+v\nsplit %+v\n", tracker.Count(), result.Merged, result.Split)
	// Output:
	// 3 components
	// merged [{Root:0 Size:3 Parts:[0 1 2]}]
	// split [{Root:3 Size:2 Parts:[3 4]}]
}

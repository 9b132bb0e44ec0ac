package incremental_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline/incremental"
)

func ExampleTracker_Apply() {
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

func ExampleLoad() {
	ctx := context.Background()
	tracker, names, err := incremental.Load(ctx, "testdata/version1.lsc", graph.ReadOptions{}, incremental.Config{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	bo, _ := names.Find([]byte("bo"))
	fmt.Println(tracker.Count(), "components; bo is in that of", names.Name(tracker.Root(bo)))
	// Output: 3 components; bo is in that of ann
}

package offline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline"
)

func ExampleAuto() {
	g := graph.FromEdges(4, []graph.Edge{{From: 0, To: 2}, {From: 2, To: 0}, {From: 2, To: 1}, {From: 1, To: 3}})
	partition, err := offline.Auto(context.Background(), g, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(partition.Component, partition.Sizes)
	// Output: [0 1 0 2] [2 1 1]
}

// Every algorithm has the same type, and returns the same partition.
func ExampleAlgorithm() {
	g := graph.FromEdges(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 1}})
	for _, algorithm := range []offline.Algorithm{offline.Kosaraju, offline.DCSC, offline.SCCMulti} {
		partition, err := algorithm(context.Background(), g, explore.Options{Workers: 2, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(partition.Component)
	}
	// Output:
	// [0 1 1]
	// [0 1 1]
	// [0 1 1]
}

//go:build mpi

package cluster_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Under mpirun every rank runs this same code. Without it, the job has one rank.
func Example() {
	world, err := cluster.Join()
	if err != nil {
		log.Fatal(err)
	}
	g := graph.FromEdges(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 2, To: 3}})
	algorithm := cluster.Algorithm{World: world, Method: cluster.SCCMulti}
	c, err := algorithm.Decompose(context.Background(), g, explore.Options{})
	if err == nil && world.Rank() == 0 {
		fmt.Println(c.SCCs, "components, largest", c.Largest)
	}
	world.Leave(0, err)
	// Output: 2 components, largest 3
}

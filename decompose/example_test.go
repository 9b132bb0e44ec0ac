package decompose_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/model"
)

func ExampleRun() {
	g := graph.FromEdges(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 2, To: 3}})

	result, err := decompose.Run(context.Background(), decompose.Graph(g), decompose.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Algorithm, "found", result.SCCs, "components:", result.Partition.Component)
	// Output: auto found 2 components: [0 0 0 1]
}

// This finds the import cycles in a file, and leaves its edges on disk.
func ExampleFile() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "imports.txt")
	if err := os.WriteFile(path, []byte("app db\ndb log\nlog db\n"), 0o600); err != nil {
		panic(err)
	}

	input := decompose.File(path, graph.ReadOptions{})
	result, err := decompose.Run(context.Background(), input, decompose.Options{Algorithm: "1pb", ListCycles: true})
	if err != nil {
		panic(err)
	}
	for _, component := range result.CyclicComponents {
		for _, v := range component.Cycle {
			fmt.Print(result.Names.Name(v), " -> ")
		}
		fmt.Println(result.Names.Name(component.Cycle[0]))
	}
	// Output: db -> log -> db
}

// A model is searched while its states are generated.
func ExampleGraph() {
	m, err := model.Parse("lamp.dve", `
		process Lamp {
			state new, on, off;
			init new;
			trans new -> on {}, on -> off {}, off -> on {};
		}
		system async;`, nil)
	if err != nil {
		log.Fatal(err)
	}

	result, err := decompose.Run(context.Background(), decompose.Graph(m), decompose.Options{FindCycle: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Algorithm, "found", result.SCCs, "components among", result.States, "states")
	for _, state := range result.Cycle {
		fmt.Println(m.StateText(state))
	}
	// Unordered output:
	// ufscc found 2 components among 3 states
	// Lamp.on
	// Lamp.off
}

package graph_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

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

// A file's counts are known before its edges are loaded, and scanning needs no [graph.Graph].
func ExampleOpen() {
	ctx := context.Background()
	file, err := graph.Open(ctx, "testdata/calls.csv", graph.ReadOptions{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	fmt.Println(file.Order(), "vertices,", file.Size(), "edges")
	err = file.Scan(ctx, func(batch []graph.Edge) error {
		fmt.Println(batch)
		return nil
	})
	fmt.Println("error:", err)
	// Output:
	// 3 vertices, 3 edges
	// [{0 1} {1 2} {2 1}]
	// error: <nil>
}

// An ambiguous file is an error that gives the place, and the option that decides it.
func ExampleRead() {
	text := strings.NewReader("Graph 7\n1 2\n2 1\n")
	_, err := graph.Read(context.Background(), "g.txt", text, graph.ReadOptions{}, explore.Options{})
	if bad, ok := errors.AsType[*explore.InputError](err); ok {
		fmt.Printf("line %d: %s\n", bad.Line, bad.Message)
	}
	// Output:
	// line 1: cannot tell whether this line is a header or an edge; say which with ReadOptions.Header="yes" or ReadOptions.Header="no"
}

func ExampleSave() {
	g := graph.FromEdges(2, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 0}})
	if err := graph.Save(context.Background(), "-", g, graph.WriteOptions{Format: graph.DIMACS}, explore.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p sp 2 2
	// a 1 2 1
	// a 2 1 1
}

func ExampleCondense() {
	g := graph.FromEdges(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 0}, {From: 0, To: 2}, {From: 1, To: 2}})
	components := graph.NewPartition([]uint32{0, 0, 2})
	dag, err := graph.Condense(context.Background(), g, components, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(dag.Successors(0), dag.Successors(1))
	// Output: [1] []
}

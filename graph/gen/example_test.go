package gen_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
)

func ExampleNew() {
	source, err := gen.New("chained-cycles", gen.Params{Vertices: 4, Size: 2})
	if err != nil {
		log.Fatal(err)
	}
	g, err := graph.Collect(context.Background(), source, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for v := range uint32(g.Order()) {
		fmt.Println(v, "->", g.Successors(v))
	}
	// Output:
	// 0 -> [1]
	// 1 -> [0 2]
	// 2 -> [3]
	// 3 -> [2]
}

func ExampleModel() {
	text, err := gen.Model("L3L3T1")
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "process") {
			fmt.Println(strings.Fields(line)[1])
		}
	}
	// Output:
	// Loop1
	// Loop2
	// Tree
}

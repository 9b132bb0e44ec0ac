package ufscc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/ufscc"
)

func ExampleAlgorithm_Decompose() {
	g := graph.FromEdges(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 2, To: 3}})
	c, err := ufscc.Algorithm{}.Decompose(context.Background(), g, explore.Options{Workers: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.SCCs, "components, largest", c.Largest)
	// Output: 2 components, largest 3
}

// retry counts 0, 1, 2, 3 and then returns to 1. That last edge has the acceptance mark.
type retry struct{}

func (retry) Words() int                { return 1 }
func (retry) Initial() explore.State    { return explore.State{0} }
func (retry) Acceptance() explore.Marks { return 1 }

func (retry) Post(s explore.State, out *explore.Edges) error {
	next, marks := s[0]+1, explore.Marks(0)
	if s[0] == 3 {
		next, marks = 1, 1
	}
	out.Add(explore.State{next})
	out.Marks = append(out.Marks, marks)
	return nil
}

func ExampleAlgorithm_FindCycle() {
	lasso, err := ufscc.Algorithm{}.FindCycle(context.Background(), retry{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range lasso.Prefix {
		fmt.Println("prefix:", step.From, "->", step.To)
	}
	for _, step := range lasso.Cycle {
		fmt.Println("cycle: ", step.From, "->", step.To)
	}
	// Output:
	// prefix: [0] -> [1]
	// cycle:  [1] -> [2]
	// cycle:  [2] -> [3]
	// cycle:  [3] -> [1]
}

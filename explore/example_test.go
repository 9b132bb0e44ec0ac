package explore_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ufscc"
)

// clock counts 0, 1, ... 11 and then wraps to 3.
type clock struct{}

func (clock) Words() int             { return 1 }
func (clock) Initial() explore.State { return explore.State{0} }

func (clock) Post(s explore.State, out *explore.Edges) error {
	next := out.Add(s)
	if next[0]++; next[0] == 12 {
		next[0] = 3
	}
	return nil
}

func Example() {
	c, err := ufscc.Algorithm{}.Decompose(context.Background(), clock{}, explore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.States, "states,", c.SCCs, "components, largest", c.Largest)
	// Output: 12 states, 4 components, largest 9
}

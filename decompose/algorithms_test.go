package decompose

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// The packages' own tests go deeper; this one shows that every name is wired to
// something that works on every family that users can generate.
func TestEveryAlgorithmInMemoryAgreesWithTheOracle(t *testing.T) {
	cases := graphtest.Generated(t, 1, 500)
	if searchtest.Stress() {
		cases = append(cases, graphtest.SmallWithLoops()...)
		for seed := range uint64(4) {
			cases = append(cases, graphtest.Generated(t, 2+seed, 100<<(2*seed))...)
		}
	}
	for _, a := range Algorithms() {
		for _, workers := range []int{1, 2, 8} {
			if a.OnTheFly == nil && a.InMemory == nil || workers > 1 && !a.Parallel {
				continue
			}
			t.Run(fmt.Sprintf("%s/%d", a.Name, workers), func(t *testing.T) {
				for i, c := range cases {
					c.Check(t, partition(t, a, c, explore.Options{Workers: workers, Seed: uint64(i)}))
				}
			})
		}
	}
}

func partition(t *testing.T, a Algorithm, c graphtest.Case, opts explore.Options) (p graph.Partition) {
	var err error
	if a.InMemory != nil {
		p, err = a.InMemory(t.Context(), c.Graph, opts)
	} else {
		var found explore.Components
		found, err = a.OnTheFly.Decompose(t.Context(), c.Graph, opts)
		p = graph.NewPartition(found.Representative)
	}
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return p
}

func TestLookup(t *testing.T) {
	if a, err := Lookup("SCCMulti-PA"); err != nil || a.Name != "sccmulti-pa" {
		t.Errorf("got %q, %v", a.Name, err)
	}
	for name, hint := range map[string]string{"tarjen": "did you mean `tarjan`?", "x": "choose from ufscc, tarjan"} {
		if _, err := Lookup(name); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: got %v, want %q", name, err, hint)
		}
	}
}

package gen_test

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/dump"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/model"
)

// generate also checks the declared counts, because Collect does.
func generate(t *testing.T, kind string, p gen.Params) *graph.Graph {
	t.Helper()
	src, err := gen.New(kind, p)
	if err != nil {
		t.Fatalf("%s %+v: %v", kind, p, err)
	}
	g, err := graph.Collect(t.Context(), src, explore.Options{})
	if err != nil {
		t.Fatalf("%s %+v: %v", kind, p, err)
	}
	return g
}

func TestEverySmallOrder(t *testing.T) {
	for _, kind := range gen.Kinds() {
		for order := 1; order <= 130; order++ {
			if g := generate(t, kind, gen.Params{Vertices: int64(order), Shuffle: order%2 == 0}); g.Order() != order {
				t.Errorf("%s has %d vertices, want %d", kind, g.Order(), order)
			}
		}
	}
}

func TestComponents(t *testing.T) {
	for _, c := range []struct {
		kind                 string
		params               gen.Params
		edges, sccs, largest int
	}{
		{"cycles", gen.Params{Vertices: 1003, Shuffle: true}, 1003, 101, 10},
		{"chained-cycles", gen.Params{Vertices: 1000, Size: 4}, 1249, 250, 4},
		{"mesh", gen.Params{Vertices: 1000, Probability: new(0.0)}, 2700, 1000, 1},
		{"watts-strogatz", gen.Params{Vertices: 500, Probability: new(0.0)}, 2000, 1, 500},
		{"massive-scc", gen.Params{Vertices: 7500}, 37500, 7401, 100},
		{"large-scc", gen.Params{Vertices: 3000, Size: 50, Degree: 7}, 21000, 3000 - 50*49, 50},
		{"small-scc", gen.Params{Vertices: 6000}, 30000, 6000 - 2*39, 40},
		{"path", gen.Params{Vertices: 100}, 99, 100, 1},
		{"star", gen.Params{Vertices: 100}, 198, 1, 100},
	} {
		g := generate(t, c.kind, c.params)
		if p := graphtest.Oracle(g); int(g.Size()) != c.edges || p.Count() != c.sccs || p.Largest() != c.largest {
			t.Errorf("%s: %d edges, %d SCCs, largest %d; want %d, %d, %d", c.kind, g.Size(), p.Count(), p.Largest(), c.edges, c.sccs, c.largest)
		}
	}
}

func TestSeedDecides(t *testing.T) {
	for _, kind := range []string{"mesh", "watts-strogatz", "rmat", "erdos-renyi", "massive-scc"} {
		targets := func(seed uint64) []uint32 { return generate(t, kind, gen.Params{Vertices: 300, Seed: seed}).Targets }
		if first := targets(1); !slices.Equal(first, targets(1)) || slices.Equal(first, targets(2)) {
			t.Errorf("%s does not depend on its seed alone", kind)
		}
	}
}

// The busiest vertex of R-MAT takes the upper half, with chance 0.76, at each of 10 levels.
func TestRMATSkew(t *testing.T) {
	g := generate(t, "rmat", gen.Params{Vertices: 1 << 10, Degree: 100})
	busiest := 0
	for v := range uint32(g.Order()) {
		busiest = max(busiest, len(g.Successors(v)))
	}
	if want := 6583; busiest < want*95/100 || busiest > want*105/100 {
		t.Errorf("the highest degree is %d, want about %d", busiest, want)
	}
}

func TestRefusals(t *testing.T) {
	for kind, p := range map[string]gen.Params{
		"rmta": {}, "path": {Vertices: -1}, "star": {Vertices: 1 << 40}, "mesh": {Probability: new(1.5)},
		"small-scc": {Vertices: 100, Count: 3},
	} {
		if _, err := gen.New(kind, p); err == nil {
			t.Errorf("%s %+v was accepted", kind, p)
		}
	}
	for _, name := range []string{"L0L1T1", "L2L2T99", "Li99999999999999999999Lo2", "Li2"} {
		if _, err := gen.Model(name); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

// The formulas give the published counts for L351L351T4 and Li10Lo200.
func TestModels(t *testing.T) {
	type counts struct{ states, transitions, sccs, largest int }
	tree := func(m, n int) counts {
		nodes := 1<<(n+1) - 1
		return counts{m * m * nodes, m * m * (3*nodes - 1), nodes, m * m}
	}
	lines := func(m, n int) counts { return counts{m * m * n * n, n * n * (4*m*m - 2*m), m * m, n * n} }
	if tree(351, 4) != (counts{3_819_231, 11_334_492, 31, 123_201}) || lines(10, 200) != (counts{4_000_000, 15_200_000, 100, 40_000}) {
		t.Fatal("the formulas disagree with the paper")
	}
	for name, want := range map[string]counts{"L5L5T3": tree(5, 3), "L2L2T9": tree(2, 9), "L1L1T0": tree(1, 0), "Li4Lo7": lines(4, 7), "li1lo1": lines(1, 1)} {
		source, err := gen.Model(name)
		if err != nil {
			t.Fatal(err)
		}
		m, err := model.Parse(name, source, nil)
		if err != nil {
			t.Fatal(err)
		}
		space, err := dump.Explore(t.Context(), m, dump.Options{}, explore.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g, err := graph.Collect(t.Context(), space, explore.Options{})
		if space.Close(); err != nil {
			t.Fatal(err)
		}
		p := graphtest.Oracle(g)
		if got := (counts{g.Order(), int(g.Size()), p.Count(), p.Largest()}); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

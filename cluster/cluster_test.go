package cluster

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/tarjan"
)

// checkNumbered compares the components, and their numbers too, with the oracle's.
func checkNumbered(a Algorithm, c graphtest.Case, seed uint64) error {
	var components []uint32
	got, err := a.Decompose(context.Background(), c.Graph, explore.Options{Seed: seed, Assign: func(s explore.State, component uint32) {
		if int(s[0]) == len(components) {
			components = append(components, component)
		}
	}})
	switch {
	case err != nil:
		return err
	case a.World.Rank() == 0 && !slices.Equal(components, c.Want.Component):
		return fmt.Errorf("%s, %v, seed %d: wrong partition", c.Name, a, seed)
	case got.SCCs != int64(c.Want.Count()) || got.Largest != int64(c.Want.Largest()) || got.Transitions != c.Graph.Size():
		return fmt.Errorf("%s, %v, seed %d: wrong counts %+v", c.Name, a, seed, got)
	}
	return nil
}

func TestSmallGraphs(t *testing.T) {
	cases := graphtest.Small()
	for size := 1; size <= 3; size++ {
		onRanks(t, size, func(w *World) error {
			for i, c := range cases {
				if i%7 != size && !searchtest.Stress() {
					continue
				}
				if err := checkNumbered(Algorithm{w, methods[i%3], true}, c, uint64(i)); err != nil {
					return err
				}
			}
			return nil
		})
	}
}

// onRandomGraphs calls check with every method on graphs of many shapes, on 1 to 5 ranks.
func onRandomGraphs(t *testing.T, orders []int, check func(a Algorithm, c graphtest.Case, seed uint64) error) {
	t.Helper()
	if searchtest.Stress() {
		orders = slices.Repeat(append(orders, 3000), 5)
	}
	for seed, order := range orders {
		for i, c := range graphtest.Random(uint64(seed), order) {
			onRanks(t, 1+(i+seed)%5, func(w *World) error {
				for k, method := range methods {
					if err := check(Algorithm{w, method, (i+k)%4 != 0}, c, uint64(seed)); err != nil {
						return fmt.Errorf("%s, %s: %w", c.Name, method, err)
					}
				}
				return nil
			})
		}
	}
}

func TestRandomGraphs(t *testing.T) { onRandomGraphs(t, []int{9, 60, 700}, checkNumbered) }

func TestImplicitGraphs(t *testing.T) {
	onRandomGraphs(t, []int{12, 200}, func(a Algorithm, c graphtest.Case, seed uint64) error {
		width, opts := []int{1, 70, 9}[int(c.Graph.Size())%3], explore.Options{Seed: seed}
		if a.World.Rank() == 0 {
			return searchtest.CheckImplicit(a, c, width, opts)
		}
		_, err := a.Decompose(context.Background(), searchtest.Implicit{Graph: c.Graph, Width: width}, opts)
		return err
	})
}

func checkCycle(a Algorithm, c graphtest.Case, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, uint64(c.Graph.Size())+uint64(len(a.Method))))
	marked := searchtest.WithMarks(c.Graph, random, searchtest.Acceptances[random.IntN(len(searchtest.Acceptances))])
	marked.Width = 1 + 10*random.IntN(2)
	return searchtest.CheckCycle(a, marked, c.Want, explore.Options{Seed: seed})
}

func TestAcceptingCycles(t *testing.T) { onRandomGraphs(t, []int{3, 12, 200}, checkCycle) }

// These graphs are large enough to be decomposed before they are complete.
func TestCyclesInAPartlyExploredGraph(t *testing.T) {
	for i, c := range graphtest.Random(1, 2*firstCheck) {
		if depth := slices.Max(searchtest.Distances(c.Graph)); depth > 2 && depth < 100 && (i%2 == 0 || searchtest.Stress()) {
			onRanks(t, 2, func(w *World) error { return checkCycle(Algorithm{World: w}, c, uint64(i)) })
		}
	}
}

func generate(t *testing.T, kind string, p gen.Params) graphtest.Case {
	t.Helper()
	source, err := gen.New(kind, p)
	if err != nil {
		t.Fatal(err)
	}
	g, err := graph.Collect(t.Context(), source, explore.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return graphtest.NewCase(kind, g)
}

func TestOnlyASmallRestIsGathered(t *testing.T) {
	const order, ranks = 40_000, 4
	c := generate(t, "cycles", gen.Params{Vertices: order, Size: 4})
	onRanks(t, ranks, func(w *World) error {
		err := checkNumbered(Algorithm{World: w}, c, 1)
		if gathered := w.Stats().Gathered; err == nil && (gathered == 0 || gathered > order/ranks) {
			return fmt.Errorf("%d of %d vertices were gathered", gathered, order)
		}
		return err
	})
}

func TestFiles(t *testing.T) {
	c := generate(t, "rmat", gen.Params{Vertices: 3000, Degree: 3})
	names := graph.Numbered(0, 0)
	for v := range c.Graph.Order() {
		names.Add(fmt.Appendf(nil, "v%d", v))
	}
	for i, name := range []string{"g.lgr", "g.txt", "g.mtx.gz", "g.lgr.zst", "g.dot", "g.graphml", "g.adjlist"} {
		path := filepath.Join(t.TempDir(), name)
		if err := graph.Save(t.Context(), path, c.Graph, graph.WriteOptions{Names: names}, explore.Options{}); err != nil {
			t.Fatal(err)
		}
		g, names, err := graph.Load(t.Context(), path, graph.ReadOptions{}, explore.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var wantLabels bytes.Buffer
		want, _ := tarjan.Algorithm{}.Decompose(t.Context(), g, explore.Options{})
		if err := graph.WriteLabels(&wantLabels, names, graphtest.Oracle(g).Component); err != nil {
			t.Fatal(err)
		}
		onRanks(t, 4-i%2, func(w *World) error {
			var labels bytes.Buffer
			got, err := Algorithm{World: w}.DecomposeFile(t.Context(), path, graph.ReadOptions{}, &labels, explore.Options{})
			if err == nil && (!reflect.DeepEqual(got.Sizes, want.Sizes) || w.Rank() == 0 && labels.String() != wantLabels.String()) {
				return fmt.Errorf("%s: the sizes or labels differ from one machine's", name)
			}
			return err
		})
	}
}

func TestLayout(t *testing.T) {
	for _, ranks := range []int{1, 3, 16, 1000} {
		for _, order := range []int{0, 1, 2, 999, 1 << 20, 100_000_000_000} {
			l, held := newLayout(ranks, order), 0
			if order/ranks > maxVertices {
				continue
			}
			for rank := range ranks {
				index := 0
				for lo, hi := range l.blocks(rank, order) {
					if last := idOf(rank, uint32(index+hi-lo-1)); l.locate(uint64(hi-1)) != last || l.number(last) != uint64(hi-1) {
						t.Fatalf("%d vertices on %d ranks: vertex %d is not at %x", order, ranks, hi-1, last)
					}
					index += hi - lo
				}
				if held += index; index > order/ranks*17/16+1 {
					t.Errorf("rank %d of %d holds %d of %d vertices", rank, ranks, index, order)
				}
			}
			if held != order {
				t.Errorf("%d ranks hold %d of %d vertices", ranks, held, order)
			}
		}
	}
}

package decompose

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/model"
)

// An oracle knows the length of a shortest path of at least one edge between any
// two vertices, by Floyd and Warshall's method.
type oracle struct {
	*graph.Graph
	distance [][]int
}

const far = 1 << 20

func newOracle(g *graph.Graph) oracle {
	d := make([][]int, g.Order())
	for v := range d {
		d[v] = slices.Repeat([]int{far}, len(d))
		for _, w := range g.Successors(uint32(v)) {
			d[v][w] = 1
		}
	}
	for via := range d {
		for v := range d {
			for w := range d {
				d[v][w] = min(d[v][w], d[v][via]+d[via][w])
			}
		}
	}
	return oracle{g, d}
}

// cyclic returns the components that contain a cycle, the largest first.
func (o oracle) cyclic() (components [][]uint32) {
	for v, row := range o.distance {
		var members []uint32
		for w := range row {
			if row[w] < far && o.distance[w][v] < far {
				members = append(members, uint32(w))
			}
		}
		if len(members) > 0 && members[0] == uint32(v) {
			components = append(components, members)
		}
	}
	slices.SortStableFunc(components, func(a, b []uint32) int { return len(b) - len(a) })
	return components
}

func (o oracle) through(v uint32) int { return o.distance[v][v] }

func (o oracle) girth(vertices []uint32) int {
	girth := far
	for _, v := range vertices {
		girth = min(girth, o.through(v))
	}
	return girth
}

func isCycle(g *graph.Graph, cycle []uint32) bool {
	for i, v := range cycle {
		if !slices.Contains(g.Successors(v), cycle[(i+1)%len(cycle)]) {
			return false
		}
	}
	return len(cycle) > 0 && len(slices.Compact(slices.Sorted(slices.Values(cycle)))) == len(cycle)
}

// oracles returns small graphs of many shapes, each also with some self-loops.
func oracles(orders ...int) (all []oracle) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed, order := range orders {
		for _, g := range graphtest.Shapes(uint64(seed), order) {
			edges := graphtest.Edges(g)
			for range 1 + order/8 {
				v := random.Uint32N(uint32(order))
				edges = append(edges, graph.Edge{From: v, To: v})
			}
			all = append(all, newOracle(g), newOracle(graph.FromEdges(order, edges)))
		}
	}
	return all
}

// verticesOf returns the vertices of a stored graph that the states stand for.
func verticesOf(states []explore.State) []uint32 { return slices.Concat(states...) }

// cycleOptions asks for the cycles, by the given algorithm.
func cycleOptions(t *testing.T, algorithm string) Options {
	return Options{Options: explore.Options{Workers: 2}, Algorithm: algorithm, FindCycle: true, TempDir: t.TempDir()}
}

// asFile saves g in a temporary file with the given extension.
func asFile(t *testing.T, g *graph.Graph, extension string) Input {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "g"+extension))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := graph.Write(t.Context(), file, g, graph.WriteOptions{Format: graph.FormatOf(extension)}, explore.Options{}); err != nil {
		t.Fatal(err)
	}
	return File(file.Name(), graph.ReadOptions{})
}

func mustRun(t *testing.T, in Input, opts Options) Result {
	t.Helper()
	result, err := Run(t.Context(), in, opts)
	if err != nil {
		t.Fatalf("%s: %v", opts.Algorithm, err)
	}
	return result
}

func TestEveryAlgorithmListsTheCyclicComponents(t *testing.T) {
	cases := oracles(5, 40)
	for k, a := range Algorithms() {
		opts := cycleOptions(t, a.Name)
		for i, o := range cases {
			if a.Name != DefaultForGraphs && (i+k)%3 != 0 {
				continue
			}
			got, want := mustRun(t, asFile(t, o.Graph, ".lgr"), opts), o.cyclic()
			if got.Cyclic != int64(len(want)) || len(got.CyclicComponents) != len(want) {
				t.Fatalf("%s, graph %d: %d cyclic components and %d listed, want %d", a.Name, i, got.Cyclic, len(got.CyclicComponents), len(want))
			}
			for rank, c := range got.CyclicComponents {
				members, cycle := want[rank], c.Cycle
				if !slices.Equal(c.Members, members) || c.Component != got.Partition.Component[members[0]] ||
					!isCycle(o.Graph, cycle) || !slices.Contains(members, cycle[0]) || !c.Shortest || len(cycle) != o.girth(members) {
					t.Fatalf("%s, graph %d: got %+v, want members %v and girth %d", a.Name, i, c, members, o.girth(members))
				}
			}
			if cycle := verticesOf(got.Cycle); len(want) > 0 && (!isCycle(o.Graph, cycle) || len(cycle) != o.girth(slices.Concat(want...))) {
				t.Fatalf("%s, graph %d: %v is not a shortest cycle", a.Name, i, cycle)
			}
		}
	}
}

// Vertices without edges make these graphs too large to be listed.
func TestLargeGraphsShowOneCycle(t *testing.T) {
	for i, o := range oracles(30) {
		opts := cycleOptions(t, []string{"auto", "1pb", "tarjan"}[i%3])
		got, want := mustRun(t, asFile(t, graph.FromEdges(maxListableVertices+1, graphtest.Edges(o.Graph)), ".lgr"), opts), len(o.cyclic())
		if got.Cyclic != int64(want) || got.CyclicComponents != nil ||
			(got.ListErr != nil) != (want > 0) || isCycle(o.Graph, verticesOf(got.Cycle)) != (want > 0) {
			t.Errorf("%s, graph %d: got %d, cycle %v and %v, want %d", opts.Algorithm, i, got.Cyclic, got.Cycle, got.ListErr, want)
		}
	}
}

func TestCycleIsCalledShortestOnlyIfItIs(t *testing.T) {
	longer := 0
	for i, o := range oracles(12, 60, 90) {
		for _, steps := range []int{0, 50, maxGirthSteps} {
			search := newGirthSearch(o.Graph)
			search.stepsLeft = steps
			for _, members := range o.cyclic() {
				cycle, shortest, err := search.shortestCycle(t.Context(), members)
				if err != nil || !isCycle(o.Graph, cycle) || len(cycle) != o.through(cycle[0]) || shortest && len(cycle) != o.girth(members) {
					t.Fatalf("graph %d, %d steps: got %v, shortest %t, error %v", i, steps, cycle, shortest, err)
				}
				if len(cycle) > o.girth(members) {
					longer++
				}
			}
		}
	}
	if longer == 0 {
		t.Error("no search ran out of steps before its shortest cycle")
	}
}

func TestCycleByScans(t *testing.T) {
	for i, o := range oracles(12, 60, 90) {
		p := graphtest.Oracle(o.Graph)
		for _, members := range o.cyclic() {
			cycle, err := cycleByScans(t.Context(), o.Graph, p, p.Component[members[0]])
			if shortest := o.through(members[0]); err != nil || !isCycle(o.Graph, cycle) || shortest <= maxCycleScans && len(cycle) != shortest {
				t.Fatalf("graph %d: got %v and error %v; the shortest through %d has length %d", i, cycle, err, members[0], shortest)
			}
		}
	}
}

// modelOf returns a model whose states are the vertices that vertex 0 reaches.
func modelOf(t *testing.T, g *graph.Graph) *model.Model {
	t.Helper()
	var states, transitions []string
	for v := range g.Order() {
		states = append(states, fmt.Sprint("s", v))
	}
	for _, e := range graphtest.Edges(g) {
		transitions = append(transitions, fmt.Sprintf("s%d -> s%d {}", e.From, e.To))
	}
	source := fmt.Sprintf("process P { state %s; init s0; trans %s; } system async;", strings.Join(states, ", "), strings.Join(transitions, ", "))
	m, err := model.Parse("g.dve", source, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestCyclesOfModels(t *testing.T) {
	all := Algorithms()
	for i, o := range oracles(9, 40) {
		reached := slices.DeleteFunc(o.cyclic(), func(members []uint32) bool { return o.distance[0][members[0]] >= far })
		m := modelOf(t, o.Graph)
		for _, a := range []Algorithm{all[i%len(all)], all[i%4]} { // The first four search on the fly.
			got := mustRun(t, Graph(m), cycleOptions(t, a.Name))
			if got.Cyclic != int64(len(reached)) {
				t.Fatalf("%s, graph %d: %d cyclic components, want %d", a.Name, i, got.Cyclic, len(reached))
			}
			var cycle []uint32
			for _, s := range got.Cycle {
				cycle = append(cycle, uint32(m.Control(s, 0)))
			}
			if got.CycleErr != nil || isCycle(o.Graph, cycle) != (len(reached) > 0) || cycle != nil && len(cycle) != o.through(cycle[0]) {
				t.Fatalf("%s, graph %d: got %v, error %v", a.Name, i, cycle, got.CycleErr)
			}
		}
	}
}

package decompose

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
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

// numbers reads the vertex number at the end of each name.
func numbers(names []string) (vertices []uint32) {
	for _, name := range names {
		v, _ := strconv.Atoi(name[strings.LastIndex(name, "s")+1:]) // A wrong number fails the test.
		vertices = append(vertices, uint32(v))
	}
	return vertices
}

func newJob(t *testing.T, a algorithms.Algorithm) Job {
	return Job{
		Algorithm: a, Acyclic: true, Read: graph.ReadOptions{TempDir: t.TempDir()}, Options: explore.Options{Workers: 2},
		Phase: func(string, string) {}, Note: func(string) {},
	}
}

func decomposed(t *testing.T, g *graph.Graph, job Job) report.SCC {
	t.Helper()
	file, err := os.Create(filepath.Join(job.Read.TempDir, "g.lgr"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := graph.Write(t.Context(), file, g, graph.WriteOptions{Format: graph.Binary}, explore.Options{}); err != nil {
		t.Fatal(err)
	}
	result, err := File(t.Context(), file.Name(), job)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryAlgorithmListsTheCyclicComponents(t *testing.T) {
	cases := oracles(5, 40)
	for k, a := range algorithms.All() {
		job := newJob(t, a)
		for i, o := range cases {
			if a.Name != algorithms.DefaultForGraphs && (i+k)%3 != 0 {
				continue
			}
			got, want := decomposed(t, o.Graph, job), o.cyclic()
			if got.Cyclic != int64(len(want)) || len(got.Cycles.Largest) != len(want) {
				t.Fatalf("%s, graph %d: %d cyclic components and %d listed, want %d", a.Name, i, got.Cyclic, len(got.Cycles.Largest), len(want))
			}
			for rank, c := range got.Cycles.Largest {
				members, cycle := want[rank], numbers(c.Cycle)
				if !slices.Equal(numbers(c.Members), members) || c.Size != len(members) || c.Component != got.Partition.Component[members[0]] ||
					!isCycle(o.Graph, cycle) || !slices.Contains(members, cycle[0]) || !c.Shortest || len(cycle) != o.girth(members) {
					t.Fatalf("%s, graph %d: got %+v, want members %v and girth %d", a.Name, i, c, members, o.girth(members))
				}
			}
			if cycle := numbers(got.Cycles.Example); len(want) > 0 && (!isCycle(o.Graph, cycle) || len(cycle) != o.girth(slices.Concat(want...))) {
				t.Fatalf("%s, graph %d: %v is not a shortest cycle", a.Name, i, cycle)
			}
		}
	}
}

// Vertices without edges make these graphs too large to be listed.
func TestLargeGraphsShowOneCycle(t *testing.T) {
	for i, o := range oracles(30) {
		a, err := algorithms.Lookup([]string{"auto", "1pb", "tarjan"}[i%3])
		if err != nil {
			t.Fatal(err)
		}
		got, want := decomposed(t, graph.FromEdges(maxModestVertices+1, graphtest.Edges(o.Graph)), newJob(t, a)), len(o.cyclic())
		if got.Cyclic != int64(want) || got.Cycles.Largest != nil ||
			(got.Cycles.Unlisted != "") != (want > 0) || isCycle(o.Graph, numbers(got.Cycles.Example)) != (want > 0) {
			t.Errorf("%s, graph %d: got %d and %+v, want %d", a.Name, i, got.Cyclic, got.Cycles, want)
		}
	}
}

func TestCycleIsCalledShortestOnlyIfItIs(t *testing.T) {
	longer := 0
	for i, o := range oracles(12, 60, 90) {
		for _, steps := range []int{0, 50, maxGirthSteps} {
			search := newGirthSearch(o.Graph)
			search.steps = steps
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
	all, onTheFly := algorithms.All(), algorithms.OnTheFly()
	for i, o := range oracles(9, 40) {
		reached := slices.DeleteFunc(o.cyclic(), func(members []uint32) bool { return o.distance[0][members[0]] >= far })
		m, job := modelOf(t, o.Graph), newJob(t, all[i%len(all)])
		if got, err := Model(t.Context(), m, job); err != nil || got.Cyclic != int64(len(reached)) {
			t.Fatalf("%s, graph %d: %d cyclic components, want %d; error %v", job.Algorithm.Name, i, got.Cyclic, len(reached), err)
		}
		if len(reached) == 0 {
			continue
		}
		texts, err := ModelCycle(t.Context(), onTheFly[i%len(onTheFly)].OnTheFly, m, job.Options)
		if cycle := numbers(texts); err != nil || !isCycle(o.Graph, cycle) || len(cycle) != o.through(cycle[0]) {
			t.Fatalf("graph %d: got %v, error %v", i, texts, err)
		}
	}
}

package decompose

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/offline/disk"
)

// sample returns a graph whose vertex 0 reaches all others, so that it is the same graph
// stored and implicit. Its components are {0}, {1,2,3}, {4} with a self-loop, {5,6} and {7}.
func sample() *graph.Graph {
	var edges []graph.Edge
	for _, e := range [][2]uint32{{0, 1}, {1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 4}, {0, 5}, {5, 6}, {6, 5}, {6, 7}} {
		edges = append(edges, graph.Edge{From: e[0], To: e[1]})
	}
	return graph.FromEdges(8, edges)
}

// implicit hides all of a stored graph but its successor function.
type implicit struct{ explore.Graph }

// numbered is a stored graph that is not a *graph.Graph.
type numbered struct{ explore.Numbered }

// forked is an implicit graph that works only through its forks.
type forked struct{ explore.Graph }

func (forked) Post(explore.State, *explore.Edges) error { return errors.New("not forked") }
func (g forked) Fork() explore.Graph                    { return implicit(g) }

// A testInput is a graph in one of the forms that Run takes.
type testInput struct {
	name string
	Input
	vertex func(explore.State) uint32 // the vertex of the original that a state stands for
}

func inputsOf(t *testing.T, g *graph.Graph) []testInput {
	first, m := func(s explore.State) uint32 { return s[0] }, modelOf(t, g)
	return []testInput{
		{"text file", asFile(t, g, ".txt"), first},
		{"binary file", asFile(t, g, ".lgr"), first},
		{"in memory", Graph(g), first},
		{"numbered", Graph(numbered{g}), first},
		{"implicit", Graph(implicit{g}), first},
		{"forked", Graph(forked{g}), first},
		{"model", Graph(m), func(s explore.State) uint32 { return uint32(m.Control(s, 0)) }},
	}
}

// partitionOf returns the partition that groups equal labels, whatever their numbers.
func partitionOf(labels []uint32) graph.Partition {
	lowest := make([]uint32, len(labels))
	for v, label := range labels {
		lowest[v] = uint32(slices.Index(labels, label))
	}
	return graph.NewPartition(lowest)
}

// checkSample runs on a form of the sample, and checks the counts, the partition and the cycle.
func checkSample(t *testing.T, in testInput, opts Options) Result {
	t.Helper()
	g := sample()
	labels, assigned := make([]uint32, g.Order()), 0
	opts.Assign = func(s explore.State, component uint32) { labels[in.vertex(s)], assigned = component, assigned+1 }
	got := mustRun(t, in.Input, opts)
	sizes := []explore.SizeCount{{Size: 1, Count: 3}, {Size: 2, Count: 1}, {Size: 3, Count: 1}}
	if got.States != 8 || got.Transitions != 10 || got.SCCs != 5 || got.Cyclic != 3 || got.Largest != 3 || !slices.Equal(got.Sizes, sizes) {
		t.Errorf("%s, %s: got %+v", in.name, opts.Algorithm, got.Components)
	}
	if opts.World != nil && opts.World.Rank() != 0 {
		return got
	}
	if assigned != g.Order() || !partitionOf(labels).Equal(graphtest.Oracle(g)) {
		t.Errorf("%s, %s: %d calls of Assign gave %v", in.name, opts.Algorithm, assigned, labels)
	}
	var cycle []uint32
	for _, s := range got.Cycle {
		cycle = append(cycle, in.vertex(s))
	}
	if isCycle(g, cycle) != opts.FindCycle || got.CycleErr != nil {
		t.Errorf("%s, %s: got cycle %v and error %v", in.name, opts.Algorithm, cycle, got.CycleErr)
	}
	return got
}

// checkLabels checks a file of the sample's labels. Each name must end in its vertex's number.
func checkLabels(t *testing.T, name, path string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	labels, lines := make([]uint32, 8), 0
	for line := range strings.Lines(string(text)) {
		var v, component uint32
		if _, err := fmt.Sscanf(strings.TrimPrefix(line, "P.s"), "%d\t%d\n", &v, &component); err != nil {
			t.Fatalf("%s: %v in %q", name, err, line)
		}
		labels[v], lines = component, lines+1
	}
	if lines != len(labels) || !partitionOf(labels).Equal(graphtest.Oracle(sample())) {
		t.Errorf("%s: got labels\n%s", name, text)
	}
}

func TestEveryAlgorithmOnEveryInput(t *testing.T) {
	for _, in := range inputsOf(t, sample()) {
		for _, a := range Algorithms() {
			got := checkSample(t, in, cycleOptions(t, strings.ToUpper(a.Name)))
			dumped := in.implicit != nil && a.OnTheFly == nil
			if got.Algorithm != a.Name || (got.Disk != nil) != (a.OnDisk != nil) || (got.Dumping > 0) != dumped {
				t.Errorf("%s, %s: %s ran, on disk %v, after a dump of %v", in.name, a.Name, got.Algorithm, got.Disk, got.Dumping)
			}
		}
	}
}

func TestDefaults(t *testing.T) {
	for _, in := range inputsOf(t, sample()) {
		want := "auto"
		if in.implicit != nil {
			want = "ufscc"
		}
		if got := checkSample(t, in, Options{}); got.Algorithm != want || got.CyclicComponents != nil || got.PeakMemory == 0 {
			t.Errorf("%s: got %+v, want %s and no list", in.name, got, want)
		}
	}
}

func TestOutputFiles(t *testing.T) {
	for _, in := range inputsOf(t, sample()) {
		for _, algorithm := range []string{"ufscc", "auto", "1pb"} {
			dir := t.TempDir()
			opts := Options{Algorithm: algorithm, Labels: filepath.Join(dir, "labels"), Condense: filepath.Join(dir, "dag.lgr")}
			checkSample(t, in, opts)
			checkLabels(t, in.name, opts.Labels)
			if dag := mustRun(t, File(opts.Condense, graph.ReadOptions{}), Options{}); dag.States != 5 || dag.Transitions != 4 || dag.Cyclic != 0 {
				t.Errorf("%s, %s: the condensation has %+v", in.name, algorithm, dag.Components)
			}
		}
	}
}

func TestKeepGraph(t *testing.T) {
	in := Graph(implicit{sample()})
	if got := mustRun(t, in, Options{}); got.Graph != nil {
		t.Error("a search on the fly kept its graph unasked")
	}
	got := mustRun(t, in, Options{KeepGraph: true})
	if got.Algorithm != "ufscc" || got.Graph == nil || got.Graph.Size() != 10 || !got.Partition.Equal(graphtest.Oracle(got.Graph)) {
		t.Errorf("got %+v", got)
	}
}

// denseRings returns two rings in which each vertex has an edge to the next degree
// vertices, and one edge from the first ring to the second.
func denseRings(size, degree uint32) *graph.Graph {
	edges := []graph.Edge{{From: 0, To: size}}
	for v := range 2 * size {
		for step := range degree {
			edges = append(edges, graph.Edge{From: v, To: v/size*size + (v+1+step)%size})
		}
	}
	return graph.FromEdges(int(2*size), edges)
}

func TestFallbackToDisk(t *testing.T) {
	const memory = 6 << 20
	g := denseRings(2000, 500) // 8 MB of edges
	for name, in := range map[string]Input{"file": asFile(t, g, ".lgr"), "implicit": Graph(implicit{g})} {
		var told []any
		opts := Options{Options: explore.Options{Workers: 1, Memory: memory}, Algorithm: "auto", TempDir: t.TempDir()}
		opts.OnFallback = func(algorithm string, memory int64) { told = append(told, algorithm, memory) }
		got := mustRun(t, in, opts)
		if got.Algorithm != "1pb" || got.Disk == nil || got.Graph != nil || got.SCCs != 2 || got.Cyclic != 2 || !slices.Equal(told, []any{"1pb", int64(memory)}) {
			t.Errorf("%s: %s found %+v, and OnFallback got %v", name, got.Algorithm, got.Components, told)
		}

		told, opts.Memory = nil, 100<<20
		if got := mustRun(t, in, opts); got.Algorithm != "auto" || told != nil {
			t.Errorf("%s: %s ran though the graph fits", name, got.Algorithm)
		}

		opts.Algorithm, opts.Memory = "kosaraju", memory
		if _, err := Run(t.Context(), in, opts); !limit.IsOutOfMemory(err) || told != nil {
			t.Errorf("%s: an algorithm that was asked for must not fall back: got %v", name, err)
		}
	}

	opts := Options{Options: explore.Options{Workers: 1, Memory: memory}, KeepGraph: true, TempDir: t.TempDir()}
	if got := mustRun(t, Graph(implicit{g}), opts); got.SCCs != 2 || got.Graph != nil || !limit.IsOutOfMemory(got.GraphErr) {
		t.Errorf("KeepGraph: got %d components and error %v", got.SCCs, got.GraphErr)
	}
}

// The graph fits, but the stack of a search along its one long cycle does not.
func TestFallbackAfterTrying(t *testing.T) {
	ring := graphtest.Ring(100_000).Graph
	var phases []string
	opts := Options{TempDir: t.TempDir(), OnPhase: func(name, _ string) { phases = append(phases, name) }}
	opts.Workers, opts.Memory = 1, disk.MinMemory(ring.Order())
	got := mustRun(t, asFile(t, ring, ".lgr"), opts)
	if got.Algorithm != "1pb" || got.SCCs != 1 || !slices.Equal(phases, []string{"reading", "loading", "decomposing", "scanning"}) {
		t.Errorf("%s found %d components, in the phases %v", got.Algorithm, got.SCCs, phases)
	}
}

func TestLimitLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	opts := Options{Options: explore.Options{MaxStates: 3}, Labels: filepath.Join(dir, "labels"), TempDir: dir}
	_, err := Run(t.Context(), Graph(implicit{graphtest.Ring(20_000).Graph}), opts)
	if left, _ := os.ReadDir(dir); !errors.As(err, new(*explore.LimitError)) || len(left) > 0 {
		t.Errorf("got %v, and the files %v", err, left)
	}
}

func TestBadCalls(t *testing.T) {
	for want, call := range map[string]struct {
		in   Input
		opts Options
	}{
		"no graph":          {},
		"unknown algorithm": {Graph(sample()), Options{Algorithm: "best"}},
		"absent.txt":        {in: File(filepath.Join(t.TempDir(), "absent.txt"), graph.ReadOptions{})},
	} {
		if _, err := Run(t.Context(), call.in, call.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// strayEdge has one vertex, and an edge to a second.
type strayEdge struct{ explore.Graph }

func (strayEdge) Order() int                 { return 1 }
func (strayEdge) Successors(uint32) []uint32 { return []uint32{1} }

func TestHarmfulCallsAreRefused(t *testing.T) {
	const edges = "1 2\n"
	path, other := filepath.Join(t.TempDir(), "g.txt"), filepath.Join(t.TempDir(), "out.txt")
	if err := os.WriteFile(path, []byte(edges), 0o600); err != nil {
		t.Fatal(err)
	}
	file := File(path, graph.ReadOptions{})
	for want, call := range map[string]struct {
		in   Input
		opts Options
	}{
		"Options.Labels names the same file as the input":        {file, Options{Labels: path}},
		"Options.Condense names the same file as the input":      {file, Options{Condense: path}},
		"Options.Condense names the same file as Options.Labels": {file, Options{Labels: other, Condense: other}},
		"must not be negative":                                   {file, Options{Options: explore.Options{Memory: -1}}},
		"has an edge to vertex 1":                                {Graph(strayEdge{}), Options{Algorithm: "ufscc"}},
	} {
		if _, err := Run(t.Context(), call.in, call.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if text, err := os.ReadFile(path); err != nil || string(text) != edges {
		t.Errorf("the input is now %q, %v", text, err)
	}
}

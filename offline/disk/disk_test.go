package disk_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/offline/disk"
)

var algorithms = []struct {
	name string
	run  disk.Algorithm
}{
	{"1pb", disk.OnePhaseBatch},
	{"1p", disk.OnePhase},
	{"2p", disk.TwoPhase},
	{"dfs-scc", disk.DFS},
	{"em-scc", disk.Contraction},
}

// An edgeList is a source that gives its edges in a chosen order.
type edgeList struct {
	order int
	edges []graph.Edge
}

func (l edgeList) Order() int  { return l.order }
func (l edgeList) Size() int64 { return int64(len(l.edges)) }

func (l edgeList) Scan(_ context.Context, visit func([]graph.Edge) error) error {
	return visit(l.edges)
}

func sorted(g *graph.Graph) edgeList { return edgeList{g.Order(), graphtest.Edges(g)} }

func shuffled(g *graph.Graph, seed uint64) edgeList {
	l := sorted(g)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(l.edges), func(i, j int) { l.edges[i], l.edges[j] = l.edges[j], l.edges[i] })
	return l
}

// minMemoryOptions allows batches of one word a vertex.
func minMemoryOptions(order int, dir string) disk.Options {
	return disk.Options{Options: explore.Options{Memory: disk.MinMemory(order)}, TempDir: dir}
}

func limitOf(err error) explore.Limit {
	if limit, ok := errors.AsType[*explore.LimitError](err); ok {
		return limit.Limit
	}
	return ""
}

// checkAll runs every case in the minimum memory, with its edges sorted and shuffled. Some
// case must take minScans scans, or memory was not scarce. Where EM-SCC stalls, it gets more
// memory until it finishes, which it must do at the latest when the graph fits.
func checkAll(t *testing.T, cases []graphtest.Case, minScans int64) {
	for _, a := range algorithms {
		t.Run(a.name, func(t *testing.T) {
			dir := t.TempDir()
			var maxScans, stalls int64
			for i, c := range cases {
				for _, edges := range []edgeList{sorted(c.Graph), shuffled(c.Graph, uint64(i))} {
					opts, roomForAll := minMemoryOptions(edges.order, dir), disk.MinMemory(edges.order)+16*edges.Size()
					result, err := a.run(t.Context(), edges, opts)
					for a.name == "em-scc" && limitOf(err) == explore.Stalled && opts.Memory < roomForAll {
						stalls++
						opts.Memory += 4 * edges.Size()
						result, err = a.run(t.Context(), edges, opts)
					}
					if err != nil {
						t.Fatalf("%s: %v", c.Name, err)
					}
					c.Check(t, result.Partition)
					maxScans = max(maxScans, result.Scans)
				}
			}
			t.Logf("%d runs, %d stalls, up to %d scans", 2*len(cases), stalls, maxScans)
			if maxScans < minScans && stalls == 0 {
				t.Errorf("no case took more than %d scans, so memory was not scarce", maxScans)
			}
		})
	}
}

func TestAllSmallGraphs(t *testing.T) {
	if searchtest.Stress() {
		checkAll(t, graphtest.SmallWithLoops(), 2)
	} else {
		checkAll(t, graphtest.Small(), 2)
	}
}

func TestRandomGraphs(t *testing.T) {
	seeds := uint64(30)
	if searchtest.Stress() {
		seeds = 1500
	}
	cases := graphtest.Random(0, 1000)
	for seed := range seeds {
		cases = append(cases, graphtest.Random(seed, 5+int(seed*7%150))...)
	}
	checkAll(t, cases, 3)
}

// Early rejection is hardest on graphs that are nearly acyclic: the tree keeps
// changing for many scans, and a cycle may close only in the last of them.
func TestNearlyAcyclicGraphs(t *testing.T) {
	count := uint64(600)
	if searchtest.Stress() {
		count = 20_000
	}
	var cases []graphtest.Case
	for seed := range count {
		random := rand.New(rand.NewPCG(seed, 1))
		order := 8 + random.IntN(120)
		name, reach := random.Perm(order), 2+random.IntN(order)
		var edges []graph.Edge
		for i := range order * (2 + random.IntN(8)) {
			from := random.IntN(order)
			to := min(from+random.IntN(reach), order-1)
			if i < int(seed%5) {
				from, to = to, from
			}
			edges = append(edges, graph.Edge{From: uint32(name[from]), To: uint32(name[to])})
		}
		cases = append(cases, graphtest.NewCase(fmt.Sprint("seed ", seed), graph.FromEdges(order, edges)))
	}
	checkAll(t, cases, 5)
}

func TestSpareMemorySavesScans(t *testing.T) {
	want := map[string]int64{"1pb": 1, "dfs-scc": 2, "em-scc": 1}
	for _, a := range algorithms {
		for _, c := range graphtest.Random(1, 500) {
			result, err := a.run(t.Context(), sorted(c.Graph), disk.Options{TempDir: t.TempDir()})
			if err != nil {
				t.Fatalf("%s on %s: %v", a.name, c.Name, err)
			}
			c.Check(t, result.Partition)
			if scans, batched := want[a.name]; batched && result.Scans != scans {
				t.Errorf("%s on %s: %d scans, want %d", a.name, c.Name, result.Scans, scans)
			}
		}
	}
}

// Naive ancestor tests and pushdowns would take minutes here, and a tree that
// deepened by a level a scan would never finish.
func TestDeepGraphs(t *testing.T) {
	const order = 100_000
	for name, test := range map[string]struct {
		closed bool
		want   int
	}{"ladder": {false, order}, "ring": {true, 1}} {
		var edges []graph.Edge
		for v := range uint32(order - 1) {
			edges = append(edges, graph.Edge{From: v, To: v + 1}, graph.Edge{From: v, To: min(v+2, order-1)})
		}
		if test.closed {
			edges = append(edges, graph.Edge{From: order - 1})
		}
		reversed := slices.Clone(edges)
		slices.Reverse(reversed)
		for _, a := range algorithms[:4] {
			for _, edges := range [][]graph.Edge{edges, reversed} {
				result, err := a.run(t.Context(), edgeList{order, edges}, minMemoryOptions(order, t.TempDir()))
				if err != nil || result.Partition.Count() != test.want || result.Scans > 20 {
					t.Errorf("%s on a %s: %d components in %d scans, error %v", a.name, name, result.Partition.Count(), result.Scans, err)
				}
			}
		}
	}
}

// Each algorithm needs a few scans of every family, however little memory it has.
// With its siblings in the order of discovery, DFS-SCC needs hundreds of a random graph.
func TestScansAreBounded(t *testing.T) {
	const order = 4000
	maxScans := map[string]int64{"1pb": 8, "1p": 12, "2p": 14, "dfs-scc": 50}
	for seed, kind := range gen.Kinds() {
		src, err := gen.New(kind, gen.Params{Vertices: order, Shuffle: true, Seed: uint64(seed)})
		if err != nil {
			t.Fatal(err)
		}
		g, err := graph.Collect(t.Context(), src, explore.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := graphtest.NewCase(kind, g)
		for _, a := range algorithms[:4] {
			for _, spare := range []int64{0, 32 * order} {
				for _, edges := range []edgeList{sorted(g), shuffled(g, uint64(seed))} {
					opts := minMemoryOptions(order, t.TempDir())
					opts.Memory += spare
					result, err := a.run(t.Context(), edges, opts)
					if err != nil || result.Scans > maxScans[a.name] {
						t.Fatalf("%s on %s with %d bytes to spare: %d scans, error %v", a.name, kind, spare, result.Scans, err)
					}
					c.Check(t, result.Partition)
				}
			}
		}
	}
}

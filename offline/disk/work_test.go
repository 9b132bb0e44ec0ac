package disk_test

// Each test here checks the scans that set one algorithm apart from the others.

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/offline/disk"
)

type countedSource struct {
	edgeList
	scans int64
}

func (s *countedSource) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	s.scans++
	return s.edgeList.Scan(ctx, visit)
}

// scans counts those of the input and those of reduced files.
type scans struct{ input, reduced int64 }

const plentyOfMemory = 64 << 20

// countScans runs an algorithm with so many bytes over the minimum, and checks its result.
func countScans(t *testing.T, algorithm disk.Algorithm, edges edgeList, spare int64) scans {
	t.Helper()
	source, opts := &countedSource{edgeList: edges}, minMemoryOptions(edges.order, t.TempDir())
	opts.Memory += spare
	result, err := algorithm(t.Context(), source, opts)
	if err != nil {
		t.Fatal(err)
	}
	graphtest.NewCase("the graph", graph.FromEdges(edges.order, edges.edges)).Check(t, result.Partition)
	return scans{source.scans, result.Scans - source.scans}
}

func (l *edgeList) add(from, to int) {
	l.edges = append(l.edges, graph.Edge{From: uint32(from), To: uint32(to)})
	l.order = max(l.order, from+1, to+1)
}

// listOf makes a graph of edges that are given as source, target, source, target and so on.
func listOf(ends ...int) (l edgeList) {
	for pair := range slices.Chunk(ends, 2) {
		l.add(pair[0], pair[1])
	}
	return l
}

func (l edgeList) transposed() (turned edgeList) {
	for _, e := range l.edges {
		turned.add(int(e.To), int(e.From))
	}
	return turned
}

const dagOrder = 2000

// randomDAG is deep and in no order, so a spanning tree of it changes for several scans.
// Vertex 0 reaches all others.
func randomDAG() (l edgeList) {
	random := rand.New(rand.NewPCG(1, 1))
	for v := 1; v < dagOrder; v++ {
		for range 8 {
			l.add(max(v-1-random.IntN(60), 0), v)
		}
	}
	return shuffled(graph.FromEdges(l.order, l.edges), 1)
}

// bulkyComponent is one component, so nothing in it can be rejected. Most of its edges
// are in cliques, which a first scan contracts; the rest take more scans.
func bulkyComponent() edgeList {
	l := randomDAG()
	for v := range dagOrder {
		if v >= dagOrder-100 {
			l.add(v, dagOrder)
		} else {
			l.add(v, v+100)
		}
	}
	l.add(dagOrder, 0)
	for v := range 30 * 60 {
		first := dagOrder + v/60*60
		for w := range 60 {
			l.add(dagOrder+v, first+w)
		}
		if v%60 == 59 {
			l.add(dagOrder+v, 0)
			l.add(0, first)
		}
	}
	return l
}

// bulkyPrefix is acyclic, so nothing in it can be contracted. A path leads to
// randomDAG, and most edges are parallel ones in the middle of that path.
func bulkyPrefix() edgeList {
	const length = 100
	var l edgeList
	for v := dagOrder; v < dagOrder+length; v++ {
		l.add(v, v+1)
	}
	l.add(dagOrder+length, 0)
	for range 30 * dagOrder {
		l.add(dagOrder+length/2, dagOrder+length/2+1)
	}
	l.edges = append(l.edges, randomDAG().edges...)
	return l
}

// ear has a second cycle, through 3, whose closing edge is backward only once the first
// cycle is contracted.
func ear() edgeList { return listOf(0, 1, 1, 2, 2, 0, 0, 3, 3, 2) }

func wantScans(t *testing.T, what string, got, want scans) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func wantReduction(t *testing.T, what string, got scans, maxInputScans int64) {
	t.Helper()
	if got.input > maxInputScans || got.reduced == 0 {
		t.Errorf("%s: got %+v, want a reduced file after at most %d scans", what, got, maxInputScans)
	}
}

func TestOnePhaseBatchReducesTheGraphInBatches(t *testing.T) {
	wantScans(t, "one batch", countScans(t, disk.OnePhaseBatch, randomDAG(), plentyOfMemory), scans{input: 1})
	wantReduction(t, "early acceptance", countScans(t, disk.OnePhaseBatch, bulkyComponent(), 0), 2)
	// Its tree is transposed, so the shallow levels are at the sinks.
	wantReduction(t, "early rejection", countScans(t, disk.OnePhaseBatch, bulkyPrefix().transposed(), 0), 3)

	// A source is at the deep end, where the bounds cannot reject it.
	bulkySource := randomDAG()
	for range 30 * dagOrder {
		bulkySource.add(dagOrder, 0)
	}
	wantReduction(t, "trimming", countScans(t, disk.OnePhaseBatch, bulkySource, 0), 2)
}

func TestOnePhaseReducesTheGraphEdgeByEdge(t *testing.T) {
	// One scan finds both cycles, and one finds nothing more.
	wantScans(t, "contracting at once", countScans(t, disk.OnePhase, ear(), 0), scans{input: 2})
	wantReduction(t, "early acceptance", countScans(t, disk.OnePhase, bulkyComponent(), 0), 2)
	wantReduction(t, "early rejection", countScans(t, disk.OnePhase, bulkyPrefix(), 0), 3)
	wantScans(t, "no use for batches", countScans(t, disk.OnePhase, randomDAG(), plentyOfMemory), countScans(t, disk.OnePhase, randomDAG(), 0))
}

func TestTwoPhaseKeepsTheHighestBackwardEdgeUntilTheScanEnds(t *testing.T) {
	wantScans(t, "a scan for each cycle", countScans(t, disk.TwoPhase, ear(), 0), scans{input: 3})
	wantScans(t, "the highest of three", countScans(t, disk.TwoPhase, listOf(0, 1, 1, 2, 2, 3, 3, 2, 3, 0, 3, 1), 0), scans{input: 2})
	if got := countScans(t, disk.TwoPhase, bulkyPrefix(), 0); got.input < 4 || got.reduced > 0 {
		t.Errorf("got %+v, want every scan to read the whole input", got)
	}
}

func TestDFSSearchesTheWholeGraphTwice(t *testing.T) {
	wantScans(t, "one batch", countScans(t, disk.DFS, bulkyComponent(), plentyOfMemory), scans{input: 2})

	// Each search needs at least a scan that corrects its forest and one that confirms it.
	if got := countScans(t, disk.DFS, bulkyComponent(), 0); got.input < 4 || got.reduced > 0 {
		t.Errorf("got %+v, want every scan to read the whole input", got)
	}
}

func TestContractionSeesOnlyCyclesWithinAPart(t *testing.T) {
	wantScans(t, "one part", countScans(t, disk.Contraction, randomDAG(), plentyOfMemory), scans{input: 1})

	// The two edges between 0 and 1 come into one part only after the many cycles that
	// lie between them in the file are contracted.
	const order = 1000
	var nested edgeList
	nested.add(0, 1)
	for range 4 {
		for v := 2; v < order; v += 2 {
			nested.add(v, v+1)
			nested.add(v+1, v)
		}
	}
	nested.add(1, 0)
	wantScans(t, "contracting until the rest fits", countScans(t, disk.Contraction, nested, 0), scans{input: 2})

	// A tree that was carried from part to part would find this cycle.
	ring := shuffled(graphtest.Ring(order).Graph, 1)
	result, err := disk.Contraction(t.Context(), ring, minMemoryOptions(order, t.TempDir()))
	if limitOf(err) != explore.Stalled || result.Scans != 1 {
		t.Errorf("a ring that spans the parts: got %v after %d scans, want a stall after one", err, result.Scans)
	}
}

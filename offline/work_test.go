package offline

// Each test here checks the work that sets one algorithm apart from the others. They
// use one worker and fixed seeds, so the counts repeat.

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

var counterNames = [numCounters]string{"rounds", "vertices in rounds", "queries", "visits", "swept vertices", "ranges"}

// work is what an algorithm did on one graph.
type work struct {
	t      *testing.T
	name   string
	counts *counters
}

func measure(t *testing.T, algorithm Algorithm, c graphtest.Case) work {
	t.Helper()
	return measureWith(t, algorithm, c, explore.Options{Workers: 1, Seed: 1})
}

func measureWith(t *testing.T, algorithm Algorithm, c graphtest.Case, opts explore.Options) work {
	t.Helper()
	w := work{t, c.Name, new(counters)}
	got, err := algorithm(context.WithValue(t.Context(), countersKey{}, w.counts), c.Graph, opts)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	c.Check(t, got)
	return w
}

func (w work) get(which counter) int { return int(w.counts[which].Load()) }

func (w work) between(which counter, lo, hi int) {
	w.t.Helper()
	if got := w.get(which); got < lo || got > hi {
		w.t.Errorf("%s: %d %s, want %d to %d", w.name, got, counterNames[which], lo, hi)
	}
}

func (w work) exactly(which counter, want int) {
	w.t.Helper()
	w.between(which, want, want)
}

// The graphs are made of cycles. Trim leaves those, so only pivots can settle them.
const (
	cycleCount = 1 << logCycles
	logCycles  = 9
	triangles  = 3 * cycleCount // vertices
)

// cycleEdges returns cycleCount cycles of the given length, numbered from 0. Each has
// an edge to the cycles at the given distances from it.
func cycleEdges(length int, distances ...int) (edges []graph.Edge) {
	for i := range cycleCount {
		for k := range length {
			edges = append(edges, graph.Edge{From: uint32(i*length + k), To: uint32(i*length + (k+1)%length)})
		}
		for _, d := range distances {
			if to := i + d; 0 <= to && to < cycleCount {
				edges = append(edges, graph.Edge{From: uint32(i * length), To: uint32(to * length)})
			}
		}
	}
	return edges
}

func triangleGraph(name string, distances ...int) graphtest.Case {
	return graphtest.NewCase(name, graph.FromEdges(triangles, cycleEdges(3, distances...)))
}

func separateCycles() graphtest.Case { return triangleGraph("separate cycles") }

// thickChain stays connected when some of its cycles are removed, so that only
// cutting edges takes it apart. Its numbers fall along the chain.
func thickChain() graphtest.Case {
	distances := make([]int, 32)
	for i := range distances {
		distances[i] = -1 - i
	}
	return triangleGraph("thick chain", distances...)
}

// aroundGiant adds to the cycles a far larger one, with an edge to each of them.
func aroundGiant(name string, length int) graphtest.Case {
	small := uint32(length * cycleCount)
	order, edges := 20*small, cycleEdges(length)
	for v := small; v < order; v++ {
		edges = append(edges, graph.Edge{From: v, To: max((v+1)%order, small)})
	}
	for v := uint32(0); v < small; v += uint32(length) {
		edges = append(edges, graph.Edge{From: small, To: v})
	}
	return graphtest.NewCase(name, graph.FromEdges(int(order), edges))
}

func TestKosarajuVisitsEveryVertexOnceEachWay(t *testing.T) {
	for _, c := range graphtest.Random(1, 300) {
		w := measure(t, Kosaraju, c)
		w.exactly(visits, 2*c.Graph.Order())
		w.exactly(queries, c.Want.Count())
	}
}

func TestTrimLeavesNoRoundOnAnAcyclicGraph(t *testing.T) {
	path := graphtest.NewCase("path with self-loops", graph.FromEdges(cycleCount, cycleEdges(1, 1)))
	for _, algorithm := range []Algorithm{DCSC, Hong, Coloring, MultiPivot, SCCMulti, SCCMultiPA} {
		measure(t, algorithm, path).exactly(rounds, 0)
	}
}

func TestDCSCDividesAtOnePivot(t *testing.T) {
	// Its worst case: a pivot reaches only its own cycle, and all others stay together.
	w := measure(t, DCSC, separateCycles())
	w.exactly(rounds, cycleCount)
	w.exactly(queries, 2*cycleCount)
	w.exactly(roundVertices, triangles*(cycleCount+1)/2)

	// Successors and predecessors part, as in quicksort.
	w = measure(t, DCSC, thickChain())
	w.exactly(rounds, cycleCount)
	w.between(roundVertices, triangles, 2*logCycles*triangles)
}

func TestHongTakesTheGiantThenPairsThenWeakComponents(t *testing.T) {
	// One pivot finds the giant, and Trim2 settles the pairs without any.
	measure(t, Hong, aroundGiant("pairs around a giant", 2)).exactly(rounds, 1)

	// Without the giant, each triangle is a weak component, and is divided alone.
	c := aroundGiant("triangles around a giant", 3)
	w := measure(t, Hong, c)
	w.exactly(rounds, 1+cycleCount)
	w.exactly(roundVertices, c.Graph.Order()+triangles)
}

func TestColoringSettlesEveryRootInARound(t *testing.T) {
	w := measure(t, Coloring, triangleGraph("rising chain", 1))
	w.exactly(rounds, 1)
	w.exactly(queries, 2)

	// Its worst case: the highest vertex colours everything, and is the only root.
	measure(t, Coloring, triangleGraph("falling chain", -1)).exactly(rounds, cycleCount)
}

func TestMultiPivotHalvesTheGraph(t *testing.T) {
	w := measure(t, MultiPivot, separateCycles())
	w.exactly(rounds, cycleCount)
	w.between(roundVertices, triangles, logCycles*triangles)

	// A round is a binary search over half the vertices, and three more queries.
	const order = 1 << 10
	w = measure(t, MultiPivot, graphtest.Ring(order))
	w.exactly(rounds, 1)
	w.exactly(queries, bits.Len(order/2-1)+3)
}

func TestSCCMultiDoublesItsPivotsAndCutsEdges(t *testing.T) {
	// Round k settles at most 2^k cycles, and each cycle takes one query each way.
	w := measure(t, SCCMulti, separateCycles())
	w.between(rounds, logCycles+1, bits.Len(triangles)+1)
	w.exactly(queries, 2*cycleCount)

	// Cutting keeps a round at the work of a few queries, however many pivots it has.
	w = measure(t, SCCMulti, thickChain())
	w.between(visits, 2*triangles, 2*w.get(rounds)*triangles)
}

func TestSCCMultiPAMakesEveryVertexAPivot(t *testing.T) {
	measure(t, SCCMultiPA, separateCycles()).exactly(rounds, 1)

	// Random priorities and cutting take few rounds where Coloring takes one for each cycle.
	w := measure(t, SCCMultiPA, thickChain())
	w.between(rounds, 2, 2*logCycles)
	w.exactly(queries, 2*w.get(rounds))

	// Numbers fall from both ends of this chain, so as priorities they would settle only the ends.
	fold := func(v uint32) uint32 {
		i := v / 3
		return 3*(max(2*i, 2*(cycleCount-i)-1)-cycleCount) + v%3
	}
	edges := cycleEdges(3, 1)
	for i, e := range edges {
		edges[i] = graph.Edge{From: fold(e.From), To: fold(e.To)}
	}
	measure(t, SCCMultiPA, graphtest.NewCase("folded chain", graph.FromEdges(triangles, edges))).between(rounds, 2, 2*logCycles)
}

func TestAutoSweepsAGiantButNotAChain(t *testing.T) {
	const order = 20_000
	random := rand.New(rand.NewPCG(1, 1))
	edges := make([]graph.Edge, 8*order)
	for i := range edges {
		edges[i] = graph.Edge{From: random.Uint32N(order), To: random.Uint32N(order)}
	}
	giant := graphtest.NewCase("giant", graph.FromEdges(order, edges))
	// This much memory cannot hold the transpose.
	w := measureWith(t, Auto, giant, explore.Options{Workers: 1, Memory: giant.Graph.TransposeBytes() - 1})
	w.between(sweptVertices, order*3/4, order)

	// The search finds a large partial component at once, but what that reaches is a chain.
	var chords []graph.Edge
	for v := range uint32(order / 20) {
		chords = append(chords, graph.Edge{From: v, To: 0})
	}
	edges = slices.Concat(chords, graphtest.Edges(graphtest.Ring(order).Graph))
	measure(t, Auto, graphtest.NewCase("ring with chords", graph.FromEdges(order, edges))).exactly(sweptVertices, 0)
}

func TestAutoSearchesRangesOfANearlyTopologicalNumbering(t *testing.T) {
	const length = 64
	c := graphtest.NewCase("rising chain", graph.FromEdges(length*cycleCount, cycleEdges(length, 1)))
	measureWith(t, Auto, c, explore.Options{Workers: 2}).between(rangeSearches, 4, cycleCount)
}

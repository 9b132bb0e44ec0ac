package cluster

// These tests tell the methods from one another, and from any that is merely correct.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/gen"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// The paper's point: unconnected cycles take DCSC an iteration each, and the
// others a logarithm. So many iterations also use up the colours' epochs.
func TestIterations(t *testing.T) {
	c := generate(t, "cycles", gen.Params{Vertices: 2048, Size: 2, Shuffle: true})
	onRanks(t, 3, func(w *World) error {
		for _, method := range methods {
			want := map[Method][2]int64{DCSC: {900, 1024}, SCCMulti: {10, 12}, SCCMultiPA: {1, 1}}[method]
			if err := checkNumbered(Algorithm{w, method, true}, c, 1); err != nil {
				return err
			}
			if got := w.Stats(); got.Iterations < want[0] || got.Iterations > want[1] || got.BytesSent == 0 || got.Gathered != 0 {
				return fmt.Errorf("%s: got %+v, want %v iterations", method, got, want)
			}
		}
		return nil
	})
}

// statsOf returns the figures of a decomposition on three ranks, without the sequential finish.
func statsOf(t *testing.T, method Method, c graphtest.Case) (stats Stats) {
	t.Helper()
	onRanks(t, 3, func(w *World) error {
		err := checkNumbered(Algorithm{w, method, true}, c, 1)
		if w.Rank() == 0 {
			stats = w.Stats()
		}
		return err
	})
	return stats
}

// chain returns n cycles of the given length, each with an edge to the next. A cycle of
// length 1 is a self-loop.
func chain(n, length uint32) graphtest.Case {
	var edges []graph.Edge
	for v := range n * length {
		edges = append(edges, graph.Edge{From: v, To: v - v%length + (v+1)%length})
		if v%length == 0 && v > 0 {
			edges = append(edges, graph.Edge{From: v - 1, To: v})
		}
	}
	return graphtest.NewCase("chain", graph.FromEdges(int(n*length), edges))
}

func TestTrimAloneSettlesAPath(t *testing.T) {
	for _, method := range methods {
		if got := statsOf(t, method, chain(100, 1)).Iterations; got != 0 {
			t.Errorf("%s took %d iterations", method, got)
		}
	}
}

// Each pivot splits its piece of a chain in two, as in quicksort, and all pieces advance together.
func TestDCSCSplitsAChain(t *testing.T) {
	if got := statsOf(t, DCSC, chain(255, 2)).Iterations; got < 8 || got > 24 {
		t.Errorf("took %d iterations, want the height of a random binary tree of 255 nodes", got)
	}
}

// Every vertex is a pivot, but a query stops where a higher one has been and the highest
// start first. So in a single component they together cost little more than DCSC's one.
func TestPriorityQueriesCostAboutOne(t *testing.T) {
	c := chain(1, 500)
	one, all := statsOf(t, DCSC, c), statsOf(t, SCCMultiPA, c)
	if all.Iterations != 1 || all.BytesSent > one.BytesSent*3/2 {
		t.Errorf("got %+v, against %+v for one pivot", all, one)
	}
}

// divideOnce returns the vertices of g after the first division by a method, without Trim.
// It runs on one rank, where a vertex's id is its number.
func divideOnce(t *testing.T, g *graph.Graph, method Method, pivots, seed uint64) []vertex {
	t.Helper()
	vertices := make([]vertex, g.Order())
	onRanks(t, 1, func(w *World) error {
		return w.run(t.Context(), explore.Options{Seed: seed}, func(j *job) {
			p, _ := newPart(j, g.Order())
			defer p.free()
			for v := range uint32(g.Order()) {
				p.addRow(j, g.Successors(v))
			}
			s := newSolver(j, p.rows)
			defer s.freeScratch()
			defer s.live.Free()
			s.edges[backward].reverse(j, p.rows)
			s.start(vertices)
			s.divide(method, pivots, uint64(g.Order()))
		})
	})
	return vertices
}

// closure returns whether u reaches v, for all u and v.
func closure(g *graph.Graph) [][]bool {
	reaches := make([][]bool, g.Order())
	for u := range reaches {
		reaches[u] = make([]bool, g.Order())
		for queue := []uint32{uint32(u)}; len(queue) > 0; queue = queue[1:] {
			if v := queue[0]; !reaches[u][v] {
				reaches[u][v], queue = true, append(queue, g.Successors(v)...)
			}
		}
	}
	return reaches
}

// checkDivision compares a division with a method's definition. marks gives the pivots that
// count as reaching a vertex, and as reached by it. A vertex is settled exactly if the two
// have a pivot in common, and an edge stays exactly if its ends have the same marks.
func checkDivision(g *graph.Graph, got []vertex, marks func(v uint32) (from, to []uint32)) error {
	for v := range uint32(g.Order()) {
		from, to := marks(v)
		inPivotComponent := slices.ContainsFunc(from, func(pivot uint32) bool { return slices.Contains(to, pivot) })
		if inPivotComponent != (got[v].colour == settled) {
			return fmt.Errorf("vertex %d has marks %v and %v, and colour %d", v, from, to, got[v].colour)
		}
		kept := uint32(0)
		for _, w := range g.Successors(v) {
			if fromW, toW := marks(w); w != v && slices.Equal(from, fromW) && slices.Equal(to, toW) {
				kept++
			}
		}
		if !inPivotComponent && got[v].degree[forward] != kept {
			return fmt.Errorf("vertex %d keeps %d edges, want %d", v, got[v].degree[forward], kept)
		}
	}
	return nil
}

// DCSC starts with one pivot and SCCMulti with as many as it is given. A vertex keeps the
// marks of all pivots.
func TestDivisionBySetsOfPivots(t *testing.T) {
	const pivotsGiven = 8
	for method, want := range map[Method]int{DCSC: 1, SCCMulti: pivotsGiven} {
		for seed, c := range graphtest.Random(1, 60) {
			got, reaches := divideOnce(t, c.Graph, method, pivotsGiven, uint64(seed)), closure(c.Graph)
			var pivots []uint32 // one for each component that has any
			for v := range uint32(len(got)) {
				if got[v].colour == settled && id(got[v].marks[0]) == idOf(0, v) {
					pivots = append(pivots, v)
				}
			}
			if len(pivots) == 0 || len(pivots) > want || len(pivots) < want && c.Want.Largest() == 1 {
				t.Errorf("%s, %s: the pivots are %v, want %d", method, c.Name, pivots, want)
			}
			if err := checkDivision(c.Graph, got, func(v uint32) (from, to []uint32) {
				for _, pivot := range pivots {
					if reaches[pivot][v] {
						from = append(from, pivot)
					}
					if reaches[v][pivot] {
						to = append(to, pivot)
					}
				}
				return from, to
			}); err != nil {
				t.Errorf("%s, %s: %v", method, c.Name, err)
			}
		}
	}
}

// In SCCMulti-PA every vertex is a pivot, and a vertex keeps only the highest in each direction.
func TestDivisionByHighestPriority(t *testing.T) {
	for seed, c := range graphtest.Random(1, 60) {
		got, reaches := divideOnce(t, c.Graph, SCCMultiPA, 1, uint64(seed)), closure(c.Graph)
		order := (&solver{random: rand.New(rand.NewPCG(uint64(seed), 0))}).newPriorities() // the division's own
		if err := checkDivision(c.Graph, got, func(v uint32) (from, to []uint32) {
			from, to = []uint32{v}, []uint32{v}
			for pivot := range uint32(len(got)) {
				if reaches[pivot][v] && order.of(id(pivot)) > order.of(id(from[0])) {
					from[0] = pivot
				}
				if reaches[v][pivot] && order.of(id(pivot)) > order.of(id(to[0])) {
					to[0] = pivot
				}
			}
			return from, to
		}); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}

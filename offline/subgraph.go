package offline

// This file holds what the reachability-based algorithms share. They all mark what some
// pivots reach (query.go), settle the pivots' components, and cut the rest into parts
// such that every component lies within one part.

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// A direction says which way a query follows edges.
type direction int

const (
	forward direction = iota
	backward
)

// A workspace is the graph in both directions, with the state of every vertex.
type workspace struct {
	*job
	edges    [2]*graph.Graph // by direction
	vertices []vertex
	labels   []uint32      // by settled vertex: a vertex of its component
	parts    atomic.Uint64 // the last part number given out
}

// A vertex keeps on one cache line all that a query reads.
type vertex struct {
	// An edge between different parts counts as removed. Part is atomic because threads
	// that work on neighbouring subgraphs read it. Only the vertex's own subgraph uses marks.
	part  atomic.Uint64
	marks [2]uint32 // by direction
}

// settledPart is the part of all vertices whose component is known.
const settledPart = math.MaxUint64

// A subgraph is a set of unsettled vertices whose edges to all other vertices are
// removed. Different subgraphs can therefore be worked on at once.
type subgraph struct {
	*workspace
	members []uint32
	spare   []uint32 // scratch, as long as members
	workers int
}

// vertexGrain is the number of vertices that one thread takes from a loop at a time.
const vertexGrain = 2048

// runReachability runs an algorithm that settles every vertex of the whole graph.
func runReachability(ctx context.Context, g *graph.Graph, opts explore.Options, decompose func(subgraph)) (graph.Partition, error) {
	return run(ctx, g, opts, func(j *job) graph.Partition {
		n := g.Order()
		w := &workspace{job: j, edges: [2]*graph.Graph{g, j.transpose(j.workers)}}
		w.vertices, w.labels = scratch[vertex](j, n), j.resultArray(n)
		whole := subgraph{workspace: w, members: scratch[uint32](j, n), spare: scratch[uint32](j, n), workers: j.workers}
		queues := 8 * int64(n) // an allowance for work lists, which live on the Go heap
		if !j.check(j.budget.Charge(queues)) {
			return graph.Partition{}
		}
		for v := range whole.members {
			whole.members[v] = uint32(v)
		}
		decompose(whole)
		j.budget.Release(queues)
		return j.partition(w.labels)
	})
}

// pending reports whether there is anything to do in s.
func (s subgraph) pending() bool { return len(s.members) > 0 && !s.stopped() }

// slice returns the subgraph of members lo up to hi.
func (s subgraph) slice(lo, hi int) subgraph {
	s.members, s.spare = s.members[lo:hi], s.spare[lo:hi]
	return s
}

// random returns a generator that depends only on the seed and on s, so that the
// order in which threads take subgraphs does not change the pivots.
func (s subgraph) random() *rand.Rand {
	return rand.New(rand.NewPCG(s.seed, uint64(len(s.members))<<32|uint64(s.members[0])))
}

// sample returns count different members in random order. The list lasts until s is split.
func (s subgraph) sample(count int) []uint32 {
	random := s.random()
	copy(s.spare, s.members)
	s.parallelFor(1, count, vertexGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			k := i + random.IntN(len(s.spare)-i)
			s.spare[i], s.spare[k] = s.spare[k], s.spare[i]
		}
	})
	return s.spare[:count]
}

// forAll calls body for every member, in parallel.
func (s subgraph) forAll(body func(v uint32, x *vertex)) {
	s.parallelFor(s.workers, len(s.members), vertexGrain, func(_, lo, hi int) {
		for _, v := range s.members[lo:hi] {
			body(v, &s.vertices[v])
		}
	})
}

func (s subgraph) clearMarks() {
	s.forAll(func(_ uint32, x *vertex) { x.marks = [2]uint32{} })
}

// settle puts v in the component that holds representative.
func (w *workspace) settle(v, representative uint32) {
	w.labels[v] = representative
	w.vertices[v].part.Store(settledPart)
}

// cut removes the edges between x and its neighbours, except those that are cut with
// the same key. The key is hashed into the part; a collision only keeps an edge, which
// costs time but is never wrong.
func (x *vertex) cut(key uint64) {
	h := (x.part.Load()*0x9e3779b97f4a7c15 + key + 1) * 0xbf58476d1ce4e5b9
	x.part.Store((h ^ h>>31) >> 1) // the top bit is 0, so this is never settledPart
}

func (x *vertex) bothMarks() uint64 { return uint64(x.marks[forward])<<32 | uint64(x.marks[backward]) }

// dropped is the class of a vertex that leaves its subgraph.
const dropped = -1

// split sorts the members by class, keeping their order within one, and returns a
// subgraph for each class. It is a parallel counting sort, which calls classify twice on
// every member. It removes no edge.
func (s subgraph) split(classes int, classify func(x *vertex) int) []subgraph {
	n := len(s.members)
	cursors := make([]int, parallel.Chunks(n, vertexGrain)*classes) // by range of members, then class
	distribute := func(place bool) bool {
		return s.parallelFor(s.workers, n, vertexGrain, func(_, lo, hi int) {
			next := cursors[lo/vertexGrain*classes:]
			for _, v := range s.members[lo:hi] {
				if class := classify(&s.vertices[v]); class != dropped {
					if place {
						s.spare[next[class]] = v
					}
					next[class]++
				}
			}
		})
	}
	distribute(false)
	pieces, end := make([]subgraph, classes), 0
	for class := range pieces {
		start := end
		for i := class; i < len(cursors); i += classes {
			cursors[i], end = end, end+cursors[i]
		}
		pieces[class] = s.slice(start, end)
	}
	if distribute(true) {
		copy(s.members, s.spare[:end])
		s.settled.Add(int64(n - end))
	}
	return pieces
}

// unsettled returns s without its settled vertices.
func (s subgraph) unsettled() subgraph {
	return s.split(1, func(x *vertex) int {
		if x.part.Load() == settledPart {
			return dropped
		}
		return 0
	})[0]
}

// separate is split followed by removing the edges between classes. Settled
// vertices are dropped, and so are empty subgraphs.
func (s subgraph) separate(classes int, classify func(x *vertex) int) []subgraph {
	pieces := s.split(classes, func(x *vertex) int {
		if x.part.Load() == settledPart {
			return dropped
		}
		return classify(x)
	})
	kept := pieces[:0]
	for _, piece := range pieces {
		if piece.pending() {
			piece.isolate()
			kept = append(kept, piece)
		}
	}
	return kept
}

// isolate removes the edges that leave s, by giving its members a new part.
func (s subgraph) isolate() {
	part := s.parts.Add(1)
	s.forAll(func(_ uint32, x *vertex) { x.part.Store(part) })
}

// recurse applies divide to the pieces, and to what it returns, until nothing is
// left. A large piece gets all threads; small ones then run side by side.
func (w *workspace) recurse(pieces []subgraph, divide func(subgraph) []subgraph) {
	var small []subgraph
	for len(pieces) > 0 && !w.stopped() {
		last := len(pieces) - 1
		s := pieces[last]
		pieces = pieces[:last]
		if len(s.members) > max(4*vertexGrain, w.graph.Order()/(4*w.workers)) {
			pieces = append(pieces, divide(s)...)
		} else if s.pending() {
			s.workers = 1
			small = append(small, s)
		}
	}
	w.check(parallel.Drain(w.ctx, w.workers, 1, small, func(_ int, batch, found []subgraph) []subgraph {
		return append(found, divide(batch[0])...)
	}))
}

package cluster

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline"
)

// fitsOneRank reports whether rank 0 can finish the rest in the room that it gains
// by dropping its reversed edges, so that the finish does not raise its peak.
func fitsOneRank(vertices, edges, room uint64) bool {
	const bytesPerVertex, bytesPerEdge, minRoom = 40, 12, 1 << 16
	return max(vertices, edges) <= maxVertices && bytesPerVertex*vertices+bytesPerEdge*edges <= max(room, minRoom)
}

// finish gathers the live vertices on rank 0, which decomposes them alone.
func (s *solver) finish() {
	s.freeScratch()
	lower, order := s.prefixSum(s.live.Len)
	s.stats.Gathered += int64(order)
	starts := s.allGather(lower)
	live := s.live.Items()
	for i, v := range live {
		s.vertices[v].key = uint32(lower) + uint32(i) // its number in the gathered graph
	}
	ids := newArray[id](s.job, int(order*oneIf(s.rank == 0)))
	defer ids.Free()
	s.passMessages(1, forEachStep(len(live), func(i uint32) { s.send(0, live[i]) }), func(from int, indexes []uint32) {
		for _, v := range indexes {
			ids.Data[starts[from]] = idOf(from, v)
			starts[from]++
		}
	})
	partition, err := offline.Auto(s.ctx, s.gatherEdges(len(ids.Data)), s.localOptions())
	s.must(err)

	roots := make([]uint32, 0, partition.Count())
	s.passMessages(3, forEachStep(len(ids.Data), func(i uint32) {
		component := partition.Component[i]
		if int(component) == len(roots) { // Components are numbered by their lowest vertices.
			roots = append(roots, i)
		}
		low, high := splitWords(uint64(ids.Data[roots[component]]))
		s.send(ids.Data[i].rank(), ids.Data[i].index(), low, high)
	}), func(_ int, words []uint32) {
		for message := range slices.Chunk(words, 3) {
			s.settle(message[0], id(joinWords(message[1:])))
		}
	})
}

// gatherEdges returns the live graph on rank 0, and an empty one elsewhere. An
// edge goes by way of its target's rank, which knows whether it still counts.
func (s *solver) gatherEdges(order int) *graph.Graph {
	own, all := newStack[graph.Edge](s.job), newStack[graph.Edge](s.job)
	defer own.Free()
	defer all.Free()
	s.passMessages(3, forEachStep(s.live.Len, func(i uint32) {
		v := s.live.Data[i]
		s.sendAlongEdges(endpointOf(v, forward), s.vertices[v].colour, s.vertices[v].key)
	}), func(_ int, words []uint32) {
		for s.prefetchVertices(words, 3); len(words) > 0; words = words[3:] {
			if x := &s.vertices[endpoint(words[0]).index()]; x.colour == words[1] {
				s.must(own.Append(graph.Edge{From: words[2], To: x.key}))
			}
		}
	})
	if s.rank == 0 { // Its own edges need no sending.
		own, all = all, own
	}
	s.passMessages(2, forEachStep(own.Len, func(i uint32) { s.send(0, own.Data[i].From, own.Data[i].To) }), func(_ int, words []uint32) {
		for ; len(words) > 0; words = words[2:] {
			s.must(all.Append(graph.Edge{From: words[0], To: words[1]}))
		}
	})
	return graph.FromEdges(order, all.Items())
}

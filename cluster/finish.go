package cluster

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/offline"
)

// fitsOneRank reports whether rank 0 can finish the rest in the room that it gains
// by dropping its reversed edges, so that the finish does not raise its peak.
func fitsOneRank(vertices, edges, room uint64) bool {
	const alwaysRoom = 1 << 16
	return max(vertices, edges) <= mostVertices && 40*vertices+12*edges <= max(room, alwaysRoom)
}

// finish gathers the live vertices on rank 0, which decomposes them alone.
func (s *solver) finish() {
	s.freeScratch()
	lower, order := s.before(s.live.Len)
	s.stats.Gathered += int64(order)
	starts := s.gather(lower)
	live := s.live.Items()
	for i, v := range live {
		s.vertices[v].key = uint32(lower) + uint32(i) // its number in the gathered graph
	}
	ids := newArray[id](s.job, int(order*count(s.rank == 0)))
	defer ids.Free()
	s.flood(1, each(len(live), func(i uint32) { s.send(0, live[i]) }), func(from int, indexes []uint32) {
		for _, v := range indexes {
			ids.Data[starts[from]] = idOf(from, v)
			starts[from]++
		}
	})
	partition, err := offline.Auto(s.ctx, s.gatherEdges(len(ids.Data)), s.readOptions())
	s.must(err)

	roots := make([]uint32, 0, partition.Count())
	s.flood(3, each(len(ids.Data), func(i uint32) {
		component := partition.Component[i]
		if int(component) == len(roots) { // Components are numbered by their lowest vertices.
			roots = append(roots, i)
		}
		low, high := split(uint64(ids.Data[roots[component]]))
		s.send(ids.Data[i].rank(), ids.Data[i].index(), low, high)
	}), func(_ int, words []uint32) {
		for message := range slices.Chunk(words, 3) {
			s.settle(message[0], id(join(message[1:])))
		}
	})
}

// gatherEdges returns the live graph on rank 0, and an empty one elsewhere. An
// edge goes by way of its target's rank, which knows whether it still counts.
func (s *solver) gatherEdges(order int) *graph.Graph {
	own, all := newStack[graph.Edge](s.job), newStack[graph.Edge](s.job)
	defer own.Free()
	defer all.Free()
	s.flood(3, each(s.live.Len, func(i uint32) {
		v := s.live.Data[i]
		s.tell(portOf(v, forward), s.vertices[v].colour, s.vertices[v].key)
	}), func(_ int, words []uint32) {
		for s.warm(words, 3); len(words) > 0; words = words[3:] {
			if x := &s.vertices[port(words[0]).index()]; x.colour == words[1] {
				s.must(own.Append(graph.Edge{From: words[2], To: x.key}))
			}
		}
	})
	if s.rank == 0 {
		own, all = all, own
	}
	s.flood(2, each(own.Len, func(i uint32) { s.send(0, own.Data[i].From, own.Data[i].To) }), func(_ int, words []uint32) {
		for ; len(words) > 0; words = words[2:] {
			s.must(all.Append(graph.Edge{From: words[0], To: words[1]}))
		}
	})
	return graph.FromEdges(order, all.Items())
}

package cluster

// This file finds shortest paths again from an explorer's levels.

import (
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/lasso-mc/lasso/explore"
)

// noVertex stands in place of a vertex's index where there is none.
const noVertex = math.MaxUint32

// nearest returns, on every rank, the shallowest of the states that the ranks
// propose, with its level. It returns nil if all propose noVertex.
func (e *explorer) nearest(v uint32) (state explore.State, level int) {
	proposal := uint64(math.MaxUint64)
	if v != noVertex {
		proposal = uint64(sort.Search(len(e.levels), func(i int) bool { return e.levels[i] > v }) - 1)
	}
	levels := e.allGather(proposal)
	lowest := slices.Min(levels)
	if lowest == math.MaxUint64 {
		return nil, 0
	}
	winner := slices.Index(levels, lowest)
	if winner == e.rank {
		state = e.load(v)
	}
	return e.broadcast(winner, state), int(lowest)
}

// pathTo returns on every rank a shortest path to a state of the given level.
//
// States keep no parent. Instead all ranks expand the level before it again until
// one finds an edge to the state, so a search pays only if it needs a path.
func (e *explorer) pathTo(state explore.State, level int) []explore.Step {
	path := make([]explore.Step, level)
	for level--; level >= 0; level-- {
		from := e.predecessor(state, level)
		path[level] = explore.Step{From: from, To: state, Edge: e.edgeTo(from, state)}
		state = from
	}
	return path
}

// predecessor returns on every rank a state of the given level that has an edge to state.
func (e *explorer) predecessor(state explore.State, level int) explore.State {
	for v, end := e.levels[level], e.levels[level+1]; ; {
		found := false
		for last := v + min(end-v, verticesPerRound); v < last && !found; v++ {
			if from := e.load(v); e.edgeTo(from, state) >= 0 && (e.filter == nil || e.filter(from)) {
				e.sendAll(from)
				found = true
			}
		}
		more := e.exchange(counters{oneIf(v < end)})[0] > 0
		if rank := slices.IndexFunc(e.in, func(words []uint32) bool { return len(words) > 0 }); rank >= 0 {
			return slices.Clone(e.in[rank])
		}
		if !more {
			e.must(errors.New("the graph's Post gave other edges when it was called again"))
		}
	}
}

// edgeTo returns the position of the first edge between two states, or -1.
func (e *explorer) edgeTo(from, to explore.State) int {
	if e.post(from) != nil {
		return -1
	}
	for i := 0; i < len(e.edges.Targets); i += e.words {
		if slices.Equal(e.edges.Targets[i:i+e.words], to) {
			return i / e.words
		}
	}
	return -1
}

package cluster

import (
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
)

// none stands for no vertex.
const none = math.MaxUint32

// nearest returns, on every rank, the least deep of the states that the ranks
// propose, with its level. It returns nil if all propose none.
func (s *explorer) nearest(v uint32) (state explore.State, level int) {
	proposal := uint64(math.MaxUint64)
	if v != none {
		proposal = uint64(sort.Search(len(s.levels), func(i int) bool { return s.levels[i] > v }) - 1)
	}
	levels := s.gather(proposal)
	lowest := slices.Min(levels)
	if lowest == math.MaxUint64 {
		return nil, 0
	}
	winner := slices.Index(levels, lowest)
	if winner == s.rank {
		state = s.load(v)
	}
	return s.broadcast(winner, state), int(lowest)
}

// pathTo returns on every rank a shortest path to a state of the given level.
//
// States keep no parent. Instead all ranks expand the level before it again until
// one finds an edge to the state, so a search pays only if it needs a path.
func (s *explorer) pathTo(state explore.State, level int) []explore.Step {
	path := make([]explore.Step, level)
	for level--; level >= 0; level-- {
		from := s.predecessor(state, level)
		path[level] = explore.Step{From: from, To: state, Edge: s.edgeTo(from, state)}
		state = from
	}
	return path
}

func (s *explorer) predecessor(state explore.State, level int) explore.State {
	for v, end := s.levels[level], s.levels[level+1]; ; {
		found := false
		for last := v + min(end-v, verticesPerRound); v < last && !found; v++ {
			if from := s.load(v); s.edgeTo(from, state) >= 0 && (s.admits == nil || s.admits(from)) {
				s.sendAll(from)
				found = true
			}
		}
		more := s.exchange(tally{count(v < end)})[0] > 0
		if rank := slices.IndexFunc(s.in, func(words []uint32) bool { return len(words) > 0 }); rank >= 0 {
			return slices.Clone(s.in[rank])
		}
		if !more {
			s.must(errors.New("the graph's Post gave other edges when it was called again"))
		}
	}
}

// edgeTo returns the position of the first edge between two states, or -1.
func (s *explorer) edgeTo(from, to explore.State) int {
	if s.post(from) != nil {
		return -1
	}
	for i := 0; i < len(s.edges.Targets); i += s.words {
		if slices.Equal(s.edges.Targets[i:i+s.words], to) {
			return i / s.words
		}
	}
	return -1
}

// stopAtError makes the search end at the first state whose Post fails, and
// leave its error in failure. also, if set, sees the other states' edges.
func (s *explorer) stopAtError(failure *error, also func(*explore.Edges)) {
	failed := uint32(none)
	s.visit = func(v uint32, _ explore.State, edges *explore.Edges, err error) {
		if err != nil {
			failed, s.found = v, 1
		} else if also != nil {
			also(edges)
		}
	}
	s.confer = func() bool {
		state, _ := s.nearest(failed)
		*failure = &explore.PostError{State: state, Err: s.post(state)}
		return true
	}
}

// requireSameGraph guards against ranks that were given different models or
// properties, whose joint search would mean nothing. It compares a random walk.
func (s *explorer) requireSameGraph() {
	const steps = 512
	fingerprint, state := uint64(s.words), s.graph.Initial()
	for range steps {
		if s.post(state) != nil || len(s.edges.Targets) == 0 {
			state = s.graph.Initial()
			continue
		}
		fingerprint = scramble(fingerprint + xxhash.Sum64(flat.Bytes(s.edges.Targets)) + xxhash.Sum64(flat.Bytes(s.edges.Marks)))
		edge := int(fingerprint % uint64(len(s.edges.Targets)/s.words))
		state = slices.Clone(s.edges.Targets[edge*s.words:][:s.words])
	}
	s.requireSame(fingerprint, "model and property")
}

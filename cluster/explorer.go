package cluster

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An explorer is one rank's side of a breadth-first search. A state belongs to the
// rank that its hash names, which stores and expands it. Its index there is its
// place in the order of arrival, so each level is a range of indexes.
type explorer struct {
	*job
	graph  explore.Graph
	words  int
	hashed int // leading words of a state that decide its rank
	store  *store.Store
	states *store.Session
	edges  explore.Edges // scratch

	levels []uint32 // the index at which each begins; the last is being filled
	next   uint32   // the first state not yet expanded
	stored uint32

	rows     *rows // nil unless the edges are kept
	resolved int   // edges in rows whose target has its index

	// admits, if set, picks the states to expand.
	admits func(explore.State) bool

	// visit sees each state after its Post. It sets found when it has
	// news, on which all ranks call confer at the end of the round.
	visit  func(v uint32, s explore.State, edges *explore.Edges, err error)
	confer func() (stop bool)
	found  uint64

	transitions, deadlocks uint64         // on this rank
	counts                 explore.Counts // on all, as of the last round
}

// open starts a search of g from its initial state. Defer close first.
func (s *explorer) open(j *job, g explore.Graph, hashed int) {
	g = space.Fork(g)
	s.job, s.graph, s.words, s.hashed, s.counts.Workers = j, g, g.Words(), hashed, j.size
	if s.words < 1 || s.words > explore.MaxWords {
		j.must(fmt.Errorf("a state has %d words; it must have from 1 to %d", s.words, explore.MaxWords))
	}
	var err error
	s.store, err = store.New(j.ctx, store.Config{Words: s.words, Sample: space.Sample(g), Budget: j.budget})
	j.must(err)
	s.states = s.store.NewSession()
	if initial := g.Initial(); s.owner(initial) == j.rank {
		s.intern(initial, nil)
	}
	s.levels = []uint32{0, s.stored}
}

func (s *explorer) closeStore() {
	if s.store != nil {
		s.states.Leave()
		s.store.Close()
		s.store = nil
	}
}

func (s *explorer) close() {
	if s.closeStore(); s.rows != nil {
		s.rows.free()
	}
}

// owner returns the rank of a state. Its hash is not the store's, or each rank
// would use only part of its table.
func (s *explorer) owner(state explore.State) int {
	hash := uint64(0)
	for _, word := range state[:s.hashed] {
		hash = (hash ^ hash>>32 ^ uint64(word)) * scrambler
	}
	hash = (hash ^ hash>>32) * scrambler
	return int(hash >> 32 * uint64(s.size) >> 32)
}

func (s *explorer) load(v uint32) explore.State { return s.states.Load(v + 1) }

func (s *explorer) post(state explore.State) error {
	s.edges.Reset()
	return s.graph.Post(state, &s.edges)
}

// run expands whole levels until so many states are done, and reports
// whether the search is over: complete, or stopped by confer.
func (s *explorer) run(pauseAt int64) (over bool) {
	for {
		transitions := s.counts.Transitions
		for more := true; more; {
			var stop bool
			if more, stop = s.round(); stop {
				return true
			}
		}
		s.levels = append(s.levels, s.stored)
		// The count of states lags by a round, so it is exact after a level without edges.
		if over = s.counts.Transitions == transitions; over || s.counts.States >= pauseAt {
			return over
		}
	}
}

// round expands a batch of the current level, and stores what the ranks sent.
func (s *explorer) round() (more, stop bool) {
	end := s.levels[len(s.levels)-1]
	for last := s.next + min(end-s.next, roundWords); s.next < last && !s.full && s.found == 0; s.next++ {
		s.expand(s.next)
	}
	total := s.exchange(tally{count(s.next < end), s.found, uint64(s.stored), s.transitions, s.deadlocks})
	s.counts.States, s.counts.Transitions, s.counts.Deadlocks = int64(total[2]), int64(total[3]), int64(total[4])
	for from, states := range s.in {
		s.intern(states, &s.out[from])
	}
	if s.rows != nil {
		s.resolve()
	}
	if s.found = 0; total[1] > 0 && s.confer() {
		return false, true
	}
	if most := s.opts.MaxStates; most > 0 && s.counts.States > most {
		s.must(limit.States(most))
	}
	s.reportProgress(s.counts.States, 0)
	return total[0] > 0, false
}

func (s *explorer) expand(v uint32) {
	state := s.load(v)
	if s.admits != nil && !s.admits(state) {
		return
	}
	err := s.post(state)
	if s.visit(v, state, &s.edges, err); err != nil {
		s.edges.Reset()
	}
	targets, degree := s.edges.Targets, len(s.edges.Targets)/s.words
	s.transitions += uint64(degree)
	s.deadlocks += count(degree == 0 && err == nil)
	if s.rows != nil {
		s.must(s.rows.targets.Reserve(degree))
		s.must(s.rows.starts.Append(uint64(s.rows.targets.Len + degree)))
	}
	for ; len(targets) > 0; targets = targets[s.words:] {
		rank := s.owner(targets)
		s.send(rank, targets[:s.words]...)
		if s.rows != nil {
			s.rows.targets.Push(idOf(rank, 0))
		}
	}
}

// intern stores states. If the edges are kept, it appends their indexes to reply.
func (s *explorer) intern(states []uint32, reply *[]uint32) {
	const batch = 256 // states whose cache misses overlap
	for some := range slices.Chunk(states, batch*s.words) {
		s.states.Add(some)
		ids, err := s.states.Intern()
		s.must(err)
		s.stored = max(s.stored, slices.Max(ids)) // A lone session leaves no gaps among its IDs.
		if s.rows != nil && reply != nil {
			*reply = append(*reply, ids...)
		}
	}
}

// resolve completes this round's edges: each rank returns the IDs of the states
// that it was sent, in the same order.
func (s *explorer) resolve() {
	s.exchange(tally{})
	taken := make([]int, s.size)
	fresh := s.rows.targets.Items()[s.resolved:]
	for i, target := range fresh {
		rank := target.rank()
		fresh[i] = idOf(rank, s.in[rank][taken[rank]]-1)
		taken[rank]++
	}
	s.resolved += len(fresh)
}

package cluster

import (
	"fmt"
	"slices"

	"github.com/cespare/xxhash/v2"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An explorer is one rank's side of a breadth-first search. A state belongs to the
// rank that its hash names, which stores and expands it. Its index there is its
// place in the order of arrival, so each level is a range of indexes.
type explorer struct {
	*job
	graph       explore.Graph
	words       int
	hashedWords int // leading words of a state that decide its rank
	store       *store.Store
	states      *store.Session
	edges       explore.Edges // scratch

	levels []uint32 // the index at which each level begins; the last level is being filled
	next   uint32   // the first state not yet expanded
	stored uint32

	rows     *rows // nil unless the edges are kept
	resolved int   // edges in rows whose target has its index

	// filter, if set, picks the states to expand.
	filter func(explore.State) bool

	// visit sees each state after its Post. If it sets found to 1 on any rank, all
	// ranks call onFound at the end of the round.
	visit   func(v uint32, s explore.State, edges *explore.Edges, err error)
	onFound func() (stop bool)
	found   uint64

	// afterRound, if set, is called by all ranks after each round.
	afterRound func() (stop bool)

	transitions, deadlocks uint64         // on this rank
	counts                 explore.Counts // on all, as of the last round
}

// open starts a search of g from its initial state. Defer close before calling it, since it may abort.
func (e *explorer) open(j *job, g explore.Graph, hashed int) {
	g = space.Fork(g)
	e.job, e.graph, e.words, e.hashedWords, e.counts.Workers = j, g, g.Words(), hashed, j.size
	if e.words < 1 || e.words > explore.MaxWords {
		j.must(fmt.Errorf("a state has %d words; it must have from 1 to %d", e.words, explore.MaxWords))
	}
	var err error
	e.store, err = store.New(j.ctx, store.Config{Words: e.words, Sample: space.Sample(g), Budget: j.budget})
	j.must(err)
	e.states = e.store.NewSession()
	if initial := g.Initial(); e.owner(initial) == j.rank {
		e.intern(initial, nil)
	}
	e.levels = []uint32{0, e.stored}
}

func (e *explorer) closeStore() {
	if e.store != nil {
		e.states.Leave()
		e.store.Close()
		e.store = nil
	}
}

func (e *explorer) close() {
	if e.closeStore(); e.rows != nil {
		e.rows.free()
	}
}

// owner returns the rank of a state. Its hash is not the store's, or each rank
// would use only part of its table.
func (e *explorer) owner(state explore.State) int {
	hash := uint64(0)
	for _, word := range state[:e.hashedWords] {
		hash = (hash ^ hash>>32 ^ uint64(word)) * scrambler
	}
	hash = (hash ^ hash>>32) * scrambler
	return int(hash >> 32 * uint64(e.size) >> 32)
}

func (e *explorer) load(v uint32) explore.State { return e.states.Load(v + 1) }

func (e *explorer) post(state explore.State) error {
	e.edges.Reset()
	return e.graph.Post(state, &e.edges)
}

// run expands whole levels until so many states are done, and reports
// whether the search is over: complete, or stopped by onFound or afterRound.
func (e *explorer) run(pauseAt int64) (over bool) {
	for {
		transitions := e.counts.Transitions
		for more := true; more; {
			var stop bool
			if more, stop = e.round(); stop {
				return true
			}
		}
		e.levels = append(e.levels, e.stored)
		// The count of states lags by a round, so it is exact after a level without edges.
		if over = e.counts.Transitions == transitions; over || e.counts.States >= pauseAt {
			return over
		}
	}
}

// round expands a batch of the current level, and stores what the ranks sent.
func (e *explorer) round() (more, stop bool) {
	end := e.levels[len(e.levels)-1]
	for last := e.next + min(end-e.next, roundWords); e.next < last && !e.full && e.found == 0; e.next++ {
		e.expand(e.next)
	}
	total := e.exchange(counters{oneIf(e.next < end), e.found, uint64(e.stored), e.transitions, e.deadlocks})
	e.counts.States, e.counts.Transitions, e.counts.Deadlocks = int64(total[2]), int64(total[3]), int64(total[4])
	for from, states := range e.in {
		e.intern(states, &e.out[from])
	}
	if e.rows != nil {
		e.resolveTargets()
	}
	if e.found = 0; total[1] > 0 && e.onFound() || e.afterRound != nil && e.afterRound() {
		return false, true
	}
	if err := limit.CheckStates(e.opts, e.counts.States); err != nil {
		e.must(err)
	}
	e.reportProgress(e.counts.States, 0)
	return total[0] > 0, false
}

func (e *explorer) expand(v uint32) {
	state := e.load(v)
	if e.filter != nil && !e.filter(state) {
		return
	}
	err := e.post(state)
	if e.visit(v, state, &e.edges, err); err != nil {
		e.edges.Reset()
	}
	targets, degree := e.edges.Targets, len(e.edges.Targets)/e.words
	e.transitions += uint64(degree)
	e.deadlocks += oneIf(degree == 0 && err == nil)
	if e.rows != nil {
		e.must(e.rows.targets.Reserve(degree))
		e.must(e.rows.starts.Append(uint64(e.rows.targets.Len + degree)))
	}
	for ; len(targets) > 0; targets = targets[e.words:] {
		rank := e.owner(targets)
		e.send(rank, targets[:e.words]...)
		if e.rows != nil {
			e.rows.targets.Push(idOf(rank, 0))
		}
	}
}

// intern stores states. If the edges are kept, it appends their indexes to reply.
func (e *explorer) intern(states []uint32, reply *[]uint32) {
	const batch = 256 // states whose cache misses overlap
	for some := range slices.Chunk(states, batch*e.words) {
		e.states.Add(some)
		ids, err := e.states.Intern()
		e.must(err)
		e.stored = max(e.stored, slices.Max(ids)) // A lone session leaves no gaps among its IDs.
		if e.rows != nil && reply != nil {
			*reply = append(*reply, ids...)
		}
	}
}

// resolveTargets completes this round's edges: each rank returns the IDs of the states
// that it was sent, in the same order.
func (e *explorer) resolveTargets() {
	e.exchange(counters{})
	taken := make([]int, e.size)
	fresh := e.rows.targets.Items()[e.resolved:]
	for i, target := range fresh {
		rank := target.rank()
		fresh[i] = idOf(rank, e.in[rank][taken[rank]]-1)
		taken[rank]++
	}
	e.resolved += len(fresh)
}

// timedRun is run, with its time recorded.
func (e *explorer) timedRun(pauseAt int64) (over bool) {
	defer timer(&e.stats.Building)()
	return e.run(pauseAt)
}

// lookUp returns the index of a state of this rank, or noVertex.
func (e *explorer) lookUp(state explore.State) uint32 {
	e.states.Add(state)
	ids, err := e.states.Lookup()
	e.must(err)
	return ids[0] - 1
}

// stopAtError makes the search end at the first state whose Post fails, and
// leave its error in failure. also, if set, sees the other states' edges.
func (e *explorer) stopAtError(failure *error, also func(*explore.Edges)) {
	failed := uint32(noVertex)
	e.visit = func(v uint32, _ explore.State, edges *explore.Edges, err error) {
		if err != nil {
			failed, e.found = v, 1
		} else if also != nil {
			also(edges)
		}
	}
	e.onFound = func() bool {
		state, _ := e.nearest(failed)
		*failure = &explore.PostError{State: state, Err: e.post(state)}
		return true
	}
}

// requireSameGraph guards against ranks that were given different models or
// properties, whose joint search would mean nothing. It compares a random walk.
func (e *explorer) requireSameGraph() {
	const steps = 512
	fingerprint, state := uint64(e.words), e.graph.Initial()
	for range steps {
		if e.post(state) != nil || len(e.edges.Targets) == 0 {
			state = e.graph.Initial()
			continue
		}
		fingerprint = scramble(fingerprint + xxhash.Sum64(flat.Bytes(e.edges.Targets)) + xxhash.Sum64(flat.Bytes(e.edges.Marks)))
		edge := int(fingerprint % uint64(len(e.edges.Targets)/e.words))
		state = slices.Clone(e.edges.Targets[edge*e.words:][:e.words])
	}
	e.requireSame(fingerprint, "model and property")
}

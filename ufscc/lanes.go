package ufscc

import (
	"math"
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A lane is one of the workers that a thread interleaves. A search waits mostly
// for memory, and the cache misses of several lanes overlap. No lock is held between
// turns and no worker depends on another's progress, so lanes may run in any
// order, or sleep for some rounds.
type lane struct {
	worker
	firstVisits int // states that it was the first to expand
	backoff     int // rounds to sleep; it rises with each repeated expansion and falls with each first one
	wakeRound   int // in which it next has a turn
}

const (
	maxLanes   = 12  // more hide no more latency, and repeat more work
	maxBackoff = 512 // rounds
	never      = math.MaxInt
)

// lanesPerThread trades hidden latency against memory, since each lane needs a bit in
// every node. It takes four lanes, or fewer if a node would exceed four words, and
// then as many more as fit in that node's spare bits.
func lanesPerThread(acceptance explore.Marks, threads int) int {
	const workerBits = 90 // about what a node of four words has room for
	minLanes := max(min(4, workerBits/threads), 1)
	return min(minLanes+unionfind.SpareWorkers(acceptance, minLanes*threads)/threads, maxLanes)
}

// A scheduler runs one thread's lanes in rounds. In each, every lane that is awake
// advances to its next expansion, and then all those are done as one batch.
type scheduler struct {
	thread *space.Thread
	sets   *unionfind.Forest
	lanes  []lane
	leader *lane // the one with the most first visits

	round    int
	awake    uint // a bit for each lane
	nextWake int  // the first round in which another lane wakes

	batch   uint // a bit for each lane that has a source
	sources [maxLanes]space.ID
}

// runLanes is one thread's part of the search.
func runLanes(t *space.Thread, sets *unionfind.Forest, count int) error {
	s := &scheduler{thread: t, sets: sets, lanes: make([]lane, count)}
	defer s.free()
	for i := range s.lanes {
		s.lanes[i] = lane{worker: worker{thread: t, sets: sets, bit: sets.WorkerBit(t.Index*count + i), stack: t.NewStack()}}
		s.lanes[i].roots.Budget = t.Budget
	}
	s.leader = &s.lanes[0]
	for ; s.wake() && sets.Accepting == 0; s.round++ {
		sources, err := s.advance()
		if err != nil {
			return err
		}
		// This goes ahead even if the search has just ended: a lane that was the
		// first to visit a state still has to count its edges.
		if err := s.expand(sources); err != nil {
			return err
		}
	}
	return nil
}

// wake skips the rounds in which no lane is awake, and wakes those whose round it is.
// It reports false once all have ended.
func (s *scheduler) wake() bool {
	if s.awake == 0 {
		s.round = max(s.round, s.nextWake)
	}
	if s.round < s.nextWake || s.round == never {
		return s.awake != 0
	}
	s.nextWake = never
	for i := range s.lanes {
		if round := s.lanes[i].wakeRound; round <= s.round {
			s.awake |= 1 << i
		} else {
			s.nextWake = min(s.nextWake, round)
		}
	}
	return true
}

func (s *scheduler) sleep(i, until int) {
	s.lanes[i].wakeRound, s.nextWake = until, min(s.nextWake, until)
	s.awake &^= 1 << i
}

// advance gives each lane that is awake a turn, and returns the states to expand.
func (s *scheduler) advance() ([]space.ID, error) {
	if err := s.thread.Poll(); err != nil {
		return nil, err
	}
	n := 0
	s.batch = s.awake
	for rest := s.awake; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros(rest)
		l := &s.lanes[i]
		state, err := l.advance()
		if state == 0 && err == nil && l.stack.Empty() {
			if err = s.start(i); err == nil {
				state, err = l.advance()
			}
		}
		if state != 0 {
			s.sources[n] = state
			n++
		} else if s.batch &^= 1 << i; err != nil {
			return nil, err
		}
	}
	return s.sources[:n], nil
}

// start gives a lane with an empty stack a state to search from, or puts it to sleep.
//
// Unlike in the paper, only a thread's first lane starts at the initial state. Another would have
// to repeat the first's expansions up to some branch, so it starts at an unvisited state that a lane has left behind.
func (s *scheduler) start(i int) error {
	l := &s.lanes[i]
	if i == 0 || s.thread.Initial == 0 {
		more, err := l.stack.Start(s.thread)
		if !more {
			s.sleep(i, never)
		}
		return err
	}
	for j := range s.lanes {
		for other := &s.lanes[j].stack; ; {
			state := other.Offer()
			if state == 0 {
				break
			}
			if s.sets.Find(state).Unvisited() {
				l.backoff = 0
				return l.stack.StartAt(state)
			}
		}
	}
	l.backoff = min(l.backoff+1, maxBackoff)
	s.sleep(i, s.round+l.backoff)
	return nil
}

// expand generates the successors of the batch, and hands each lane its own.
func (s *scheduler) expand(sources []space.ID) error {
	if err := s.thread.Expand(sources...); err != nil {
		return err
	}
	sets := s.sets.FindAll(s.thread.Targets())
	for n, rest := 0, s.batch; rest != 0; n, rest = n+1, rest&(rest-1) {
		i := bits.TrailingZeros(rest)
		start, end := s.thread.Span(n)
		if err := s.lanes[i].pushEdges(sources[n], start, sets[start:end]); err != nil {
			return err
		}
		s.updateBackoff(i)
	}
	return nil
}

// updateBackoff puts to sleep a lane that keeps repeating other workers' expansions, as
// all but one do on a narrow graph, so that it takes little time from those that find
// new states. The leader never sleeps; otherwise all would slow down alike.
func (s *scheduler) updateBackoff(i int) {
	l := &s.lanes[i]
	if !l.firstVisit {
		if l.backoff = min(l.backoff+1, maxBackoff); l != s.leader && l.backoff > 1 {
			s.sleep(i, s.round+l.backoff)
		}
		return
	}
	l.backoff = max(l.backoff-2, 0)
	if l.firstVisits++; l.firstVisits > s.leader.firstVisits {
		s.leader = l
	}
}

func (s *scheduler) free() {
	for i := range s.lanes {
		s.lanes[i].free()
	}
}

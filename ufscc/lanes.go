package ufscc

import (
	"math"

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
// every node. It takes four lanes, or fewer if a node would exceed five words, and
// then as many more as fit in that node's spare bits.
func lanesPerThread(acceptance explore.Marks, threads int) int {
	const workerBits = 90 // about what a node of five words has room for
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
	round  int

	batch   []*lane
	sources []space.ID
}

// runLanes is one thread's part of the search.
func runLanes(t *space.Thread, sets *unionfind.Forest, count int) error {
	s := &scheduler{thread: t, sets: sets, lanes: make([]lane, count)}
	defer s.free()
	for i := range s.lanes {
		s.lanes[i] = lane{
			worker:    worker{thread: t, sets: sets, bit: sets.WorkerBit(t.Index*count + i), stack: t.NewStack()},
			wakeRound: i, // staggered, or all would expand the initial state at once
		}
		s.lanes[i].roots.Budget = t.Budget
	}
	s.leader = &s.lanes[0]
	for s.round != never && sets.Accepting == 0 {
		if err := s.advance(); err != nil {
			return err
		}
		// This goes ahead even if the search has just ended: a lane that was the
		// first to visit a state still has to count its edges.
		if err := s.expand(); err != nil {
			return err
		}
		s.nextRound()
	}
	return nil
}

// advance gives each lane that is awake a turn, and collects the states to expand.
func (s *scheduler) advance() error {
	s.batch, s.sources = s.batch[:0], s.sources[:0]
	if err := s.thread.Poll(); err != nil {
		return err
	}
	for i := range s.lanes {
		l := &s.lanes[i]
		if l.wakeRound > s.round {
			continue
		}
		state, err := l.advance()
		if err != nil {
			return err
		}
		if state != 0 {
			s.batch, s.sources = append(s.batch, l), append(s.sources, state)
		} else if l.ended {
			l.wakeRound = never
		}
	}
	return nil
}

// expand generates the successors of the batch, and hands each lane its own.
func (s *scheduler) expand() error {
	if err := s.thread.Expand(s.sources...); err != nil {
		return err
	}
	s.sets.PrefetchParents(s.thread.Targets())
	for i, l := range s.batch {
		targets, marks := s.thread.Edges(i)
		if l.firstVisit {
			s.sets.NoteSelfLoop(s.sources[i], targets)
		}
		if err := l.pushEdges(targets, marks); err != nil {
			return err
		}
		s.updateBackoff(l)
	}
	return nil
}

// updateBackoff puts to sleep a lane that keeps repeating other workers' expansions, as
// all but one do on a narrow graph, so that it takes little time from those that find
// new states. The leader never sleeps; otherwise all would slow down alike.
func (s *scheduler) updateBackoff(l *lane) {
	if !l.firstVisit {
		l.backoff = min(l.backoff+1, maxBackoff)
		if l != s.leader {
			l.wakeRound = s.round + l.backoff
		}
		return
	}
	l.backoff = max(l.backoff-2, 0)
	if l.firstVisits++; l.firstVisits > s.leader.firstVisits {
		s.leader = l
	}
}

// nextRound skips the rounds in which no lane is awake.
func (s *scheduler) nextRound() {
	wake := never
	for i := range s.lanes {
		wake = min(wake, s.lanes[i].wakeRound)
	}
	s.round = max(s.round+1, wake)
}

func (s *scheduler) free() {
	for i := range s.lanes {
		s.lanes[i].free()
	}
}

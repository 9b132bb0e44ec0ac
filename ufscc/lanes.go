package ufscc

import (
	"math"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A lane is one of the workers that a thread interleaves. A search waits mostly
// for memory, and the misses of several lanes overlap. No lock is held between
// turns and no worker depends on another's progress, so lanes may be run in any
// order, or left to rest.
type lane struct {
	worker
	firsts int // states that it was the first to expand
	debt   int // rises when it repeats an expansion, and falls when it is first
	wake   int // the round in which it next has a turn
}

const (
	mostLanes   = 12  // more hide no more latency, and repeat more work
	longestRest = 512 // rounds
	never       = math.MaxInt
)

// lanesPerThread returns as many lanes as are worth their worker bits: four while
// that keeps a node within five words, and then all that the node has room for.
func lanesPerThread(acceptance explore.Marks, threads int) int {
	least := max(min(4, 90/threads), 1)
	return min(least+unionfind.SpareWorkers(acceptance, least*threads)/threads, mostLanes)
}

// A scheduler runs one thread's lanes in rounds. In each, every lane that is awake
// advances to its next expansion, and then all those are done as one batch.
type scheduler struct {
	thread *space.Thread
	sets   *unionfind.Forest
	lanes  []lane
	leader *lane // the one that was first at the most states
	round  int

	batch   []*lane
	sources []space.ID
}

func runLanes(t *space.Thread, sets *unionfind.Forest, count int) error {
	s := &scheduler{thread: t, sets: sets, lanes: make([]lane, count)}
	defer s.free()
	for i := range s.lanes {
		s.lanes[i] = lane{
			worker: worker{thread: t, sets: sets, bit: sets.Worker(t.Index*count + i), stack: t.NewStack()},
			wake:   i, // or all would expand the initial state at once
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

func (s *scheduler) advance() error {
	s.batch, s.sources = s.batch[:0], s.sources[:0]
	if err := s.thread.Poll(); err != nil {
		return err
	}
	for i := range s.lanes {
		l := &s.lanes[i]
		if l.wake > s.round {
			continue
		}
		state, err := l.advance()
		if err != nil {
			return err
		}
		if state != 0 {
			s.batch, s.sources = append(s.batch, l), append(s.sources, state)
		} else if l.ended {
			l.wake = never
		}
	}
	return nil
}

func (s *scheduler) expand() error {
	if err := s.thread.Expand(s.sources...); err != nil {
		return err
	}
	s.sets.Warm(s.thread.Targets())
	for i, l := range s.batch {
		targets, marks := s.thread.Edges(i)
		if l.first {
			s.sets.NoteLoop(s.sources[i], targets)
		}
		if err := l.receive(targets, marks); err != nil {
			return err
		}
		s.pace(l)
	}
	return nil
}

// pace rests a lane that keeps repeating other workers' expansions, as all but one
// do on a narrow graph, so that it takes little time from those that find new
// states. The leader never rests; otherwise all would slow down alike.
func (s *scheduler) pace(l *lane) {
	if !l.first {
		l.debt = min(l.debt+1, longestRest)
		if l != s.leader {
			l.wake = s.round + l.debt
		}
		return
	}
	l.debt = max(l.debt-2, 0)
	if l.firsts++; l.firsts > s.leader.firsts {
		s.leader = l
	}
}

// nextRound skips the rounds in which no lane is awake.
func (s *scheduler) nextRound() {
	wake := never
	for i := range s.lanes {
		wake = min(wake, s.lanes[i].wake)
	}
	s.round = max(s.round+1, wake)
}

func (s *scheduler) free() {
	for i := range s.lanes {
		s.lanes[i].free()
	}
}

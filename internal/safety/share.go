package safety

// This file decides when a search dives, and for how long.

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/bfs"
)

// Work is one for each state that is expanded, and one for each of its edges.
const (
	// DiveAfter is how many states are searched breadth first before any dive.
	DiveAfter = 250_000

	// DiveShare is how many times more work the breadth-first search does than its dives.
	DiveShare = 40

	// LastShare is the same for the dives that follow once it is [Exhausted].
	LastShare = 4

	// DiveSlice is the work of one call of [Diver.Dive].
	DiveSlice = 1 << 10
)

// Exhausted reports whether a search ended for lack of room. Dives are then
// the last chance of a verdict.
func Exhausted(err error) bool {
	cut, ok := errors.AsType[*explore.LimitError](err)
	return ok && (cut.Limit == explore.OutOfMemory || cut.Limit == explore.OutOfStates)
}

// progress is what one thread has done since it last told a [sharedDiver].
type progress struct {
	states, work int64
	_            [64]byte // keeps another thread's off this cache line
}

// add counts a batch, and reports whether the work has earned a slice.
func (p *progress) add(b *bfs.Batch) bool {
	p.states, p.work = p.states+int64(b.Len()), p.work+int64(b.Len()+len(b.Targets()))
	return p.work >= DiveShare*DiveSlice
}

// A sharedDiver is one diver that the threads of a search run in turn, so that its
// dives get deep and take memory once.
type sharedDiver struct {
	monitor *Monitor
	found   *findings
	seed    uint64

	states, owed atomic.Int64 // owed is in slices
	mutex        sync.Mutex   // guards diver
	diver        *Diver
}

// maxSlices bounds the dives of one turn, since the other threads may be waiting for this one.
const maxSlices = 4

// earn takes over a thread's progress, and dives if no other thread does. It reports
// whether all goals are now met.
func (s *sharedDiver) earn(p *progress, budget *limit.Budget) (done bool) {
	s.owed.Add(1)
	states := s.states.Add(p.states)
	p.states, p.work = 0, p.work-DiveShare*DiveSlice
	if states < DiveAfter || !s.mutex.TryLock() {
		return false
	}
	defer s.mutex.Unlock()
	if s.diver == nil {
		s.diver = NewDiver(s.monitor, budget, s.seed, 0)
	}
	for range min(s.owed.Load(), maxSlices) {
		s.owed.Add(-1)
		s.diver.Dive(s.found.wanted, s.found.recordRoute)
	}
	return s.found.done()
}

func (s *sharedDiver) close() {
	if s.diver != nil {
		s.diver.Close()
	}
}

// finish shares so much work among the diver and new ones, one on each thread. The search must have ended.
func (s *sharedDiver) finish(ctx context.Context, budget *limit.Budget, threads int, work int64) {
	var running sync.WaitGroup
	for thread := range threads {
		diver := s.diver
		if thread > 0 || diver == nil {
			diver = NewDiver(s.monitor, budget, s.seed, thread)
		}
		diver.UseBudget(threads)
		running.Go(func() {
			defer diver.Close()
			for left := work / int64(threads); left > 0 && !s.found.done() && ctx.Err() == nil; left -= DiveSlice {
				diver.Dive(s.found.wanted, s.found.recordRoute)
			}
		})
	}
	running.Wait()
}

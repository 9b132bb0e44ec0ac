package bfs

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lasso-mc/lasso/internal/search/store"
)

// A scheduler moves its threads from level to level together.
type scheduler struct {
	*Search
	threads int

	pieces []store.Range // of the current level
	taken  atomic.Int64  // pieces that threads have taken
	round  atomic.Int64  // times that the barrier has opened

	mutex   sync.Mutex // guards the rest
	wake    sync.Cond
	found   []store.Range // of the next level
	waiting int           // threads at the barrier
	ended   bool
}

const (
	minPiece           = 24
	maxPiece           = 512 // states that a thread takes at once
	maxSequentialLevel = 64  // states; so few are not worth sharing
	maxSpin            = 100 * time.Microsecond
)

// work is one thread's part of the search.
func (s *scheduler) work(w *worker) (err error) {
	defer func() {
		w.Stop(err) // before the others wake, or they would take the end for success
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.ended = true
		s.wake.Broadcast()
	}()
	for {
		if more, err := s.barrier(w); !more {
			return err
		}
		for i := s.taken.Add(1); i <= int64(len(s.pieces)); i = s.taken.Add(1) {
			if stop, err := w.expand(s.pieces[i-1], s.levels.Len-1); stop {
				return err
			}
		}
	}
}

// barrier waits until all threads have finished the level, and reports whether
// there is another. The last to arrive prepares it.
func (s *scheduler) barrier(w *worker) (more bool, err error) {
	w.Session.Leave()
	defer w.Session.Enter()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.found = w.Session.TakeNew(s.found)
	if s.waiting++; s.waiting < s.threads {
		round := s.round.Load()
		s.mutex.Unlock()
		s.spin(round)
		s.mutex.Lock()
		for round == s.round.Load() && !s.ended {
			s.wake.Wait()
		}
		return !s.ended, nil
	}
	w.Session.Enter()
	defer w.Session.Leave()
	if more, err = s.nextLevel(w); more {
		s.waiting = 0
		s.round.Add(1)
		s.wake.Broadcast()
	}
	return more, err
}

// spin waits a short while for the barrier to open. To wake a thread takes longer than a narrow level does.
func (s *scheduler) spin(round int64) {
	if s.threads > runtime.GOMAXPROCS(0) {
		return // It would keep a processor from a thread that has work.
	}
	for start := time.Now(); round == s.round.Load(); {
		if time.Since(start) > maxSpin {
			return
		}
	}
}

// nextLevel expands narrow levels on this thread alone, and cuts the first wide one
// into pieces for all threads.
func (s *scheduler) nextLevel(w *worker) (more bool, err error) {
	for len(s.found) > 0 {
		states, err := s.beginLevel()
		if err != nil {
			return false, err
		}
		depth := s.levels.Len - 1
		if states > maxSequentialLevel {
			s.pieces = store.Pieces(s.level(depth), min(states/(4*s.threads)+minPiece, maxPiece))
			s.taken.Store(0)
			return true, nil
		}
		for _, r := range s.level(depth) {
			if stop, err := w.expand(r, depth); stop {
				return false, err
			}
		}
		s.found = w.Session.TakeNew(s.found)
	}
	return false, nil
}

// beginLevel makes the states found the next level, and returns their number.
func (s *scheduler) beginLevel() (states int, err error) {
	if err := s.ranges.Reserve(len(s.found)); err != nil {
		return 0, err
	}
	if err := s.levels.Append(s.ranges.Len); err != nil {
		return 0, err
	}
	for _, r := range s.found {
		s.ranges.Push(r)
		states += r.Len()
	}
	s.found = s.found[:0]
	return states, nil
}

package unionfind

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// A Search is an algorithm whose threads share a forest. It runs them, and turns
// what they leave in the forest into results.
type Search struct {
	Workers int // that need a bit in the nodes

	// Work is one thread's part. It should return soon after its forest has found
	// an accepting set, and leave every set strongly connected by itself
	// unless the context has ended.
	Work func(*space.Thread, *Forest) error

	space     *space.Space
	finished  atomic.Int64
	accepting atomic.Uint32
	sawLoop   atomic.Bool
}

// Decompose is [explore.Algorithm.Decompose]. Sizes take a pass over all states,
// so an early stop does without them.
func (s *Search) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	if err := s.open(ctx, g, space.Components, opts); err != nil {
		return explore.Components{}, err
	}
	defer s.space.Close()
	if err := s.space.Run(s.runThread); err != nil {
		return explore.Components{Counts: s.space.Counts(), SCCs: s.finished.Load()}, err
	}
	var sizes space.Sizes
	singletons := s.finished.Load()
	if singletons < s.space.Counts().States || s.sawLoop.Load() {
		singletons -= s.measure(&sizes)
	}
	sizes.Add(1, singletons)
	result := s.space.Summary(&sizes)
	s.space.Publish(&result, s.newForest().Find)
	return result, nil
}

// FindCycle is [explore.Algorithm.FindCycle].
func (s *Search) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	if err := s.open(ctx, g, space.Cycle, opts); err != nil {
		return explore.Emptiness{}, err
	}
	defer s.space.Close()
	// An accepting set counts whatever stopped the threads: one may still be
	// carrying the last mark when another finishes the search.
	if err := s.space.Run(s.runThread); s.accepting.Load() == 0 {
		return explore.Emptiness{Counts: s.space.Counts()}, err
	}
	f := s.newForest()
	root := f.Find(s.accepting.Load())
	result, err := s.space.Lasso(func(v ID) bool { return f.Find(v) == root })
	if errors.Is(err, space.ErrNoPath) {
		err = cmp.Or(s.space.Expired(), err)
	}
	return result, err
}

func (s *Search) open(ctx context.Context, g explore.Graph, goal space.Goal, opts explore.Options) (err error) {
	s.space, err = space.Open(ctx, g, goal, opts, NodeWords(space.AcceptanceOf(g, goal), s.Workers))
	return err
}

func (s *Search) newForest() *Forest { return New(s.space.Nodes, s.space.Acceptance, s.Workers) }

func (s *Search) runThread(t *space.Thread) error {
	f := s.newForest()
	err := s.Work(t, f)
	if f.Accepting != 0 {
		s.accepting.Store(f.Accepting)
		t.Stop(nil)
	}
	if f.sawLoop {
		s.sawLoop.Store(true)
	}
	s.finished.Add(f.Finished)
	t.Tally.Reexplored, t.Tally.FailedSwaps = f.Revisited, f.FailedSwaps
	return err
}

// measure adds the sets of two or more states to sizes and returns their number.
// It also counts the other sets that have a self-loop.
// Keeping sizes during the search would make all threads write to a giant set's root.
func (s *Search) measure(sizes *space.Sizes) (sets int64) {
	pieces := store.Pieces(s.space.Ranges(), 1<<16)
	threads := s.space.Counts().Workers
	parallel.Each(threads, len(pieces), func(i int) { s.newForest().countMembers(pieces[i]) })
	var mutex sync.Mutex
	parallel.Each(threads, len(pieces), func(i int) {
		var found []uint32
		f, r, looped := s.newForest(), pieces[i], int64(0)
		for v := r.Start; v < r.End; v++ {
			switch members := *f.next(v); {
			case isParent(*f.parent(v)):
			case isParent(members):
				found = append(found, members)
			case *f.nodes.At(v, f.looped.word)&f.looped.mask != 0:
				looped++
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for _, members := range found {
			sizes.Add(int64(members)+1, 1)
		}
		sets += int64(len(found))
		sizes.Looped += looped
	})
	return sets
}

// countMembers adds each state of r that is not a root to the next word of its
// root. The lists are spent, so that word starts as 0 or with doneBit.
func (f *Forest) countMembers(r store.Range) {
	var root ID
	var run uint32 // neighbours mostly share a root
	flush := func() {
		for count := f.next(root); run > 0; {
			old := atomic.LoadUint32(count)
			if atomic.CompareAndSwapUint32(count, old, uint32(max(int32(old), 0))+run) {
				run = 0
			}
		}
	}
	for v := r.Start; v < r.End; v++ {
		parent := atomic.LoadUint32(f.parent(v))
		if !isParent(parent) {
			continue
		}
		if parent != root {
			if parent = f.Find(parent); parent != root {
				flush()
				root = parent
			}
		}
		run++
	}
	flush()
}

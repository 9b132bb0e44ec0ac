package unionfind

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// A Search is an algorithm whose threads share a forest. It runs them, and turns
// what they leave in the forest into results.
type Search struct {
	Workers int // that need a bit in the nodes

	// Work is one thread's part. It should return soon after its forest has found
	// an accepting set. Unless the context has ended, it must leave every set strongly
	// connected by its own edges, since the counterexample is traced inside one.
	Work func(*space.Thread, *Forest) error

	space       *space.Space
	finished    atomic.Int64
	accepting   atomic.Uint32
	sawSelfLoop atomic.Bool
	firstDead   *atomic.Uint32
	revisited   stateSet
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
	if singletons < s.space.Counts().States || s.sawSelfLoop.Load() {
		singletons -= s.countSizes(&sizes)
	}
	sizes.Add(1, singletons)
	result := s.space.Summary(&sizes)
	f := s.newForest()
	s.space.Publish(&result, func(v ID) ID { return f.Find(v).Root })
	return result, nil
}

// FindCycle is [explore.Algorithm.FindCycle].
func (s *Search) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	if err := s.open(ctx, g, space.Cycle, opts); err != nil {
		return explore.Emptiness{}, err
	}
	defer s.space.Close()
	// An accepting set counts whatever stopped the threads: one may still be
	// merging the last mark when another finishes the search.
	if err := s.space.Run(s.runThread); s.accepting.Load() == 0 {
		return explore.Emptiness{Counts: s.space.Counts()}, err
	}
	f := s.newForest()
	root := f.Find(s.accepting.Load()).Root
	result, err := s.space.Lasso(func(v ID) bool { return f.Find(v).Root == root })
	if errors.Is(err, space.ErrNoPath) { // as when the time limit cut a series of unions short
		err = cmp.Or(s.space.Expired(), err)
	}
	return result, err
}

// FindTerminal stops at the first component that is finished, and returns a path to it.
func (s *Search) FindTerminal(ctx context.Context, g explore.Graph, opts explore.Options) ([]explore.Step, explore.Counts, error) {
	if err := s.open(ctx, g, space.Reach, opts); err != nil {
		return nil, explore.Counts{}, err
	}
	defer s.space.Close()
	s.firstDead = new(atomic.Uint32)
	err := s.space.Run(s.runThread)
	f, found := s.newForest(), s.firstDead.Load()
	// A component that is the whole graph must be within the limits, like any complete search.
	if found == 0 || err != nil && f.SameSet(found, s.space.Initial) {
		return nil, s.space.Counts(), err
	}
	path, err := s.space.PathTo(func(v ID) bool { return f.SameSet(v, found) })
	return path, s.space.Counts(), err
}

func (s *Search) open(ctx context.Context, g explore.Graph, goal space.Goal, opts explore.Options) (err error) {
	s.space, err = space.Open(ctx, g, goal, opts, NodeWords(space.AcceptanceOf(g, goal), s.Workers))
	return err
}

func (s *Search) newForest() *Forest { return New(s.space.Nodes, s.space.Acceptance, s.Workers) }

func (s *Search) runThread(t *space.Thread) error {
	f := s.newForest()
	f.firstDead, f.revisited = s.firstDead, &s.revisited
	err := s.Work(t, f)
	if f.Accepting != 0 {
		s.accepting.Store(f.Accepting)
		t.Stop(nil)
	}
	if f.sawSelfLoop {
		s.sawSelfLoop.Store(true)
	}
	s.finished.Add(f.Finished)
	t.Stats.Reexplored, t.Stats.FailedSwaps = f.Revisited, f.FailedSwaps
	return err
}

// Package tarjan holds the two sequential on-the-fly algorithms for strongly
// connected components: Tarjan's (SIAM J. Computing, 1972), and the set-based
// one of Purdom and Munro, as Algorithm 1 of Bloemen, Laarman and van de Pol
// (PPoPP 2016) gives it. Both take 4 bytes a state beside its own, and their stacks.
//
// They suit a single core, and their results repeat exactly. Start reading at lowlink.go
// for Tarjan's algorithm and at setbased.go for the other; this file holds what they share.
package tarjan

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// Algorithm is Tarjan's algorithm. It passes acceptance marks towards a component's
// first state as it backtracks, so it may report an accepting cycle later than [SetBased].
type Algorithm struct{}

// Decompose implements [explore.Algorithm].
func (Algorithm) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	return decompose(ctx, g, opts, &lowlinkSearch{})
}

// FindCycle implements [explore.Algorithm].
func (Algorithm) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	return findCycle(ctx, g, opts, &lowlinkSearch{})
}

// SetBased is the sequential set-based algorithm, which collapses each cycle as
// soon as it is closed.
type SetBased struct{}

// Decompose implements [explore.Algorithm].
func (SetBased) Decompose(ctx context.Context, g explore.Graph, opts explore.Options) (explore.Components, error) {
	return decompose(ctx, g, opts, &setSearch{})
}

// FindCycle implements [explore.Algorithm].
func (SetBased) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	return findCycle(ctx, g, opts, &setSearch{})
}

// A search is a sequential algorithm that keeps one word for each state.
type search interface {
	// run searches until all is finished or an accepting set is found, and counts
	// the finished components.
	run(t *space.Thread, sizes *space.Sizes) error

	// component returns a fixed state of v's finished component.
	component(v space.ID) space.ID

	// acceptingSet returns a test for membership in the accepting set, or nil if none was found.
	acceptingSet() func(space.ID) bool
}

func decompose(ctx context.Context, g explore.Graph, opts explore.Options, s search) (explore.Components, error) {
	opts.Workers = 1
	sp, err := space.Open(ctx, g, space.Components, opts, 1)
	if err != nil {
		return explore.Components{}, err
	}
	defer sp.Close()
	var sizes space.Sizes
	err = sp.Run(func(t *space.Thread) error { return s.run(t, &sizes) })
	result := sp.Summary(&sizes)
	if err == nil {
		sp.Publish(&result, s.component)
	}
	return result, err
}

func findCycle(ctx context.Context, g explore.Marked, opts explore.Options, s search) (explore.Emptiness, error) {
	opts.Workers = 1
	sp, err := space.Open(ctx, g, space.Cycle, opts, 1)
	if err != nil {
		return explore.Emptiness{}, err
	}
	defer sp.Close()
	err = sp.Run(func(t *space.Thread) error { return s.run(t, &space.Sizes{}) })
	if member := s.acceptingSet(); member != nil {
		return sp.Lasso(member)
	}
	return explore.Emptiness{Counts: sp.Counts()}, err
}

// expand returns the edges of a state that is visited for the first time, and
// makes room for them on the stack. On failure there are none.
func expand(t *space.Thread, v space.ID, stack *space.Stack) ([]space.ID, []explore.Marks, error) {
	if err := t.Expand(v); err != nil {
		return nil, nil, err
	}
	targets, marks := t.Edges(0)
	t.CountEdges(len(targets))
	if err := stack.Reserve(len(targets)); err != nil {
		return nil, nil, err
	}
	return targets, marks, nil
}

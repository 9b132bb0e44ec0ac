package bfs

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// PathTo returns a shortest path from the initial state to a state that was
// visited. At worst it generates the successors of every shallower state again,
// without hashing them.
func (s *Search) PathTo(id ID) ([]explore.Step, error) {
	depth := s.depthOf(id)
	if depth < 0 {
		return nil, errors.New("the state was not visited")
	}
	t := s.space.NewThread(0)
	defer t.Close()
	g := space.Fork(s.graph)
	path := make([]explore.Step, depth)
	to := slices.Clone(t.Session.Load(id))
	var edges explore.Edges
	for depth--; depth >= 0; depth-- {
		step, err := stepInto(to, s.level(depth), t, g, &edges)
		if err != nil {
			return nil, err
		}
		path[depth], to = step, step.From
	}
	return path, nil
}

func (s *Search) depthOf(id ID) int {
	depth := s.levels.Len - 1
	holdsID := func(r store.Range) bool { return r.Start <= id && id < r.End }
	for depth >= 0 && !slices.ContainsFunc(s.level(depth), holdsID) {
		depth--
	}
	return depth
}

// stepInto finds an edge to a state from one of the given level.
func stepInto(to explore.State, level []store.Range, t *space.Thread, g explore.Graph, edges *explore.Edges) (explore.Step, error) {
	for _, r := range store.Pieces(level, 1<<12) {
		if err := t.Interrupted(); err != nil {
			return explore.Step{}, err
		}
		for id := r.Start; id < r.End; id++ {
			from := t.Session.Load(id)
			if edges.Reset(); g.Post(from, edges) != nil {
				continue
			}
			for i := 0; i+len(to) <= len(edges.Targets); i += len(to) {
				if slices.Equal(edges.Targets[i:i+len(to)], to) {
					return explore.Step{From: slices.Clone(from), To: to, Edge: i / len(to)}, nil
				}
			}
		}
	}
	return explore.Step{}, space.ErrNoPath
}

// Package bfs is a parallel breadth-first search that keeps nothing but the
// states. IDs rise in the order of discovery, so a level is a few ranges of them
// and there is no queue; shortest paths are found again from the levels, so
// there are no parent pointers.
//
// It serves safety checks, shortest traces and the writing of state spaces. Start
// reading at [Run].
package bfs

import (
	"context"
	"sort"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An ID names a state within one search.
type ID = store.ID

// A Search is a breadth-first search that has ended.
type Search struct {
	Counts explore.Counts

	space  *space.Space
	graph  explore.Graph
	ranges mem.Stack[store.Range] // of all levels, in order
	levels mem.Stack[int]         // where each level starts in ranges

	used    []store.Range // all IDs, for Number
	offsets []uint32      // how many IDs precede each of them
}

// Run searches g until all states are seen, a visitor stops it, or a limit is
// reached. Unless it is nil, the Search must be closed, also after an error.
func Run(ctx context.Context, g explore.Graph, opts explore.Options, newVisitor func(thread int) BatchVisitor) (*Search, error) {
	sp, err := space.Open(ctx, g, space.Reach, opts, 0)
	if err != nil {
		return nil, err
	}
	s := &Search{space: sp, graph: g}
	s.ranges.Budget, s.levels.Budget = sp.Budget, sp.Budget
	c := &scheduler{Search: s, threads: opts.Threads(), found: []store.Range{{Start: sp.Initial, End: sp.Initial + 1}}}
	c.wake.L = &c.mutex
	err = sp.Run(func(t *space.Thread) error {
		return c.work(&worker{Thread: t, visit: newVisitor(t.Index), current: Batch{Batch: &t.Batch, Budget: sp.Budget, words: g.Words()}})
	})
	s.Counts, s.used = sp.Counts(), sp.Ranges()
	total := uint32(0)
	for _, r := range s.used {
		s.offsets = append(s.offsets, total)
		total += uint32(r.Len())
	}
	return s, err
}

// Number maps the IDs to 0, 1, 2 and so on, in order. The initial state gets 0.
// It is safe for concurrent use.
func (s *Search) Number(id ID) uint32 {
	i := 0
	if id >= s.used[0].End {
		i = sort.Search(len(s.used), func(i int) bool { return id < s.used[i].End })
	}
	return s.offsets[i] + id - s.used[i].Start
}

// Budget returns the budget that the search's memory is charged to.
func (s *Search) Budget() *limit.Budget { return s.space.Budget }

// Close frees the search.
func (s *Search) Close() {
	if s != nil {
		s.ranges.Free()
		s.levels.Free()
		s.space.Close()
	}
}

// level returns the IDs at one depth.
func (s *Search) level(depth int) []store.Range {
	if depth+1 < s.levels.Len {
		return s.ranges.Data[s.levels.Data[depth]:s.levels.Data[depth+1]]
	}
	return s.ranges.Items()[s.levels.Data[depth]:]
}

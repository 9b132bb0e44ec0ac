// Package bfs is a parallel breadth-first search that keeps nothing but the
// states. IDs rise in the order of discovery, so a level is a few ranges of them
// and there is no queue; shortest paths are found again from the levels, so
// there are no parent pointers.
package bfs

import (
	"context"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An ID names a state within one search.
type ID = store.ID

// A Visit shows one state to a [Visitor]. Its slices are only lent.
type Visit struct {
	ID      ID
	Depth   int // distance from the initial state
	State   explore.State
	Err     error // from Post; the state then has no edges, and the search goes on
	Targets []ID
	Labels  []uint32 // if the graph is Labelled
}

// A Visitor sees the states that one thread expands, and may stop the search.
// Every state is seen once, and only after all states of lesser depth.
type Visitor = func(*Visit) (stop bool)

// A Search is a breadth-first search that has ended.
type Search struct {
	Counts explore.Counts

	space  *space.Space
	graph  explore.Graph
	ranges mem.Stack[store.Range] // of all levels, in order
	levels mem.Stack[int]         // where each level starts in ranges

	used   []store.Range // all IDs, for Number
	before []uint32      // how many IDs precede each of them
}

// Run searches g until all states are seen, a visitor stops it, or a limit is
// reached. Unless it is nil, the Search must be closed, also after an error.
func Run(ctx context.Context, g explore.Graph, opts explore.Options, newVisitor func(thread int) Visitor) (*Search, error) {
	sp, err := space.Open(ctx, g, space.Reach, opts, 0)
	if err != nil {
		return nil, err
	}
	s := &Search{space: sp, graph: g}
	s.ranges.Budget, s.levels.Budget = sp.Budget, sp.Budget
	c := &crew{Search: s, threads: opts.Threads(), found: []store.Range{{Start: sp.Initial, End: sp.Initial + 1}}}
	c.wake.L = &c.mutex
	err = sp.Run(func(t *space.Thread) error {
		return c.work(&worker{Thread: t, visit: newVisitor(t.Index)})
	})
	s.Counts, s.used = sp.Counts(), sp.Ranges()
	total := uint32(0)
	for _, r := range s.used {
		s.before = append(s.before, total)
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
	return s.before[i] + id - s.used[i].Start
}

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

// A crew moves its threads from level to level together.
type crew struct {
	*Search
	threads int

	pieces []store.Range // of the current level
	taken  atomic.Int64  // how many of them

	mutex   sync.Mutex // guards the rest
	wake    sync.Cond
	found   []store.Range // of the next level
	waiting int
	round   int
	ended   bool
}

const (
	largestPiece = 512
	narrowLevel  = 256 // states; one thread is done with fewer before others wake
)

func (c *crew) work(w *worker) (err error) {
	defer func() {
		w.Stop(err) // before the others wake, or they would take the end for success
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.ended = true
		c.wake.Broadcast()
	}()
	for {
		if more, err := c.meet(w); !more {
			return err
		}
		for i := c.taken.Add(1); i <= int64(len(c.pieces)); i = c.taken.Add(1) {
			if stop, err := w.expand(c.pieces[i-1], c.levels.Len-1); stop {
				return err
			}
		}
	}
}

// meet waits until all threads have finished the level, and reports whether
// there is another. The last to arrive prepares it.
func (c *crew) meet(w *worker) (more bool, err error) {
	w.Session.Leave()
	defer w.Session.Enter()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.found = w.Session.TakeNew(c.found)
	if c.waiting++; c.waiting < c.threads {
		for round := c.round; round == c.round && !c.ended; {
			c.wake.Wait()
		}
		return !c.ended, nil
	}
	w.Session.Enter()
	defer w.Session.Leave()
	if more, err = c.advance(w); more {
		c.waiting, c.round = 0, c.round+1
		c.wake.Broadcast()
	}
	return more, err
}

// advance goes alone through narrow levels, and shares out the first wide one.
func (c *crew) advance(w *worker) (more bool, err error) {
	for len(c.found) > 0 {
		states, err := c.beginLevel()
		if err != nil {
			return false, err
		}
		depth := c.levels.Len - 1
		if states > narrowLevel {
			c.pieces = store.Pieces(c.level(depth), min(states/(4*c.threads)+batchSize, largestPiece))
			c.taken.Store(0)
			return true, nil
		}
		for _, r := range c.level(depth) {
			if stop, err := w.expand(r, depth); stop {
				return false, err
			}
		}
		c.found = w.Session.TakeNew(c.found)
	}
	return false, nil
}

// beginLevel makes the states found the next level, and returns their number.
func (c *crew) beginLevel() (states int, err error) {
	if err := c.ranges.Reserve(len(c.found)); err != nil {
		return 0, err
	}
	if err := c.levels.Append(c.ranges.Len); err != nil {
		return 0, err
	}
	for _, r := range c.found {
		c.ranges.Push(r)
		states += r.Len()
	}
	c.found = c.found[:0]
	return states, nil
}

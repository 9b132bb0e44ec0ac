// Package space is the common base of the on-the-fly searches. It numbers a graph's
// states, keeps a node (a few words for the search's own use) beside each, expands them
// in batches, runs the threads and enforces the limits. A search sees only IDs, so it is
// the same for a hashed state space and for an explicit graph.
//
// Start reading at [Open], [Space.Run] and [Thread.Expand]. Package tarjan is the
// shortest example of their use.
package space

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/progress"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// An ID names a state. It is never 0 and fits in 31 bits.
type ID = store.ID

// Goal says what a search is for.
type Goal int

// The goals.
const (
	Reach      Goal = iota // visit the reachable states
	Components             // decompose; a Numbered graph is covered whole
	Cycle                  // find an accepting cycle of a Marked graph
)

// A Space is the states of one graph, as far as a search has found them.
type Space struct {
	Nodes  *store.Records // zero at first; they may move whenever a Thread expands or polls
	Budget *limit.Budget

	// Acceptance is the marks that an accepting cycle needs. It is empty exactly
	// when the goal is not Cycle.
	Acceptance explore.Marks

	// Initial is the initial state, unless the graph is covered whole.
	Initial ID

	ctx   context.Context
	graph explore.Graph
	opts  explore.Options

	store     *store.Store     // nil if numbered
	numbered  explore.Numbered // vertex v has ID v+1
	nodeArray mem.Array[uint32]

	stopped     atomic.Bool
	mutex       sync.Mutex // guards the rest
	cause       error
	counts      explore.Counts
	startsTaken ID // vertices of a numbered graph that threads have taken to start from
}

// AcceptanceOf returns what [Space.Acceptance] will be.
func AcceptanceOf(g explore.Graph, goal Goal) explore.Marks {
	if marked, ok := g.(explore.Marked); ok && goal == Cycle {
		return max(marked.Acceptance(), 1) // a graph without marks gets one on every edge
	}
	return 0
}

// Open prepares a search of g that keeps nodeWords words for each state.
func Open(ctx context.Context, g explore.Graph, goal Goal, opts explore.Options, nodeWords int) (*Space, error) {
	if err := validate(g, opts); err != nil {
		return nil, err
	}
	s := &Space{ctx: ctx, graph: g, opts: opts, Budget: limit.NewBudget(opts.Memory), Acceptance: AcceptanceOf(g, goal)}
	if numbered, ok := g.(explore.Numbered); ok && goal == Components {
		return s, s.openNumbered(numbered, nodeWords)
	}
	return s, s.openStore(nodeWords)
}

func validate(g explore.Graph, opts explore.Options) error {
	switch words := g.Words(); {
	case words < 1 || words > explore.MaxWords:
		return fmt.Errorf("a state has %d words; the limits are 1 and %d", words, explore.MaxWords)
	case len(g.Initial()) != words:
		return fmt.Errorf("the initial state has %d words, but Words returns %d", len(g.Initial()), words)
	case opts.Workers < 0 || opts.Workers > explore.MaxWorkers:
		return fmt.Errorf("%d workers asked for; the limits are 1 and %d", opts.Workers, explore.MaxWorkers)
	}
	return nil
}

func (s *Space) openNumbered(g explore.Numbered, nodeWords int) error {
	maxStates := int64(explore.MaxStates)
	if s.opts.MaxStates > 0 {
		maxStates = min(maxStates, s.opts.MaxStates)
	}
	if int64(g.Order()) > maxStates {
		return limit.States(maxStates)
	}
	s.numbered, s.nodeArray.Budget = g, s.Budget
	err := s.nodeArray.Grow((g.Order() + 1) * nodeWords)
	s.Nodes = &store.Records{Words: s.nodeArray.Data, Stride: nodeWords}
	return err
}

func (s *Space) openStore(nodeWords int) (err error) {
	s.store, err = store.New(s.ctx, store.Config{
		Words: s.graph.Words(), NodeWords: nodeWords,
		Threads: s.opts.Threads(), MaxStates: s.opts.MaxStates, RaiseMaxStates: s.opts.RaiseMaxStates, Budget: s.Budget,
		Sample: Sample(s.graph),
	})
	if err != nil {
		return err
	}
	s.Nodes = s.store.Nodes()
	session := s.store.NewSession()
	defer session.Leave()
	session.Add(s.graph.Initial())
	ids, err := session.Intern()
	if err != nil {
		s.Close()
		return err
	}
	s.Initial = ids[0]
	return nil
}

// Close frees the space.
func (s *Space) Close() {
	if s.store != nil {
		s.store.Close()
	}
	s.nodeArray.Free()
}

// Threads returns how many threads [Space.Run] starts.
func (s *Space) Threads() int { return s.opts.Threads() }

// Ranges returns the IDs of all states. No thread may be running.
func (s *Space) Ranges() []store.Range {
	if s.numbered != nil {
		return []store.Range{{Start: 1, End: ID(s.numbered.Order()) + 1}}
	}
	return s.store.Ranges()
}

// Counts returns the totals of the threads that have ended.
func (s *Space) Counts() explore.Counts {
	counts := s.counts
	for _, r := range s.Ranges() {
		counts.States += int64(r.Len())
	}
	counts.Memory = s.Budget.Peak()
	return counts
}

// errStopped unwinds a thread after another has ended the search.
var errStopped = errors.New("the search has stopped")

// Stop ends the search for all threads. The cause is nil if it reached its
// goal. Only the first call counts.
func (s *Space) Stop(cause error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.stopped.Swap(true) {
		s.cause = cause
	}
	if s.store != nil {
		s.store.Seal()
	}
}

// fail stops the search with a thread's error. The error stands even if another thread
// has reported success, since the failed one may have claimed states and not counted their edges.
func (s *Space) fail(err error) {
	if errors.Is(err, errStopped) || errors.Is(err, store.ErrSealed) {
		return
	}
	s.Stop(err)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.cause = cmp.Or(s.cause, err)
}

// Expired returns the limit that ended the search's context, if one has.
func (s *Space) Expired() error { return limit.Context(s.ctx) }

// Interrupted is Expired without the time limit. Tracing a counterexample heeds
// only this, since the violation was found in time.
func (s *Space) Interrupted() error {
	if errors.Is(s.ctx.Err(), context.Canceled) {
		return s.Expired()
	}
	return nil
}

// Run calls work on as many threads as the options ask for, and waits for them.
// It returns the first cause of a stop: an error from work, or a limit.
func (s *Space) Run(work func(*Thread) error) error {
	if err := s.Expired(); err != nil {
		return err
	}
	stopWatching := context.AfterFunc(s.ctx, func() { s.Stop(s.Expired()) })
	defer stopWatching()
	stopReporting := progress.Watch(s.opts.Progress, s.snapshot)
	var workers sync.WaitGroup
	s.counts.Workers = s.opts.Threads()
	for index := range s.counts.Workers {
		workers.Go(func() {
			t := s.NewThread(index)
			defer t.Close()
			if err := work(t); err != nil {
				s.fail(err)
			}
		})
	}
	workers.Wait()
	s.Stop(nil) // From here on, the end of the context cannot change the cause.
	stopReporting()
	// The store checks the limit only when a thread needs more IDs.
	if s.cause == nil {
		return limit.CheckStates(s.opts, s.Counts().States)
	}
	return s.cause
}

func (s *Space) snapshot() explore.Progress {
	p := explore.Progress{Memory: s.Budget.Used(), MemoryLimit: s.Budget.Limit()}
	if s.numbered == nil {
		p.Done = s.store.ApproxLen()
		return p
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	p.Done, p.Total = int64(s.startsTaken), int64(s.numbered.Order())
	return p
}

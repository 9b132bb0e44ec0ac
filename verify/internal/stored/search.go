package stored

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// The graph is examined whenever it has grown so many times. On average, that adds half of the last time's work.
const growth = 8

// maxPending is the most states whose edges a thread gathers before it takes the lock.
const maxPending = 512

// ErrFound is for the function that [Search] calls, to end the search with success.
var ErrFound = errors.New("found")

// Search lets an algorithm decompose a labelled graph, and stores the edges. It calls examine on all
// of them at the end, and on those so far now and then, while the threads wait. The algorithms
// search depth first, so even a small part of the graph has long cycles.
func Search(ctx context.Context, algorithm explore.Algorithm, g explore.Graph, opts explore.Options, examine func(*Graph) error) (explore.Counts, error) {
	s := &search{Graph: g, ctx: ctx, examine: examine, next: maxPending}
	defer func() { s.stored.Free() }()
	result, err := algorithm.Decompose(ctx, s, opts)
	if s.err == nil && s.stored != nil && (err == nil || safety.Exhausted(err)) {
		for _, r := range s.recorders {
			s.store(r)
		}
		if err == nil {
			s.err = cmp.Or(s.err, examine(s.stored))
		} else {
			s.err = cmp.Or(s.err, s.examinePart())
		}
		result.Memory = s.peak()
	}
	if errors.Is(s.err, ErrFound) {
		return result.Counts, nil
	}
	return result.Counts, cmp.Or(err, s.err)
}

// A search is the graph that the algorithm sees.
type search struct {
	explore.Graph
	ctx     context.Context
	examine func(*Graph) error

	mutex     sync.Mutex // guards the rest
	recorders []*recorder
	stored    *Graph
	peak      func() int64
	next      int   // the size at which to examine it again
	err       error // that has ended the search
}

// Fork implements [explore.Forker].
func (s *search) Fork() explore.Graph {
	r := &recorder{Graph: space.Fork(s.Graph), search: s}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.recorders = append(s.recorders, r)
	return r
}

// examinePart examines a graph that is not complete. Other threads may still hold
// the edges that lead to what it finds, so a missing path is no error yet.
func (s *search) examinePart() error {
	if err := s.examine(s.stored); !errors.Is(err, space.ErrNoPath) {
		return err
	}
	return nil
}

// store takes the edges that a thread has gathered.
func (s *search) store(r *recorder) {
	for i, source := range r.sources {
		if s.err == nil {
			s.err = s.stored.Add(source, r.edges[r.ends[i]:r.ends[i+1]])
		}
	}
	r.sources, r.ends, r.edges = r.sources[:0], r.ends[:0], r.edges[:0]
}

// A recorder is one thread's fork, and a [space.Inspector].
type recorder struct {
	explore.Graph
	search  *search
	started bool

	sources []ID
	ends    []int // the edges of source i are from ends[i] to ends[i+1]
	edges   []Edge
}

func (r *recorder) Inspect(t *space.Thread, sources []ID) error {
	if len(t.Failures) > 0 {
		return &explore.PostError{State: slices.Clone(t.Session.Load(sources[t.Failures[0].Source])), Err: t.Failures[0].Err}
	}
	if len(r.ends) == 0 {
		r.ends = append(r.ends, 0)
	}
	for i, source := range sources {
		targets, _ := t.Edges(i)
		for j, label := range t.Labels(i) {
			r.edges = append(r.edges, Edge{targets[j], label})
		}
		r.sources, r.ends = append(r.sources, source), append(r.ends, len(r.edges))
	}
	if r.started && len(r.sources) < maxPending {
		return nil
	}
	s := r.search
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if r.started = true; s.stored == nil {
		s.stored, s.peak = New(s.ctx, t.Initial, t.Budget), t.Budget.Peak
	}
	if s.store(r); s.err == nil && s.stored.Expanded >= s.next {
		s.next, s.err = growth*s.stored.Expanded, s.examinePart()
	}
	return s.err
}

package dump

import (
	"cmp"
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/spool"
)

// A recorder writes down what one thread sees, in the search's own IDs. Those
// have gaps, which can be closed only when the search is over.
type recorder struct {
	keepLabels, keepStates bool

	edges    *spool.Spool[graph.Edge]
	labelled *spool.Spool[graph.LabelledEdge] // instead of edges
	states   *spool.Spool[uint32]             // each an ID and then its words
	err      error

	edgeBuffer     []graph.Edge
	labelledBuffer []graph.LabelledEdge
	_              [64]byte // keeps the next recorder off this one's cache line
}

func newRecorder(dir string, keepLabels, keepStates bool) *recorder {
	return &recorder{
		keepLabels: keepLabels,
		keepStates: keepStates,
		edges:      spool.New[graph.Edge](dir, 0),
		labelled:   spool.New[graph.LabelledEdge](dir, 0),
		states:     spool.New[uint32](dir, 0),
	}
}

func (r *recorder) visit(v *bfs.Visit) (stop bool) {
	if v.Err != nil {
		r.err = &explore.PostError{State: slices.Clone(v.State), Err: v.Err}
		return true
	}
	for i, target := range v.Targets {
		if e := (graph.Edge{From: v.ID, To: target}); r.keepLabels {
			r.labelledBuffer = append(r.labelledBuffer, graph.LabelledEdge{Edge: e, Label: v.Labels[i]})
		} else {
			r.edgeBuffer = append(r.edgeBuffer, e)
		}
	}
	if r.keepStates {
		r.err = cmp.Or(r.states.Append([]uint32{v.ID}), r.states.Append(v.State))
	}
	if r.err == nil && len(r.edgeBuffer)+len(r.labelledBuffer) >= spool.Batch {
		r.err = r.flush()
	}
	return r.err != nil
}

func (r *recorder) flush() error {
	err := cmp.Or(r.edges.Append(r.edgeBuffer), r.labelled.Append(r.labelledBuffer))
	r.edgeBuffer, r.labelledBuffer = r.edgeBuffer[:0], r.labelledBuffer[:0]
	return err
}

// renumber replaces the IDs in the edges with vertices.
func (r *recorder) renumber(ctx context.Context, search *bfs.Search) error {
	if err := r.flush(); err != nil {
		return err
	}
	renumber := func(e *graph.Edge) { e.From, e.To = search.Number(e.From), search.Number(e.To) }
	if r.keepLabels {
		return r.labelled.Rewrite(ctx, 0, 1, func(batch []graph.LabelledEdge) {
			for i := range batch {
				renumber(&batch[i].Edge)
			}
		})
	}
	return r.edges.Rewrite(ctx, 0, 1, func(batch []graph.Edge) {
		for i := range batch {
			renumber(&batch[i])
		}
	})
}

func (r *recorder) assign(ctx context.Context, search *bfs.Search, words int, assign func(explore.State, uint32)) error {
	var pending []uint32 // a batch may end inside a state
	return r.states.Scan(ctx, func(batch []uint32) error {
		pending = append(pending, batch...)
		rest := pending
		for ; len(rest) > words; rest = rest[1+words:] {
			assign(rest[1:1+words], search.Number(rest[0]))
		}
		pending = append(pending[:0], rest...)
		return nil
	})
}

func (r *recorder) close() {
	r.edges.Close()
	r.labelled.Close()
	r.states.Close()
}

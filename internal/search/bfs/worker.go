package bfs

import (
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// batchSize states are expanded together, so that their cache misses overlap.
const batchSize = 32

// A worker expands states and shows them to its visitor.
type worker struct {
	*space.Thread
	visit Visitor

	current Visit
	states  []uint32 // of the batch, end to end
	labels  []uint32
	batch   [batchSize]struct {
		edges, labels int // where this state's edges and labels end among those of the batch
		err           error
	}
}

// expand visits the states of r. It reports stop if the search is to end.
func (w *worker) expand(r store.Range, depth int) (stop bool, err error) {
	for ; r.Start < r.End; r.Start += batchSize {
		n := min(r.Len(), batchSize)
		targets, err := w.post(r.Start, n)
		if err != nil {
			return true, err
		}
		edges, labels, words := 0, 0, len(w.states)/n
		for i, posted := range w.batch[:n] {
			v := &w.current
			v.ID, v.Depth, v.Err = r.Start+ID(i), depth, posted.err
			v.State = w.states[i*words : (i+1)*words : (i+1)*words]
			v.Targets, v.Labels = targets[edges:posted.edges], w.labels[labels:posted.labels]
			edges, labels = posted.edges, posted.labels
			w.Stats.Expansions++
			if v.Err == nil {
				w.CountEdges(len(v.Targets))
			}
			if w.visit(v) {
				return true, nil
			}
		}
	}
	return false, nil
}

// post stores the successors of n states from first on, and returns their IDs.
func (w *worker) post(first ID, n int) ([]ID, error) {
	if err := w.Poll(); err != nil {
		return nil, err
	}
	edges := 0
	w.states, w.labels = w.states[:0], w.labels[:0]
	for i := range n {
		state := w.Session.Load(first + ID(i))
		w.states = append(w.states, state...)
		degree, err := w.Post(state)
		if err == nil {
			w.labels = append(w.labels, w.Labels()...)
		}
		edges += degree
		w.batch[i].edges, w.batch[i].labels, w.batch[i].err = edges, len(w.labels), err
	}
	return w.Session.Intern()
}

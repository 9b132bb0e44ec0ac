package bfs

import (
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// batchSize states are expanded together, so that their cache misses overlap.
const batchSize = 64

// A worker expands states and shows them to its visitor.
type worker struct {
	*space.Thread
	visit   BatchVisitor
	current Batch
	sources [batchSize]ID
}

// expand visits the states of r. It reports stop if the search is to end.
func (w *worker) expand(r store.Range, depth int) (stop bool, err error) {
	for ; r.Start < r.End; r.Start += batchSize {
		if err := w.Poll(); err != nil {
			return true, err
		}
		sources := w.sources[:min(r.Len(), batchSize)]
		for i := range sources {
			sources[i] = r.Start + ID(i)
		}
		if err := w.ExpandAll(sources); err != nil {
			return true, err
		}
		if w.current.First, w.current.Depth = r.Start, depth; w.visit(&w.current) {
			return true, nil
		}
	}
	return false, nil
}

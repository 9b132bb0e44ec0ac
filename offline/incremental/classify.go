package incremental

import (
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// An impact is what a batch can do to the components. Inserting an edge inside
// a component, or deleting one between two, does nothing.
type impact struct {
	damaged      bitset.Set // roots of the components that lose an edge of their own
	tails, heads bitset.Set // ends of the new edges that join two components
	joining      bool       // whether there are such edges
}

// classify is the paper's classification of a batch, for the plan in a.
func classify(a *adjacency, root []uint32, workers int) *impact {
	im := &impact{damaged: bitset.New(len(root)), tails: bitset.New(len(root)), heads: bitset.New(len(root))}
	parallel.Ranges(workers, len(a.edits), editGrain, func(_, lo, hi int) {
		// The roots are fetched in a loop of their own, so that the misses overlap.
		var inside [256]bool
		for ; lo < hi; lo += len(inside) {
			edits := a.edits[lo:min(hi, lo+len(inside))]
			for i, e := range edits {
				inside[i] = root[e.from] == root[e.to]
			}
			for i, e := range edits {
				switch {
				case !a.togglesEdge[lo+i] || e.from == e.to:
				case e.copies < 0 && inside[i]:
					im.damaged.AddAtomic(root[e.from])
				case e.copies > 0 && !inside[i]:
					im.tails.AddAtomic(e.from)
					im.heads.AddAtomic(e.to)
				}
			}
		}
	})
	im.joining = im.heads.Count() > 0
	return im
}

func (im *impact) changesNothing() bool { return !im.joining && im.damaged.Count() == 0 }

package incremental

import (
	"cmp"
	"iter"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
)

// An overlay is a graph with sorted rows, and edits that have yet to be moved into them.
// An edit costs a binary search of its row, and leaves that row as it is.
type overlay struct {
	base    *graph.Graph
	patches map[uint32][]patch // by source, sorted by target
	patched bitset.Set         // the keys of patches, which spares most lookups
	count   int                // of patches
	growth  int64              // edges beyond those of base
}

// A patch is the sum of the edits of one edge, which is not 0.
type patch struct {
	to     uint32
	copies int32
	gone   bool // whether no copy is left
}

func newOverlay(base *graph.Graph) overlay {
	return overlay{base: base, patches: make(map[uint32][]patch)}
}

// add makes an edit and returns how many copies of its edge there now are. If that would be
// negative, it changes nothing.
func (o *overlay) add(e edit) int {
	patches := o.patches[e.from]
	i, found := slices.BinarySearchFunc(patches, e.to, func(p patch, to uint32) int { return cmp.Compare(p.to, to) })
	sum := e.copies
	if found {
		sum += patches[i].copies
	}
	copies := copiesOf(o.base, e.from, e.to) + int(sum)
	if copies < 0 {
		return copies
	}
	o.growth += int64(e.copies)
	switch p := (patch{e.to, sum, copies == 0}); {
	case !found:
		o.patches[e.from] = slices.Insert(patches, i, p)
		o.patched.Add(e.from)
		o.count++
	case sum != 0:
		patches[i] = p
	case len(patches) > 1:
		o.patches[e.from] = slices.Delete(patches, i, i+1)
		o.count--
	default:
		delete(o.patches, e.from)
		o.patched.Remove(e.from)
		o.count--
	}
	return copies
}

// successors yields every successor of v at least once, in no fixed order.
func (o *overlay) successors(v uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		var patches []patch
		if o.patched.Has(v) {
			patches = o.patches[v]
		}
		next := 0 // the first patch that is not below w
		for _, w := range o.base.Successors(v) {
			for next < len(patches) && patches[next].to < w {
				next++
			}
			if gone := next < len(patches) && patches[next].to == w && patches[next].gone; !gone && !yield(w) {
				return
			}
		}
		for _, p := range patches {
			if p.copies > 0 && !yield(p.to) {
				return
			}
		}
	}
}

// appendEdits appends the patches, sorted by edge.
func (o *overlay) appendEdits(edits []edit) []edit {
	for v := range o.patched.All() {
		for _, p := range o.patches[v] {
			edits = append(edits, edit{v, p.to, p.copies})
		}
	}
	return edits
}

func (o *overlay) clear() {
	clear(o.patches)
	clear(o.patched)
	o.count, o.growth = 0, 0
}

// compact moves the overlay's edits into the rows, for code that reads those directly.
// The reverse graph follows on demand.
func (t *Tracker) compact() {
	if t.overlays[along].count == 0 {
		return
	}
	t.forward.edits = t.overlays[along].appendEdits(t.forward.edits[:0])
	t.forward.plan(t.workers)
	t.forward.apply(t.workers)
	t.reverse.queueEdits(t.forward)
	t.overlays[along].clear()
	t.overlays[against].clear()
	t.work.compactions++
}

package incremental

import (
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// An adjacency is a graph in compressed sparse row form, with every row sorted,
// that is edited in place. An edit is found by binary search however large its
// vertex's degree, and a whole batch costs one sequential move of the rows.
type adjacency struct {
	graph.Graph
	edits   []edit   // of the batch at hand, sorted by edge
	places  []uint64 // where in Targets each edit's edge is or belongs
	matters []bool   // whether each edit adds its edge's first copy or removes the last
}

// newAdjacency returns a copy of g.
func newAdjacency(g *graph.Graph, workers crew) *adjacency {
	a := new(adjacency)
	a.Offsets = resize(a.Offsets, g.Order()+1)
	a.Targets = resize(a.Targets, len(g.Targets))
	copy(a.Offsets, g.Offsets)
	workers.ranges(g.Order(), vertexGrain, func(_, lo, hi int) {
		copy(a.Targets[g.Offsets[lo]:], g.Targets[g.Offsets[lo]:g.Offsets[hi]])
		for v := lo; v < hi; v++ {
			slices.Sort(a.Successors(uint32(v)))
		}
	})
	return a
}

// setOrder adds vertices without edges, or drops such from the end.
func (a *adjacency) setOrder(order int) {
	known := len(a.Offsets)
	a.Offsets = resize(a.Offsets, order+1)
	for v := known; v <= order; v++ {
		a.Offsets[v] = uint64(len(a.Targets))
	}
}

// find returns where the edge is or belongs in g's sorted rows, which must not
// be before the place given, and how many copies of it there are.
func find(g *graph.Graph, from, to uint32, notBefore uint64) (place uint64, copies int) {
	place = max(notBefore, g.Offsets[from])
	row := g.Targets[place:g.Offsets[from+1]]
	// Galloping keeps the many edits of one long row in the order of memory.
	stride := 32
	for ; stride < len(row) && row[stride] < to; stride *= 2 {
		row, place = row[stride:], place+uint64(stride)
	}
	first := countBelow(row[:min(stride, len(row))], to)
	if first < len(row) && row[first] == to {
		copies = 1
		if first+1 < len(row) && row[first+1] == to {
			copies = countBelow(row[first:], to+1)
		}
	}
	return place + uint64(first), copies
}

// countBelow is a binary search without branches on the data, which would be
// mispredicted half of the time.
func countBelow(row []uint32, v uint32) int {
	if len(row) == 0 {
		return 0
	}
	below := func(i int) int { return int((int64(row[i]) - int64(v)) >> 63) } // all ones or none
	first := 0
	for n := len(row); n > 1; n -= n / 2 {
		first += n / 2 & below(first+n/2)
	}
	return first - below(first)
}

// plan finds the place of each edit, and sums up the edits of one edge in the
// first of them. It changes no edge, and reports whether each deletion finds an
// edge to delete.
func (a *adjacency) plan(workers crew) bool {
	a.places = resize(a.places, len(a.edits))
	a.matters = resize(a.matters, len(a.edits))
	edits, places, matters := a.edits, a.places, a.matters
	sameEdge := func(i, j int) bool { return edits[i].from == edits[j].from && edits[i].to == edits[j].to }
	var impossible atomic.Bool
	// The edits of one edge belong to the range in which the first of them lies.
	workers.ranges(len(edits), editGrain, func(_, i, hi int) {
		for 0 < i && i < hi && sameEdge(i-1, i) {
			i++
		}
		var place uint64
		for i < hi {
			if i+16 < hi {
				prefetch.Line(&a.Offsets[edits[i+16].from])
				if ahead := a.Successors(edits[i+8].from); len(ahead) > 0 {
					prefetch.Line(&ahead[0])
				}
			}
			first, before := i, 0
			place, before = find(&a.Graph, edits[i].from, edits[i].to, place)
			after := before
			for ; i < len(edits) && sameEdge(first, i); i++ {
				if after += int(edits[i].copies); after < 0 {
					impossible.Store(true)
				}
				edits[i].copies, places[i], matters[i] = 0, place, false
			}
			edits[first].copies = int32(after - before)
			matters[first] = (before == 0) != (after == 0)
		}
	})
	return !impossible.Load()
}

// apply carries out the plan, and leaves in a.edits one edit for each edge that
// changed.
func (a *adjacency) apply(workers crew) {
	kept, growth := 0, 0
	for i, e := range a.edits {
		if e.copies != 0 {
			a.edits[kept], a.places[kept] = e, a.places[i]
			kept++
			growth += int(e.copies)
		}
	}
	a.edits, a.places = a.edits[:kept], a.places[:kept]
	min(workers, crew(1+len(a.Offsets)/vertexGrain)).each(2, func(task int) {
		if task == 0 {
			a.moveTargets(growth)
		} else {
			a.moveOffsets()
		}
	})
}

// moveTargets shifts each stretch between two edits by the growth before it.
// Stretches that go left move first, from the left, and then the others, from
// the right: in that order none overwrites one that has yet to move.
func (a *adjacency) moveTargets(growth int) {
	size := len(a.Targets)
	targets := resize(a.Targets, size+max(growth, 0))
	moveStretchAfter := func(i, shift int) {
		start, end := int(a.places[i])+max(0, -int(a.edits[i].copies)), size
		if i+1 < len(a.places) {
			end = int(a.places[i+1])
		}
		copy(targets[start+shift:], targets[start:end])
	}
	shift := 0
	for i, e := range a.edits {
		if shift += int(e.copies); shift < 0 {
			moveStretchAfter(i, shift)
		}
	}
	for i, e := range slices.Backward(a.edits) {
		if shift > 0 {
			moveStretchAfter(i, shift)
		}
		shift -= int(e.copies)
		for k := range int(e.copies) {
			targets[int(a.places[i])+shift+k] = e.to
		}
	}
	a.Targets = targets[:size+growth]
}

func (a *adjacency) moveOffsets() {
	var shift uint64
	for i, e := range a.edits {
		if shift += uint64(e.copies); shift == 0 {
			continue
		}
		end := len(a.Offsets)
		if i+1 < len(a.edits) {
			end = int(a.edits[i+1].from) + 1
		}
		offsets := a.Offsets[e.from+1 : end]
		for v := range offsets {
			offsets[v] += shift
		}
	}
}

// undo takes the last apply back.
func (a *adjacency) undo(workers crew) {
	for i := range a.edits {
		a.edits[i].copies *= -1
	}
	a.plan(workers)
	a.apply(workers)
}

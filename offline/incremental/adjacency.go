package incremental

import (
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// An adjacency is a graph in compressed sparse row form, with every row sorted,
// that is edited in place. An edit is found by binary search however large its
// vertex's degree, and a whole batch costs one sequential move of the rows.
type adjacency struct {
	graph.Graph
	edits       []edit   // of the batch at hand, sorted by edge
	places      []uint64 // where in Targets each edit's edge is or belongs
	togglesEdge []bool   // whether each edit adds its edge's first copy or removes the last
}

// newAdjacency returns a copy of g.
func newAdjacency(g *graph.Graph, workers int) *adjacency {
	a := new(adjacency)
	a.Offsets = resize(a.Offsets, g.Order()+1)
	a.Targets = resize(a.Targets, len(g.Targets))
	copy(a.Offsets, g.Offsets)
	parallel.Ranges(workers, g.Order(), vertexGrain, func(_, lo, hi int) {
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

// locate finds where in Targets the edge of each edit is or belongs. A group of
// binary searches advances in step and without branches on the data, so that
// their cache misses overlap.
func (a *adjacency) locate(edits []edit, places []uint64) {
	type search struct {
		first, length uint64 // the place is from first to first+length
		to, index     uint32
	}
	var group [64]search
	for start := 0; start < len(edits); start += len(group) {
		open := 0
		for i, e := range edits[start:min(len(edits), start+len(group))] {
			first, length := a.Offsets[e.from], a.Offsets[e.from+1]-a.Offsets[e.from]
			places[start+i], group[open] = first, search{first, length, e.to, uint32(i)}
			open += int(-length >> 63) // keeps the search unless its length is 0
		}
		for open > 0 {
			searches := group[:open]
			for i := range searches {
				s := &searches[i]
				below := uint64((int64(a.Targets[s.first+s.length/2]) - int64(s.to)) >> 63) // all ones or none
				s.first, s.length = s.first+(s.length/2+1)&below, (s.length+below)/2
			}
			open = 0
			for _, s := range searches {
				places[start+int(s.index)], group[open] = s.first, s
				open += int(-s.length >> 63)
			}
		}
	}
}

// copiesIn counts v in a sorted row that starts with no lower vertex.
func copiesIn(row []uint32, v uint32) int {
	if len(row) == 0 || row[0] != v {
		return 0
	}
	if len(row) == 1 || row[1] != v {
		return 1
	}
	copies, _ := slices.BinarySearch(row, v+1)
	return copies
}

// copiesOf counts an edge of a graph whose rows are sorted.
func copiesOf(g *graph.Graph, from, to uint32) int {
	row := g.Successors(from)
	first, _ := slices.BinarySearch(row, to)
	return copiesIn(row[first:], to)
}

// plan finds the place of each edit, and sums the edits of one edge into the first of
// them. It changes no edge. It returns false if some deletion finds no edge to delete.
func (a *adjacency) plan(workers int) bool {
	a.places = resize(a.places, len(a.edits))
	a.togglesEdge = resize(a.togglesEdge, len(a.edits))
	edits, places, togglesEdge := a.edits, a.places, a.togglesEdge
	sameEdge := func(i, j int) bool { return edits[i].from == edits[j].from && edits[i].to == edits[j].to }
	var impossible atomic.Bool
	// All edits of one edge are handled by the thread whose range holds the first of them.
	parallel.Ranges(workers, len(edits), editGrain, func(_, i, hi int) {
		for 0 < i && i < hi && sameEdge(i-1, i) {
			i++
		}
		a.locate(edits[i:hi], places[i:hi])
		for i < hi {
			first, e := i, edits[i]
			before := copiesIn(a.Targets[places[i]:a.Offsets[e.from+1]], e.to)
			after := before
			for ; i < len(edits) && sameEdge(first, i); i++ {
				if after += int(edits[i].copies); after < 0 {
					impossible.Store(true)
				}
				edits[i].copies, togglesEdge[i] = 0, false
			}
			edits[first].copies = int32(after - before)
			togglesEdge[first] = (before == 0) != (after == 0)
		}
	})
	return !impossible.Load()
}

// apply carries out the plan, and leaves in a.edits one edit for each edge that
// changed.
func (a *adjacency) apply(workers int) {
	kept, growth := 0, 0
	for i, e := range a.edits {
		if e.copies != 0 {
			a.edits[kept], a.places[kept] = e, a.places[i]
			kept++
			growth += int(e.copies)
		}
	}
	a.edits, a.places = a.edits[:kept], a.places[:kept]
	parallel.Each(min(workers, 1+len(a.Offsets)/vertexGrain), 2, func(task int) {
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

// undo reverses the last apply.
func (a *adjacency) undo(workers int) {
	for i := range a.edits {
		a.edits[i].copies *= -1
	}
	a.plan(workers)
	a.apply(workers)
}

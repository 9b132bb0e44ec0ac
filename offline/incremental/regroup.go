package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// A Regrouping is a merge or a split. Components are named by their roots: a
// root is a component's lowest vertex.
type Regrouping struct {
	// Root and Size describe the whole: the new component of a merge, or the old
	// one of a split.
	Root uint32
	Size int

	// Parts are the two or more components that share vertices with the whole,
	// in rising order: old ones for a merge, new ones for a split.
	Parts []uint32
}

// commit makes t.next the roots, and reports the differences. Beyond one
// comparison of the two, it takes time only for vertices whose root changed.
func (t *Tracker) commit(result *Result) {
	moved := newVertexSet(len(t.root))
	t.workers.ranges(len(moved), wordGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			start, end := 64*i, min(64*i+64, len(t.root))
			next, word := t.next[start:end], uint64(0)
			for bit, root := range t.root[start:end] {
				word |= -uint64(root^next[bit]) >> 63 << (bit & 63)
			}
			moved[i] = word
		}
	})
	pieces := t.findPieces(moved)
	result.Split = t.regroupings(pieces, false)
	for v := range moved.all() {
		t.size[t.root[v]]--
		t.size[t.next[v]]++
	}
	result.Merged = t.regroupings(pieces, true)
	for v := range moved.all() {
		if t.root[v] == v {
			t.count--
		} else if t.next[v] == v {
			t.count++
		}
		t.root[v] = t.next[v]
	}
	if len(pieces) > 0 && int(t.size[t.largest]) <= len(t.root)/2 {
		t.findLargest()
	}
}

// findPieces returns, once each, the pairs of an old and another new root that
// some vertex has.
func (t *Tracker) findPieces(moved vertexSet) []graph.Edge {
	pieces := t.pieces[:0]
	rootless := make(map[graph.Edge]struct{})
	for v := range moved.all() {
		// Nearly every piece holds one of its two roots, and none holds both.
		piece := graph.Edge{From: t.root[v], To: t.next[v]}
		if v == piece.From || v == piece.To {
			pieces = append(pieces, piece)
		} else if t.next[piece.From] != piece.To && t.root[piece.To] != piece.From {
			rootless[piece] = struct{}{}
		}
	}
	for piece := range rootless {
		pieces = append(pieces, piece)
	}
	t.pieces = pieces
	return pieces
}

// regroupings groups pieces by their new roots for merges, or else by their old
// ones. t.size must hold the sizes of those components.
func (t *Tracker) regroupings(pieces []graph.Edge, merges bool) []Regrouping {
	ends := func(piece graph.Edge) (whole, part uint32) {
		if merges {
			return piece.To, piece.From
		}
		return piece.From, piece.To
	}
	wholes, slot := newVertexSet(len(t.root)), t.number
	for _, piece := range pieces {
		if whole, _ := ends(piece); wholes.has(whole) {
			slot[whole]++
		} else if t.size[whole] > 1 {
			wholes.add(whole)
			slot[whole] = 1
		}
	}
	var found []Regrouping
	for whole := range wholes.all() {
		stays := t.root[whole] == whole && t.next[whole] == whole // then it is one more part
		if slot[whole] == 1 && !stays {
			wholes.take(whole)
			continue
		}
		parts := make([]uint32, 0, slot[whole]+1)
		if stays {
			parts = append(parts, whole)
		}
		slot[whole] = uint32(len(found))
		found = append(found, Regrouping{Root: whole, Size: int(t.size[whole]), Parts: parts})
	}
	for _, piece := range pieces {
		if whole, part := ends(piece); wholes.has(whole) {
			r := &found[slot[whole]]
			r.Parts = append(r.Parts, part)
		}
	}
	for _, r := range found {
		sortNearlySorted(r.Parts)
	}
	return found
}

// sortNearlySorted sorts a list that has a few elements lower than one before
// them, in little more than linear time.
func sortNearlySorted(list []uint32) {
	var strays []uint32
	kept := 0
	for _, v := range list {
		if kept > 0 && v < list[kept-1] {
			strays = append(strays, v)
		} else {
			list[kept] = v
			kept++
		}
	}
	slices.Sort(strays)
	for len(strays) > 0 {
		end, stray := kept+len(strays)-1, strays[len(strays)-1]
		if kept > 0 && list[kept-1] > stray {
			kept--
			list[end] = list[kept]
		} else {
			list[end], strays = stray, strays[:len(strays)-1]
		}
	}
}

func (t *Tracker) findLargest() {
	var largest uint32
	for v, size := range t.size {
		if size > largest {
			t.largest, largest = uint32(v), size
		}
	}
}

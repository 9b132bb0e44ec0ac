package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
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
	moved := bitset.New(len(t.root))
	parallel.Ranges(t.workers, len(moved), wordGrain, func(_, lo, hi int) {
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
	result.Split = t.regroupings(pieces, t.root, t.next)
	for v := range moved.All() {
		t.size[t.root[v]]--
		t.size[t.next[v]]++
	}
	result.Merged = t.regroupings(pieces, t.next, t.root)
	for v := range moved.All() {
		if t.root[v] == v {
			t.count--
		} else if t.next[v] == v {
			t.count++
		}
		t.root[v] = t.next[v]
	}
	// No other component can be larger than one with half of the vertices that are not roots.
	if t.count > 0 && int(t.size[t.largest]) <= (len(t.root)-t.count+2)/2 {
		t.findLargest()
	}
}

// findPieces returns one vertex for each pair of an old root and another, new
// root that some vertex has.
func (t *Tracker) findPieces(moved bitset.Set) bitset.Set {
	pieces := bitset.New(len(t.root))
	rootless := make(map[[2]uint32]bool)
	for v := range moved.All() {
		// Nearly every piece holds one of its two roots, and none holds both.
		before, after := t.root[v], t.next[v]
		if v == before || v == after {
			pieces.Add(v)
		} else if t.next[before] != after && t.root[after] != before && !rootless[[2]uint32{before, after}] {
			rootless[[2]uint32{before, after}] = true
			pieces.Add(v)
		}
	}
	return pieces
}

// regroupings groups pieces by their roots in wholeOf, whose components' sizes
// t.size must hold, and lists their roots in partOf.
func (t *Tracker) regroupings(pieces bitset.Set, wholeOf, partOf []uint32) []Regrouping {
	wholes, slot := bitset.New(len(t.root)), t.number
	for v := range pieces.All() {
		if whole := wholeOf[v]; wholes.HasAtomic(whole) {
			slot[whole]++
		} else if t.size[whole] > 1 {
			wholes.Add(whole)
			slot[whole] = 1
		}
	}
	var found []Regrouping
	for whole := range wholes.All() {
		stays := t.root[whole] == whole && t.next[whole] == whole // then it is one more part
		if slot[whole] == 1 && !stays {
			wholes.RemoveAtomic(whole)
			continue
		}
		parts := make([]uint32, 0, slot[whole]+1)
		if stays {
			parts = append(parts, whole)
		}
		slot[whole] = uint32(len(found))
		found = append(found, Regrouping{Root: whole, Size: int(t.size[whole]), Parts: parts})
	}
	for v := range pieces.All() {
		if whole := wholeOf[v]; wholes.HasAtomic(whole) {
			r := &found[slot[whole]]
			r.Parts = append(r.Parts, partOf[v])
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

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
				word |= -uint64(root^next[bit]) >> 63 << (bit & 63) // sets the bit if they differ, without a branch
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
	// Two components together have at most len(t.root)-t.count+2 vertices, so one with
	// more than half of that is still the largest.
	if t.count == 0 {
		return
	}
	if t.runnerUp = uint32(len(t.root)-t.count+2) - t.size[t.largest]; t.size[t.largest] <= t.runnerUp {
		t.findLargest()
	}
}

// findPieces returns one vertex of each piece. A piece is the moved vertices that share
// both their old and their new component.
func (t *Tracker) findPieces(moved bitset.Set) bitset.Set {
	pieces := bitset.New(len(t.root))
	rootless := make(map[[2]uint32]bool)
	for v := range moved.All() {
		// Nearly every piece holds its old or its new root, which then stands for it. None
		// holds both. Only the other pieces need the map.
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

// regroupings lists the splits, if wholeOf is the old roots and partOf the new ones, or the
// merges, if they are the other way round. t.size must hold the sizes of the wholes.
func (t *Tracker) regroupings(pieces bitset.Set, wholeOf, partOf []uint32) []Regrouping {
	// A whole's slot first counts its pieces, and then holds its index in found.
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
		stays := t.root[whole] == whole && t.next[whole] == whole // the vertices that kept their root are one more part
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

// sortNearlySorted sorts a list in which only a few elements are out of order, in about linear time.
func sortNearlySorted(list []uint32) {
	var misplaced []uint32
	kept := 0
	for _, v := range list {
		if kept > 0 && v < list[kept-1] {
			misplaced = append(misplaced, v)
		} else {
			list[kept] = v
			kept++
		}
	}
	slices.Sort(misplaced)
	for len(misplaced) > 0 {
		end, highest := kept+len(misplaced)-1, misplaced[len(misplaced)-1]
		if kept > 0 && list[kept-1] > highest {
			kept--
			list[end] = list[kept]
		} else {
			list[end], misplaced = highest, misplaced[:len(misplaced)-1]
		}
	}
}

func (t *Tracker) findLargest() {
	var largest, runnerUp uint32
	for v, size := range t.size {
		if size > largest {
			t.largest, largest, runnerUp = uint32(v), size, largest
		} else {
			runnerUp = max(runnerUp, size)
		}
	}
	t.runnerUp = runnerUp
}

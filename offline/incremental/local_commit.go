package incremental

// This file makes the result of a local update the tracker's state.

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/parallel"
)

// A move takes a vertex from one component to another, which may be the same. The old root is
// in the high half, so that moves sort by it and then by the new root.
type move uint64

func newMove(from, to uint32) move { return move(from)<<32 | move(to) }
func (m move) from() uint32        { return uint32(m >> 32) }
func (m move) to() uint32          { return uint32(m) }

// commit reports the merges and splits, and records the new components. roots are those of the leftovers.
func (l *local) commit(roots []uint32, result *Result) {
	moves := make([]move, 0, len(roots)+len(l.reached[against].list)+1)
	for i, v := range l.leftover.list {
		moves = append(moves, newMove(l.Root(v), roots[i]))
	}
	largest, size := l.largest, l.size[l.largest]
	if l.certified {
		moves, largest, size = l.commitCertificate(moves)
	}

	var before, after int
	result.Split, before = l.regroupingsOfMoves(moves)
	for i, m := range moves {
		l.size[m.from()], moves[i] = 0, newMove(m.to(), m.from())
	}
	for i, v := range l.leftover.list {
		l.root[v], l.next[v] = roots[i], roots[i]
		l.size[roots[i]]++
	}
	if l.certified {
		l.size[largest] = size
	}
	result.Merged, after = l.regroupingsOfMoves(moves)
	l.count += after - before

	l.staleRoots, l.largest = l.staleRoots || largest != l.largest, largest
	for _, root := range roots {
		if root != largest {
			l.runnerUp = max(l.runnerUp, l.size[root])
		}
	}
	if l.size[largest] < l.runnerUp || l.size[largest] == 0 {
		l.refreshRoots()
		if l.findLargest(); l.largest != largest {
			l.certificate.members = nil
			l.overlays[against].clear()
		}
	}
}

// commitCertificate makes the certificate that of the pivot's new component. It appends the moves
// into that, with one for all members that stay, and returns the component's root and size.
func (l *local) commitCertificate(moves []move) (_ []move, root, size uint32) {
	members := l.certificate.members
	size = l.size[l.largest]
	for _, v := range l.leftover.list {
		if members.Has(v) {
			members.Remove(v)
			size--
		}
	}
	// A leftover may have been reached in one direction, but supports nothing that stays.
	for d := range l.reached {
		r := l.certificate.ranking(d)
		now := r.clock.Load()
		for _, v := range l.reached[d].list {
			now++
			r.rank[v] = now
		}
		r.clock.Store(now)
	}
	gained := slices.DeleteFunc(slices.Clone(l.reached[against].list), members.Has)
	word := l.largest / 64
	root = 64*word + members[word:].Min()
	for _, v := range gained {
		root = min(root, v)
	}
	for _, v := range gained {
		moves = append(moves, newMove(l.root[v], root))
		l.root[v], l.next[v] = root, root
		members.Add(v)
	}
	return append(moves, newMove(l.largest, root)), root, size + uint32(len(gained))
}

// regroupingsOfMoves sorts the moves, and lists the components that they leave for several
// others. t.size must hold the sizes of those. It also counts all components that they leave.
func (t *Tracker) regroupingsOfMoves(moves []move) (found []Regrouping, wholes int) {
	slices.Sort(moves)
	for start, end := 0, 0; start < len(moves); start = end {
		whole := moves[start].from()
		for end < len(moves) && moves[end].from() == whole {
			end++
		}
		if wholes++; moves[start] == moves[end-1] {
			continue
		}
		r := Regrouping{Root: whole, Size: int(t.size[whole])}
		for i := start; i < end; i++ {
			if i == start || moves[i] != moves[i-1] {
				r.Parts = append(r.Parts, moves[i].to())
			}
		}
		found = append(found, r)
	}
	return found, wholes
}

// refreshRoots writes the largest component's root to all its vertices, for code that reads t.root directly.
func (t *Tracker) refreshRoots() {
	if !t.staleRoots {
		return
	}
	members := t.certificate.members
	parallel.Ranges(t.workers, len(members), wordGrain, func(_, lo, hi int) {
		for v := range members.InWords(lo, hi) {
			t.root[v], t.next[v] = t.largest, t.largest
		}
	})
	t.staleRoots = false
}

package safety

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
)

// A dive is one depth-first search from the initial state, which can pause after any step.
//
// It keeps only the current state. Its stack has what each step overwrote, so a deep stack of
// wide states stays small, and a state's edges are generated again when the search returns to it.
type dive struct {
	order   order
	state   explore.State
	fresh   bool     // state has not been expanded before
	ranks   []uint64 // scratch
	visited hashSet
	route   mem.Stack[uint32]
	undo    mem.Stack[uint32] // for each step, pairs of an index and an old word, and then their number
}

// start begins a new search.
func (d *dive) start(initial explore.State, o order, budget *limit.Budget) error {
	d.visited.slots.Budget, d.route.Budget, d.undo.Budget = budget, budget, budget
	d.order, d.state, d.fresh = o, append(d.state[:0], initial...), true
	d.route.Len, d.undo.Len = 0, 0
	d.visited.clear()
	return d.visited.add(hashOf(initial))
}

func (d *dive) free() {
	d.visited.free()
	d.route.Free()
	d.undo.Free()
}

func (d *dive) bytes() int64 {
	return 8*int64(len(d.visited.slots.Data)) + 4*int64(len(d.route.Data)+len(d.undo.Data))
}

// step follows the best edge to an unvisited state, or else goes back. The edges are those of
// the current state. It reports false when the search is complete.
func (d *dive) step(edges *explore.Edges) (more bool, err error) {
	words := len(d.state)
	best, bestRank, bestHash := -1, uint64(0), uint64(0)
	d.ranks = d.order.rank(d.ranks[:0], edges.Labels)
	for edge, rank := range d.ranks {
		if best < 0 || rank > bestRank {
			if hash := hashOf(edges.Targets[edge*words:][:words]); !d.visited.has(hash) {
				best, bestRank, bestHash = edge, rank, hash
			}
		}
	}
	if d.fresh = best >= 0; !d.fresh {
		return d.back(), nil
	}
	d.order.took(edges.Labels, best)
	if err := d.visited.add(bestHash); err != nil {
		return false, err
	}
	return true, d.forward(best, edges.Targets[best*words:][:words])
}

func (d *dive) forward(edge int, target explore.State) error {
	if err := d.undo.Reserve(2*len(target) + 1); err != nil {
		return err
	}
	changed := uint32(0)
	for i, word := range target {
		if old := d.state[i]; old != word {
			d.undo.Push(uint32(i))
			d.undo.Push(old)
			d.state[i] = word
			changed++
		}
	}
	d.undo.Push(changed)
	return d.route.Append(uint32(edge))
}

func (d *dive) back() bool {
	if d.route.Len == 0 {
		return false
	}
	d.route.Pop()
	for range d.undo.Pop() {
		old := d.undo.Pop()
		d.state[d.undo.Pop()] = old
	}
	return true
}

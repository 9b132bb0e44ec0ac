package reduce

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A slotSet has a bit for each slot that one process owns.
type slotSet uint64

// maxOwned also bounds the resets that an exit gains. Further slots are never reset.
const maxOwned = 64

// An ownedSlot is read and written only by actions that move one process, and observed only in
// some of that process's control states. For any other slot the bit is 0.
type ownedSlot struct {
	process int
	bit     slotSet
}

// A part of an observation counts only in one control state, unless its process is [ir.NoProcess].
type part struct {
	at ir.Move
	*ir.Expr
}

// splitObservations finds the parts of the form "P is in s && ..." and "P is not in s || ...". Without
// that, a local that an assertion reads would be live everywhere.
func splitObservations(sys *ir.System, observations []*ir.Expr) []part {
	processes := map[int32]int{} // by control slot
	for i, p := range sys.Processes {
		processes[int32(p.Control)] = i
	}
	anywhere := ir.Move{Process: ir.NoProcess}
	parts := []part{{anywhere, sys.Urgency}}
	var split func(e *ir.Expr)
	split = func(e *ir.Expr) {
		if e.Op != ir.And && e.Op != ir.Or {
			parts = append(parts, part{anywhere, e})
			return
		}
		if x := e.X; (e.Op == ir.And && x.Op == ir.Eq || e.Op == ir.Or && x.Op == ir.Ne) && x.X.Op == ir.Load && x.Y.Op == ir.Const {
			if p, ok := processes[x.X.Value]; ok && sys.Cells[x.X.Value].Type.Holds(x.Y.Value) {
				parts = append(parts, part{ir.Move{Process: p, From: int(x.Y.Value)}, e.Y})
				return
			}
		}
		split(e.X)
		split(e.Y)
	}
	for _, o := range observations {
		split(o)
	}
	return parts
}

// findOwners fills r.owners, and returns the slots of each process in the order of their bits.
func (r *Result) findOwners(parts []part) [][]int {
	sys := r.System
	candidates := make([][]int, len(sys.Cells)) // nil until a slot is used
	restrict := func(slots []int, to ...int) {
		for _, slot := range slots {
			if candidates[slot] == nil {
				candidates[slot] = append([]int{}, to...)
			}
			candidates[slot] = slices.DeleteFunc(candidates[slot], func(p int) bool { return p == ir.NoProcess || !slices.Contains(to, p) })
		}
	}
	for _, p := range sys.Processes {
		restrict([]int{p.Control})
	}
	for _, w := range parts {
		restrict(reads(sys, w.Expr), w.at.Process)
	}
	for _, a := range sys.Actions {
		access := sys.Access(a)
		restrict(slices.Concat(access.Tests, access.Reads, access.Writes), a.Movers()...)
	}

	owned := make([][]int, len(sys.Processes))
	for slot, list := range candidates {
		if cell := sys.Cells[slot]; len(list) > 0 && !cell.Type.IsSingle() {
			p := list[max(slices.Index(list, cell.Variable.Process), 0)]
			owned[p] = append(owned[p], slot)
		}
	}
	r.owners = make([]ownedSlot, len(sys.Cells))
	for p, slots := range owned {
		// Scalars come first, since an array is seldom dead.
		slices.SortStableFunc(slots, func(a, b int) int { return cmp.Compare(sys.Cells[a].Variable.Len, sys.Cells[b].Variable.Len) })
		owned[p] = slots[:min(len(slots), maxOwned)]
		for i, slot := range owned[p] {
			r.owners[slot] = ownedSlot{p, 1 << i}
		}
	}
	return owned
}

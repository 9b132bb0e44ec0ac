package depend

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A footprint is what an action, or a condition, reads and writes.
type footprint struct {
	reads  []int  // slots whose whole value matters
	needs  []Test // that matter only by turning false
	writes []write

	given []Test // that hold wherever the action runs or fails
}

// A write may change a slot from a value in one range to a value in another.
type write struct {
	slot     int
	from, to ir.Type // from is the range at the start of the action

	step      int32 // what it adds, if that is a constant; else 0
	isCertain bool  // every run of the action makes it
}

// falsifies reports whether w may turn a test of its slot false.
func (w write) falsifies(t Test) bool { return t.canHold(w.from) && t.Not().canHold(w.to) }

func (x *Index) footprintOf(a *ir.Action) *footprint {
	f, mayFail := &footprint{}, false
	var states []Test
	for _, move := range a.Moves {
		control := x.sys.Processes[move.Process].Control
		f.reads, states = append(f.reads, control), append(states, Test{control, ir.Eq, int32(move.From)})
	}
	for _, condition := range a.Guard {
		mayFail = mayFail || condition.Fails()
		if t, ok := TestOf(condition.Expr); ok && !mayFail {
			f.given = append(f.given, t)
		}
	}
	// To enable an ordinary action does it no harm. But that an urgent one is disabled decides
	// what runs instead, and a test that turns true may hide a run-time error after it.
	for _, condition := range a.Guard {
		x.addCondition(f, condition.Expr, !mayFail && !a.Urgent && !a.Fallback)
	}
	for i, b := range a.Body {
		x.addValue(f, b.Cond.Expr)
		for _, stmt := range b.Stmts {
			if x.addValue(f, stmt.Value.Expr); !stmt.IsAssertion() {
				x.addValue(f, stmt.Target.X)
				x.addWrites(f, stmt, slices.Concat(states, f.given), i == 0)
			}
		}
	}
	slices.Sort(f.reads)
	f.reads = slices.Compact(f.reads)
	return f
}

func (x *Index) addWrites(f *footprint, stmt ir.Stmt, given []Test, isReached bool) {
	slots := x.slots(stmt.Target.Expr)
	if len(slots) == 0 {
		return
	}
	to := x.bounds(stmt.Value.Expr)
	for _, slot := range slots {
		from := x.sys.Cells[slot].Type
		for _, t := range given {
			if t.Slot == slot {
				from = t.narrow(from)
			}
		}
		f.writes = append(f.writes, write{slot, from, to, x.step(stmt), isReached && stmt.Target.Op == ir.Load})
	}
}

// addCondition adds what e reads. If onlyTruth is set, it does not matter when e turns true.
// Negations are pushed inwards, so only a test that turns false can then turn e false.
func (x *Index) addCondition(f *footprint, e *ir.Expr, onlyTruth bool) {
	switch t, isTest := TestOf(e); {
	case e.Op == ir.And || e.Op == ir.Or:
		x.addCondition(f, e.X, onlyTruth)
		x.addCondition(f, e.Y, onlyTruth)
	case isTest && onlyTruth && x.counts(t.Slot):
		f.needs = append(f.needs, t)
	default:
		x.addValue(f, e)
	}
}

func (x *Index) addValue(f *footprint, e *ir.Expr) {
	if e == nil {
		return
	}
	if t, ok := TestOf(e); ok && x.counts(t.Slot) {
		f.needs = append(f.needs, t, t.Not())
		return
	}
	f.reads = append(f.reads, x.slots(e)...)
	x.addValue(f, e.X)
	x.addValue(f, e.Y)
}

// slots returns those that a Load or an Elem may stand for, and that count.
func (x *Index) slots(e *ir.Expr) []int {
	slots := e.Slots()
	if e.Op == ir.Elem {
		index := x.bounds(e.X)
		slots = slots[index.Min : index.Max+1]
	}
	x.size += len(slots)
	if x.tooLarge() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(slots), func(slot int) bool { return !x.counts(slot) })
}

func (x *Index) counts(slot int) bool { return slot != x.ignored && !x.sys.IsTemporary(slot) }

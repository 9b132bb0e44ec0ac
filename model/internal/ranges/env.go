package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An env gives each slot an interval, and can take back its changes.
type env struct {
	slots []interval
	trail []binding // the overwritten intervals, oldest first
	work  int       // steps so far; see baseWork

	borrowed bool // other goroutines read slots, so the first change makes a copy
}

type binding struct {
	slot  int
	value interval
}

func (v *env) set(slot int, value interval) {
	if v.slots[slot] != value {
		if v.borrowed {
			v.slots, v.borrowed = slices.Clone(v.slots), false
		}
		v.trail = append(v.trail, binding{slot, v.slots[slot]})
		v.slots[slot] = value
	}
}

// undo returns to the time when the trail had length mark.
func (v *env) undo(mark int) {
	for i := len(v.trail) - 1; i >= mark; i-- {
		v.slots[v.trail[i].slot] = v.trail[i].value
	}
	v.trail = v.trail[:mark]
}

// combine bounds e, given bounds on its operands.
func (v *env) combine(e *ir.Expr, x, y interval) interval {
	switch e.Op {
	case ir.Const:
		return only(int64(e.Value))
	case ir.Load:
		return v.slots[e.Value]
	case ir.Bound:
		return x.meet(indices(e.Array))
	case ir.Watched:
		return x
	case ir.SignExtend:
		if x.single() {
			return only(int64(e.Type().Truncate(int32(x.lo))))
		}
		return x.orElse(ofType(e.Type()))
	case ir.Elem:
		all := nothing
		for i := x.lo; i <= x.hi; i++ {
			all = all.join(v.slots[e.Array.Slots[i]])
			v.work++
		}
		return all
	}
	return apply(e.Op, x, y)
}

// eval bounds e, and learns from each index that must have been in range for e
// to have a value. The result is empty if e always fails.
func (v *env) eval(e *ir.Expr) interval {
	v.work++
	x, y := nothing, nothing
	if e.X != nil {
		x = v.eval(e.X)
	}
	if e.Op == ir.Selected {
		v.forEachArm(e, x, func(_ int, arm *ir.Expr) { y = y.join(v.eval(arm)) })
		return y
	}
	if e.Y != nil {
		mark := len(v.trail)
		y = v.eval(e.Y)
		if e.Op == ir.And || e.Op == ir.Or {
			v.undo(mark) // it may have been skipped
		}
	}
	value := v.combine(e, x, y)
	if e.Op == ir.Bound && !value.empty() && value != x && !v.narrow(e.X, value) {
		return nothing
	}
	return value
}

// forEachArm calls visit on each arm that a Selected may evaluate, given bounds on its
// condition. During the call, the env knows which way the condition went.
func (v *env) forEachArm(e *ir.Expr, cond interval, visit func(i int, arm *ir.Expr)) {
	nested := false // To assume such a condition at each level would take exponential time.
	e.X.Walk(func(e *ir.Expr) { nested = nested || e.Op == ir.Selected })
	for i, arm := range [...]*ir.Expr{e.Y.X, e.Y.Y} {
		mark := len(v.trail)
		if only(int64(1-i)).within(cond) && (nested || v.assume(outcome(e.X, i))) {
			visit(i, arm)
		}
		v.undo(mark)
	}
}

// outcome returns what holds on the first or the second way out of a test of cond.
func outcome(cond *ir.Expr, way int) *ir.Expr {
	if way == 0 {
		return cond
	}
	return ir.Not(cond)
}

// narrow learns that e lies in value, and reports whether that is possible.
func (v *env) narrow(e *ir.Expr, value interval) bool {
	switch {
	case e.Op == ir.Load:
		value = value.meet(v.slots[e.Value])
		if !value.empty() {
			v.set(int(e.Value), value)
		}
	case e.Op == ir.Elem && e.X.X.Op == ir.Load:
		if index := v.slots[e.X.X.Value]; index.single() && index.within(indices(e.Array)) {
			return v.narrow(ir.Slot(e.Array.Slots[index.lo]), value)
		}
	case e.Op == ir.Add && e.Y.Op == ir.Const:
		// Subtracting the constant inverts the sum, unless some result would wrap around 32 bits.
		if before := arithmetic(ir.Sub, value, only(int64(e.Y.Value))); before.within(anything) {
			return v.narrow(e.X, before)
		}
	}
	return !value.empty()
}

// assume learns that the condition e holds, and reports whether that is possible.
func (v *env) assume(e *ir.Expr) bool {
	switch e.Op {
	case ir.Const:
		return e.Value != 0
	case ir.And:
		return v.assume(e.X) && v.assume(e.Y)
	case ir.Or:
		return v.assumeEither(e.X, e.Y)
	}
	x, y := v.eval(e.X), v.eval(e.Y)
	return !x.empty() && !y.empty() &&
		v.narrow(e.X, satisfying(e.Op, x, y)) && v.narrow(e.Y, satisfying(e.Op.Mirrored(), y, x))
}

// assumeEither keeps what both conditions tell about a slot.
func (v *env) assumeEither(x, y *ir.Expr) bool {
	mark := len(v.trail)
	if !v.assume(x) {
		v.undo(mark)
		return v.assume(y)
	}
	learnt := make([]binding, 0, 8)
	for _, b := range v.trail[mark:] {
		learnt = append(learnt, binding{b.slot, v.slots[b.slot]})
	}
	v.undo(mark)
	if v.assume(y) {
		for i, b := range learnt {
			learnt[i].value = b.value.join(v.slots[b.slot])
		}
	}
	v.undo(mark)
	for _, b := range learnt {
		v.set(b.slot, b.value)
	}
	return true
}

package depend

import "github.com/lasso-mc/lasso/model/internal/ir"

// A Test compares a slot with a constant. Most guards are made of these, and far fewer
// assignments can change a test's truth than can change its slot.
type Test struct {
	Slot  int
	Op    ir.Op
	Value int32
}

// TestOf returns the test that e is, if it is one.
func TestOf(e *ir.Expr) (_ Test, ok bool) {
	if !e.Op.IsComparison() || e.X.Op != ir.Load || e.Y.Op != ir.Const {
		return Test{}, false
	}
	return Test{int(e.X.Value), e.Op, e.Y.Value}, true
}

// Holds evaluates t for a value of its slot.
func (t Test) Holds(value int32) bool { return ir.Apply(t.Op, value, t.Value) != 0 }

// Not returns the test that holds exactly where t does not.
func (t Test) Not() Test { return Test{t.Slot, t.Op.Negated(), t.Value} }

// canHold reports whether t holds for some value of a range.
func (t Test) canHold(r ir.Type) bool {
	if t.Op == ir.Eq {
		return r.Holds(t.Value)
	}
	return r.Min <= r.Max && (t.Holds(r.Min) || t.Holds(r.Max))
}

// narrow returns the part of a range that t can hold in.
func (t Test) narrow(r ir.Type) ir.Type {
	switch {
	case !t.canHold(r):
		return ir.Type{Min: 1}
	case t.Op == ir.Eq:
		return ir.Type{Min: t.Value, Max: t.Value}
	case !t.Holds(r.Min):
		r.Min = t.Value + ir.FromBool(t.Op != ir.Ge)
	case !t.Holds(r.Max):
		r.Max = t.Value - ir.FromBool(t.Op != ir.Le)
	}
	return r
}

// excludes reports whether two tests of a slot with a range never hold together.
func (t Test) excludes(other Test, r ir.Type) bool {
	return !t.canHold(other.narrow(r)) || !other.canHold(t.narrow(r))
}

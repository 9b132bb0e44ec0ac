package depend

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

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
	r = t.narrow(r)
	return r.Min <= r.Max
}

// narrow returns the part of a range that t can hold in.
func (t Test) narrow(r ir.Type) ir.Type { return ranges.Satisfying(r, t.Op, t.Value) }

// excludes reports whether two tests of a slot with a range never hold together.
func (t Test) excludes(other Test, r ir.Type) bool {
	return !t.canHold(other.narrow(r)) || !other.canHold(t.narrow(r))
}

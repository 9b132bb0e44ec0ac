package portable

import (
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// Only a mistake of the range analysis leads here, so no compiled system can show it.
func TestValueOutsideItsFieldIsAnError(t *testing.T) {
	sys := &ir.System{}
	variable := func(width int, initial ...int32) *ir.Variable {
		return sys.NewVariable("v", ir.Unsigned(width), initial, ir.NoProcess)
	}
	narrow, wide, array := ir.Slot(variable(3, 4).Slots[0]), ir.Slot(variable(20, 4).Slots[0]), variable(2, 0, 0)
	element := ir.Element(&array.Array, ir.Checked(&array.Array, ir.Binary(ir.BitAnd, narrow, ir.Number(1))))
	l := layout.New(sys, nil)
	for _, target := range []*ir.Expr{ir.Slot(array.Slots[0]), element} {
		for _, value := range []*ir.Expr{ir.Number(4), ir.Number(-1), narrow, wide} {
			action := &ir.Action{Body: []ir.Block{{Stmts: []ir.Stmt{ir.Assign(target, value, ir.Site{})}}}}
			fault := NewPost(plan.Block{{Action: action}}, l, nil).Run(l.Initial(sys), &explore.Edges{})
			if fault == nil || !strings.HasPrefix(fault.Cause, "internal error") {
				t.Errorf("%s = %s: the fault is %v", sys.Format(target), sys.Format(value), fault)
			}
		}
	}
}

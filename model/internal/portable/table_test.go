package portable

import (
	"reflect"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// The random systems in package compile never run out of fuel. This one does, at each point in turn.
func TestFuelChangesNoEdge(t *testing.T) {
	sys := &ir.System{Urgency: ir.Number(0)}
	slots := sys.NewVariable("v", ir.Unsigned(2), make([]int32, 6), ir.NoProcess).Slots
	v := func(i int) *ir.Expr { return ir.Slot(slots[i%len(slots)]) }
	for i := range slots {
		var anyIsSet []*ir.Expr
		for j := range slots {
			anyIsSet = append(anyIsSet, ir.Binary(ir.Eq, v(j), ir.Number(int32((i+j)%4))))
		}
		sys.Actions = append(sys.Actions, &ir.Action{
			Guard: []ir.Located{{Expr: ir.Binary(ir.Le, v(i), v(i+1))}, {Expr: ir.Join(ir.Or, anyIsSet)}},
			Body:  []ir.Block{{Label: uint32(i), Stmts: []ir.Stmt{ir.Assign(v(i), ir.Binary(ir.BitXor, v(i+2), v(i+3)), ir.Site{})}}},
		})
	}
	tree, l := plan.Build(sys), layout.New(sys, nil)
	edges := func(fuel int) (out explore.Edges, left int) {
		c := newCompiler(l, nil, fuel)
		gs := c.finish(c.block(tree))
		for s := uint32(0); s < 1<<12; s += 37 {
			gs.run([]uint32{s}, &out)
		}
		return out, c.fuel
	}
	want, _ := edges(0)
	_, left := edges(planFuel)
	if left == planFuel || len(want.Labels) < 100 {
		t.Fatalf("there is no table, or only %d edges", len(want.Labels))
	}
	for fuel := 1; fuel < 2*(planFuel-left); fuel += 1 + fuel/32 {
		if got, _ := edges(fuel); !reflect.DeepEqual(got, want) {
			t.Fatalf("the edges differ with %d fuel", fuel)
		}
	}
}

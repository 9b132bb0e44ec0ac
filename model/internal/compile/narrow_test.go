package compile

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// narrowSystem returns a random system that is more like a real model than a [randomSystem]: it has
// variables of few bits, long guards, queues, and many actions of one block. That is what the
// portable back end makes tables of, and where it merges tests and assignments.
func narrowSystem(seed uint64, actions int) *ir.System {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 8)), sys: &ir.System{Urgency: ir.Number(0)}}
	for p := range 1 + g.IntN(2) {
		name := fmt.Sprint("P", p)
		control := g.sys.NewVariable(name, ir.Type{Max: 2}, []int32{0}, p)
		g.sys.Processes = append(g.sys.Processes, &ir.Process{Name: name, States: []string{"a", "b", "c"}, Control: control.Slots[0]})
	}
	for i := range 4 + g.IntN(8) {
		t := pick(g, ir.Unsigned(1), ir.Unsigned(2), ir.Unsigned(3), ir.Signed(3), ir.Unsigned(7), ir.Unsigned(12))
		initial := make([]int32, pick(g, 1, 1, 1, 2, 4, 9))
		for j := range initial {
			initial[j] = t.Truncate(g.Int32N(4))
		}
		v := g.sys.NewVariable(fmt.Sprint("v", i), t, initial, ir.NoProcess)
		if g.variables, v.IsArray = append(g.variables, v), v.Len > 1; v.IsArray {
			g.arrays = append(g.arrays, &v.Array)
		}
	}
	// Where the guards all begin with it, the plan has one test with many cases, which may lie far apart.
	spread := pick[int32](g, 1, 100)
	shared := ir.Binary(ir.Mul, ir.Binary(ir.BitAnd, ir.Binary(ir.Add, g.expr(0), g.expr(1)), ir.Number(7)), ir.Number(spread))
	for range actions {
		g.faults = seed%2 == 0 && g.IntN(actions) < 4
		a := g.narrowAction()
		if seed%3 == 0 {
			first := ir.Located{Expr: ir.Binary(ir.Eq, shared, ir.Number(spread*g.Int32N(7))), Site: ir.Site{Process: ir.NoProcess}}
			a.Guard = slices.Insert(a.Guard, 0, first)
		}
		g.sys.Actions = append(g.sys.Actions, a)
	}
	return g.sys
}

func (g *generator) narrowAction() *ir.Action {
	p := g.IntN(len(g.sys.Processes))
	site := func() ir.Site { return ir.Site{Process: p, Index: 2*len(g.sys.Actions) + g.IntN(3)/2} }
	a := &ir.Action{Moves: []ir.Move{{Process: p, From: g.IntN(3)}}}
	for range g.IntN(4) {
		a.Guard = append(a.Guard, ir.Located{Expr: g.formula(g.IntN(3)), Site: site()})
	}
	g.sys.Watches++
	b := ir.Block{Label: uint32(g.sys.Labels), Covers: g.sys.Watches}
	g.sys.Labels++
	for range g.IntN(5) {
		v := pick(g, g.variables...)
		t := g.sys.Cells[v.Slots[0]].Type
		assign := func(target, value *ir.Expr) {
			b.Stmts = append(b.Stmts, ir.Stmt{Target: ir.Located{Expr: target, Site: site()}, Value: ir.Located{Expr: value, Site: site()}})
		}
		target := ir.Slot(pick(g, v.Slots...))
		if v.IsArray && g.IntN(2) == 0 {
			target = g.element(&v.Array)
		} else if v.IsArray && g.faults {
			target = ir.Element(&v.Array, ir.Checked(&v.Array, g.expr(0)))
		}
		switch g.IntN(4) {
		case 0: // It shifts a queue, or spreads one end over it.
			to, step := g.IntN(2), g.IntN(2)
			for i := range v.Len - 1 {
				i = []int{i, v.Len - 2 - i}[step]
				assign(ir.Slot(v.Slots[i+to]), ir.Slot(v.Slots[i+1-to]))
			}
		case 1:
			assign(target, ir.Number(t.Truncate(g.constant())))
		default:
			g.sys.Watches++
			assign(target, ir.Wrap(t, ir.Watch(t, g.expr(g.IntN(2)), int32(g.sys.Watches-1))))
		}
	}
	b.Stmts = append(b.Stmts, ir.Assign(ir.Slot(g.sys.Processes[p].Control), ir.Number(g.Int32N(3)), site()))
	a.Body = []ir.Block{b}
	return a
}

// formula joins comparisons with small constants.
func (g *generator) formula(depth int) *ir.Expr {
	if depth == 0 {
		x := g.expr(g.IntN(4) / 3)
		if g.faults && len(g.arrays) > 0 && g.IntN(3) == 0 {
			a := pick(g, g.arrays...)
			inside := ir.Binary(ir.And, ir.Binary(ir.Ge, x, ir.Number(0)), ir.Binary(ir.Lt, x, ir.Number(int32(a.Len))))
			return ir.Binary(ir.And, pick(g, inside, g.formula(0)), ir.Element(a, ir.Checked(a, x)))
		}
		return ir.Binary(ir.Eq+ir.Op(g.IntN(6)), x, pick(g, ir.Number(g.Int32N(4)), ir.Number(g.Int32N(4)), g.expr(0)))
	}
	e := ir.Binary(pick(g, ir.And, ir.Or, ir.Or, ir.BitAnd, ir.BitOr), g.formula(depth-1), g.formula(depth-1))
	return pick(g, ir.Truth(e), ir.Not(e))
}

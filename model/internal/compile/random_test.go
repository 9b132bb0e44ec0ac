package compile

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A generator makes random systems that use all of the IR, which no front end does alone.
type generator struct {
	*rand.Rand
	sys         *ir.System
	variables   []*ir.Variable // that a statement may assign
	arrays      []*ir.Array
	temporaries []*ir.Expr // that have a value where the next expression stands
	faults      bool       // indexes, divisors and assertions may fail
	flags       bool       // labels may have flags
	sparse      bool       // most actions use only one variable, which few other processes do
}

func randomSystem(seed uint64) *ir.System {
	return (&generator{faults: seed%4 == 0, flags: seed%3 == 0}).system(seed)
}

func (g *generator) system(seed uint64) *ir.System {
	g.Rand, g.sys = rand.New(rand.NewPCG(seed, 7)), &ir.System{Urgency: ir.Number(0)}
	for p := range 1 + g.IntN(4) {
		states := []string{"a", "b", "c", "d"}[:1+g.IntN(4)]
		name := fmt.Sprint("P", p)
		control := g.sys.NewVariable(name, ir.Type{Max: int32(len(states) - 1)}, []int32{0}, p)
		g.sys.Processes = append(g.sys.Processes, &ir.Process{Name: name, States: states, Control: control.Slots[0]})
	}
	g.declareVariables()
	counter, scratch := g.sys.NewTemporary("n"), g.sys.NewTemporary("t")
	if g.IntN(5) == 0 {
		g.sys.Urgency = ir.Binary(ir.Gt, ir.Slot(g.variables[0].Slots[0]), ir.Number(1))
	}
	for range 2 + g.IntN(8) {
		g.sys.Actions = append(g.sys.Actions, g.action(counter, scratch))
	}
	return g.sys
}

func (g *generator) declareVariables() {
	scalars := &ir.Array{Name: "scalars"}
	for i := range 2 + g.IntN(5) {
		t := pick(g, ir.Int32, ir.Unsigned(8), ir.Unsigned(1+g.IntN(31)), ir.Signed(1+g.IntN(32)), ir.Unsigned(1+g.IntN(3)))
		initial := make([]int32, pick(g, 1, 1, 1, 1, 2, 3, 5, 70))
		for j := range initial {
			initial[j] = t.Truncate(pick(g, 0, 0, 1, g.constant()))
		}
		v := g.sys.NewVariable(fmt.Sprint("v", i), t, initial, ir.NoProcess)
		if g.variables, v.IsArray = append(g.variables, v), v.Len > 1; v.IsArray {
			g.arrays = append(g.arrays, &v.Array)
		} else {
			scalars.Slots, scalars.Len = append(scalars.Slots, v.Slots[0]), scalars.Len+1
		}
	}
	if scalars.Len > 1 && g.IntN(3) == 0 {
		g.arrays = append(g.arrays, scalars)
	}
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) constant() int32 {
	return pick(g, g.Int32N(3), g.Int32N(5), g.Int32N(60), -g.Int32N(4), 255, pick(g, math.MinInt32, math.MaxInt32, int32(g.Uint32())))
}

func (g *generator) action(counter, scratch *ir.Expr) *ir.Action {
	a := &ir.Action{Urgent: !g.sys.Urgency.Is(0) && g.IntN(2) == 0, Fallback: g.IntN(6) == 0}
	site := ir.Site{Process: ir.NoProcess, Index: len(g.sys.Actions)}
	for _, p := range g.Perm(len(g.sys.Processes))[:min(pick(g, 0, 1, 1, 1, 2, 3), len(g.sys.Processes))] {
		a.Moves, site.Process = append(a.Moves, ir.Move{Process: p, From: g.IntN(len(g.sys.Processes[p].States)) / (1 + g.IntN(3))}), p
	}
	if variables, arrays := g.variables, g.arrays; g.sparse && len(a.Moves) > 0 && g.IntN(8) > 0 {
		g.variables, g.arrays = variables[site.Process%len(variables):][:1], nil
		defer func() { g.variables, g.arrays = variables, arrays }()
	}
	g.temporaries = nil
	for range g.IntN(5) / 2 {
		a.Guard = append(a.Guard, ir.Located{Expr: g.condition(2), Site: site})
	}
	// The counter bounds the backward jumps. It is small where choices multiply the paths.
	chooses, rounds := g.IntN(2) == 0, g.Int32N(4)
	if !chooses {
		rounds = g.Int32N(50)
	}
	a.Body = make([]ir.Block, pick(g, 1, 1, 2, 3, 4, 6))
	a.Body[0].Stmts = []ir.Stmt{ir.Assign(counter, ir.Number(0), site), ir.Assign(scratch, g.expr(2), site)}
	g.temporaries = []*ir.Expr{counter, scratch}
	for i := range a.Body {
		b := &a.Body[i]
		for range g.IntN(4) {
			stmt := g.statement(a, scratch, site)
			if b.Stmts = append(b.Stmts, stmt); g.faults && !stmt.IsAssertion() && g.IntN(3) == 0 { // It must see that store.
				b.Stmts = append(b.Stmts, ir.Assert(ir.Binary(ir.Ge, stmt.Target.Expr, g.expr(0)), "assertion failed", site))
			}
		}
		later := func() int { return i + 1 + g.IntN(len(a.Body)-i-1) }
		switch kind := g.IntN(8); {
		case i+1 == len(a.Body) && kind > 0, kind == 1:
			b.Label, g.sys.Labels = uint32(g.sys.Labels)|g.flag(), g.sys.Labels+1
		case kind == 0:
			b.Kind = ir.Goto
		case kind <= 3 && i > 0:
			b.Stmts = append(b.Stmts, ir.Assign(counter, ir.Binary(ir.Add, counter, ir.Number(1)), site))
			x := pick(g, ir.Number(0), g.expr(0)) // It hides the bound from the analysis, which must then widen.
			again := ir.Binary(ir.And, ir.Binary(ir.Le, ir.Binary(ir.BitXor, ir.Binary(ir.BitXor, counter, x), x), ir.Number(rounds)), pick(g, ir.Number(1), g.condition(1)))
			b.Kind, b.Cond.Expr, b.Succs = ir.If, again, []int{1 + g.IntN(i), later()}
		case kind <= 5:
			b.Kind, b.Cond.Expr, b.Succs = ir.If, g.condition(2), []int{later(), later()}
		case chooses:
			b.Kind, b.Succs = ir.Goto, []int{later(), later(), later()}[:2+g.IntN(2)]
		default:
			b.Kind, b.Succs = ir.Goto, []int{later()}
		}
		if b.Cond.Site = site; g.IntN(4) == 0 {
			g.sys.Watches++
			b.Covers = g.sys.Watches
		}
	}
	if g.IntN(3) == 0 {
		a.Body = g.shuffled(a.Body)
	}
	return a
}

func (g *generator) flag() uint32 {
	if !g.flags {
		return 0
	}
	return pick(g, 0, 0, 0, ir.Intermediate, ir.Intermediate, ir.Intermediate, pick(g, ir.Failure, ir.Flags))
}

// shuffled returns the same body with all blocks but the first in another order.
func (g *generator) shuffled(body []ir.Block) []ir.Block {
	place, moved := append([]int{-1}, g.Perm(len(body)-1)...), make([]ir.Block, len(body))
	for i, b := range body {
		for j, succ := range b.Succs {
			b.Succs[j] = place[succ] + 1
		}
		moved[place[i]+1] = b
	}
	return moved
}

func (g *generator) statement(a *ir.Action, scratch *ir.Expr, site ir.Site) ir.Stmt {
	switch kind := g.IntN(12); {
	case kind == 0:
		return ir.Assign(scratch, g.expr(2), site)
	case kind == 6 && len(g.arrays) > 0: // The array may span variables, and 0 fits all their types.
		return ir.Assign(g.element(pick(g, g.arrays...)), ir.Number(0), site)
	case kind == 5:
		return ir.Assign(scratch, ir.Number(0), site)
	case kind == 1 && g.faults:
		return ir.Assert(ir.Binary(ir.Or, g.condition(1), g.condition(1)), "assertion failed", site)
	case kind <= 4 && len(a.Moves) > 0:
		p := g.sys.Processes[pick(g, a.Moves...).Process]
		return ir.Assign(ir.Slot(p.Control), pick(g, ir.Number(g.Int32N(int32(len(p.States)))), g.index(len(p.States))), site)
	}
	v := pick(g, g.variables...)
	target := ir.Slot(pick(g, v.Slots...))
	if v.IsArray && g.IntN(2) == 0 {
		target = g.element(&v.Array)
	}
	t := g.sys.Cells[v.Slots[0]].Type
	value := pick(g, g.expr(0), g.expr(2), ir.Slot(pick(g, v.Slots...)), ir.Binary(ir.Add, target, ir.Number(1)))
	if t != ir.Int32 && g.IntN(3) == 0 {
		value, g.sys.Watches = ir.Watch(t, value, int32(g.sys.Watches)), g.sys.Watches+1
	}
	return ir.Assign(target, ir.Wrap(t, value), site)
}

// index returns a number from 0 to below n.
func (g *generator) index(n int) *ir.Expr {
	return ir.Binary(ir.Mod, ir.Wrap(ir.Unsigned(8), g.expr(0)), ir.Number(int32(n)))
}

func (g *generator) element(a *ir.Array) *ir.Expr {
	if g.faults && g.IntN(6) == 0 {
		return ir.Element(a, ir.Checked(a, g.expr(0)))
	}
	return ir.Element(a, ir.Checked(a, g.index(a.Len)))
}

func (g *generator) expr(depth int) *ir.Expr {
	switch kind := g.IntN(10); {
	case depth > 0 && kind == 0:
		return g.condition(depth - 1)
	case depth > 0 && kind == 1:
		return ir.Wrap(ir.Signed(1+g.IntN(32)), g.expr(depth-1))
	case depth > 0 && kind == 2 && len(g.arrays) > 0:
		return g.element(pick(g, g.arrays...))
	case depth > 0 && kind == 3:
		return g.selection(depth - 1)
	case depth > 0 && kind < 8:
		op, y := ir.Add+ir.Op(g.IntN(int(ir.Eq-ir.Add))), g.expr(depth-1)
		if (op == ir.Div || op == ir.Mod) && (!g.faults || g.IntN(4) > 0) {
			y = ir.Binary(ir.BitOr, y, ir.Number(1))
		}
		return ir.Binary(op, g.expr(depth-1), y)
	case kind%3 == 0:
		return ir.Number(g.constant())
	case kind%3 == 1 && len(g.temporaries) > 0 && g.IntN(2) == 0:
		return pick(g, g.temporaries...)
	case kind == 8 && (!g.sparse || g.IntN(8) == 0):
		return ir.Slot(pick(g, g.sys.Processes...).Control)
	}
	return ir.Slot(pick(g, pick(g, g.variables...).Slots...))
}

// selection is often one whose condition bounds an arm, or keeps it from failing.
func (g *generator) selection(depth int) *ir.Expr {
	x := g.expr(0)
	switch kind := g.IntN(5); {
	case kind == 0:
		return ir.Select(x, ir.Binary(ir.Div, g.expr(depth), x), g.expr(depth))
	case kind == 1 && len(g.arrays) > 0:
		a := pick(g, g.arrays...)
		outside := ir.Binary(ir.Or, ir.Binary(ir.Lt, x, ir.Number(0)), ir.Binary(ir.Ge, x, ir.Number(int32(a.Len))))
		return ir.Select(outside, g.expr(depth), ir.Element(a, ir.Checked(a, x)))
	case kind == 2:
		return ir.Select(ir.Binary(ir.Lt, x, ir.Number(g.constant())), ir.Binary(ir.Add, x, ir.Number(1)), g.expr(0))
	}
	return ir.Select(pick(g, g.condition(depth), g.expr(depth)), g.expr(depth), g.expr(depth))
}

func (g *generator) condition(depth int) *ir.Expr {
	if depth > 0 && g.IntN(4) == 0 {
		return ir.Binary(pick(g, ir.And, ir.Or), g.condition(depth-1), g.condition(depth-1))
	}
	return ir.Binary(ir.Eq+ir.Op(g.IntN(6)), g.expr(depth), pick(g, g.expr(0), ir.Number(g.constant())))
}

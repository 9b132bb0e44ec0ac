package ranges

import (
	"math/bits"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// simplifyActions returns the system's actions, each simplified with what is known when
// it runs. Those that can neither run nor fail are left out.
func (a *analysis) simplifyActions() (live []*ir.Action) {
	for _, action := range a.sys.Actions {
		if simple := a.simplifyAction(action); simple != nil {
			live = append(live, simple)
		}
		a.env.undo(0)
	}
	return live
}

func (a *analysis) simplifyAction(action *ir.Action) *ir.Action {
	if !a.enter(action) {
		return nil
	}
	simple, fails := new(*action), false
	simple.Guard = nil
	for _, condition := range action.Guard {
		e, _ := a.env.simplify(condition.Expr)
		fails = fails || e.Fails()
		for _, conjunct := range ir.Conjuncts(nil, e) {
			simple.Guard = append(simple.Guard, ir.Located{Expr: conjunct, Site: condition.Site})
		}
		if !a.env.assume(condition.Expr) {
			if !fails {
				return nil
			}
			// The guard never holds, but must still be evaluated for its run-time errors.
			simple.Guard = append(simple.Guard, ir.Located{Expr: ir.Number(0), Site: condition.Site})
			simple.Body = []ir.Block{{Kind: ir.Goto}}
			return simple
		}
	}
	simple.Body = make([]ir.Block, len(action.Body))
	reached := make([]bool, len(action.Body))
	a.forEachBlock(action, func(i int) { simple.Body[i], reached[i] = a.simplifyBlock(action.Body[i]), true })
	for i, b := range action.Body {
		if !reached[i] {
			simple.Body[i] = unreachableAfter(nil, b.Cond.Site)
		}
	}
	return simple
}

// unreachableAfter returns a block whose end no run gets to. If the analysis were wrong
// about that, an error is better than a lost edge.
func unreachableAfter(stmts []ir.Stmt, site ir.Site) ir.Block {
	const failure = "internal error (please report it): a step went where it was proved not to"
	return ir.Block{Stmts: append(stmts, ir.Assert(ir.Number(0), failure, site)), Kind: ir.Goto, Cond: ir.Located{Site: site}}
}

func (a *analysis) simplifyBlock(b ir.Block) ir.Block {
	kept := make([]ir.Stmt, 0, len(b.Stmts))
	for _, stmt := range b.Stmts {
		needed, succeeds := a.simplifyStmt(&stmt)
		if needed {
			kept = append(kept, stmt)
		}
		if !succeeds {
			failing := unreachableAfter(kept, stmt.Value.Site)
			failing.Covers = b.Covers
			return failing
		}
	}
	if b.Stmts = kept; b.Kind != ir.If {
		return b
	}
	condition, _ := a.env.simplify(b.Cond.Expr)
	if b.Cond.Expr = ir.Truth(condition); b.Cond.Op == ir.Const {
		b.Kind, b.Succs, b.Cond.Expr = ir.Goto, []int{b.Succs[1-b.Cond.Value]}, nil
	}
	return b
}

// simplifyStmt rewrites a statement and runs it on the env. It reports whether the statement
// has any effect, and whether it can succeed.
func (a *analysis) simplifyStmt(stmt *ir.Stmt) (needed, succeeds bool) {
	v, written := &a.env, stmt.Value.Expr
	value, bounds := v.simplify(written)
	if stmt.IsAssertion() {
		stmt.Value.Expr = ir.Truth(value)
		return !stmt.Value.Is(1), v.assume(written)
	}
	stmt.Value.Expr = value
	target := &stmt.Target
	if target.Op == ir.Elem {
		index, _ := v.simplify(target.X)
		target.Expr = ir.Element(target.Array, index)
	}
	if slot := int(target.Value); target.Op == ir.Load && value.Op == ir.Const && v.slots[slot] == only(int64(value.Value)) && !a.sys.IsTemporary(slot) {
		return false, true // The slot has that value already.
	}
	a.noteAssignment(target.Expr, value, bounds)
	return true, a.store(target.Expr, bounds, nil)
}

// simplify rewrites e for the current intervals, and bounds it.
func (v *env) simplify(e *ir.Expr) (*ir.Expr, interval) {
	var x, y *ir.Expr
	var xs, ys interval
	if e.X != nil {
		x, xs = v.simplify(e.X)
	}
	if e.Op == ir.Selected {
		return v.simplifySelected(e, ir.Truth(x), xs)
	}
	if e.Y != nil {
		y, ys = v.simplify(e.Y)
	}
	value := v.combine(e, xs, ys)
	switch e.Op {
	case ir.Const:
		return e, value
	case ir.Load:
	case ir.Elem:
		e = ir.Element(e.Array, x)
	case ir.Bound:
		if e = ir.Checked(e.Array, x); value == xs {
			e = e.Proven()
		}
	case ir.Watched:
		if xs.within(ofType(e.Type())) {
			return x, value
		}
		e = ir.Watch(e.Type(), x, e.Value)
	case ir.SignExtend:
		if t := e.Type(); xs.within(ofType(t)) {
			e = x
		} else {
			e = ir.Wrap(t, x)
		}
	default:
		e = reduce(e.Op, x, y, xs, ys)
	}
	if value.single() && !e.Fails() && !e.Watches() {
		return ir.Number(int32(value.lo)), value
	}
	return e, value
}

// simplifySelected is simplify for a Selected whose condition is simplified and bounded already.
func (v *env) simplifySelected(e, cond *ir.Expr, bounds interval) (*ir.Expr, interval) {
	arms, value := [...]*ir.Expr{ir.Number(0), ir.Number(0)}, nothing
	var taken []*ir.Expr
	v.forEachArm(e, bounds, func(i int, arm *ir.Expr) {
		simple, armBounds := v.simplify(arm)
		arms[i], taken, value = simple, append(taken, simple), value.join(armBounds)
	})
	if len(taken) == 1 && !cond.Fails() {
		return taken[0], value
	}
	return ir.Select(cond, arms[0], arms[1]), value
}

// reduce returns x op y in its cheapest form.
func reduce(op ir.Op, x, y *ir.Expr, xs, ys interval) *ir.Expr {
	if y.Op == ir.Const && xs.lo >= 0 {
		powerOfTwo := y.Value > 0 && y.Value&(y.Value-1) == 0
		switch {
		case op == ir.BitAnd && isMask(ys) && xs.hi <= ys.lo, op == ir.Mod && y.Value > 0 && xs.hi < ys.lo:
			return x
		case op == ir.Mod && powerOfTwo:
			return ir.Binary(ir.BitAnd, x, ir.Number(y.Value-1))
		case op == ir.Div && powerOfTwo:
			return ir.Binary(ir.Shr, x, ir.Number(int32(bits.TrailingZeros32(uint32(y.Value)))))
		}
	}
	e := ir.Binary(op, x, y)
	// x / 1 folds to x, which may be a division of its own that nothing here has proved.
	if (op == ir.Div || op == ir.Mod) && e.Op == op && e.X == x && e.Y == y && !only(0).within(ys) {
		return e.Proven()
	}
	return e
}

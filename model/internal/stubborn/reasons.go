package stubborn

// This file finds the necessary enabling set of each condition of an action.

import (
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/portable"
)

// reasons returns a reason for each condition of an action but the control state of one mover.
func (b *builder) reasons(a *ir.Action, own ir.Move) (reasons []reason) {
	var earlier []*ir.Expr
	for _, move := range a.Moves {
		if at := b.sys.Processes[move.Process].In(move.From); move != own {
			reasons, earlier = append(reasons, b.reason(ir.Not(at), b.needer.keepFrom(move))), append(earlier, at)
		}
	}
	// Up to the last condition that may fail, any change may make the action fail instead.
	failing, pending := b.index.None(), b.index.None()
	for _, condition := range a.Guard {
		if pending.Unite(b.index.Changers(condition.Expr)); condition.Fails() {
			failing.Unite(pending)
		}
		fails, enablers := ir.Not(condition.Expr), b.index.Enablers(condition.Expr).Unite(failing)
		if condition.Partial() {
			fails = ir.Binary(ir.And, ir.Join(ir.And, earlier), fails)
		}
		reasons = append(reasons, b.reason(fails, b.needer.block(enablers, own)))
		if t := a.Transfer; t != nil && !t.Sends && readsOldest(condition.Expr, t) {
			// A send does not change the oldest message, if there is one.
			enablers.Unite(b.index.Writers(t.Length)).Subtract(b.index.None().Unite(b.index.Transfers(t, true)).Subtract(b.changersBeside(a, t)))
			reasons = append(reasons, b.reason(ir.Binary(ir.And, ir.Truth(ir.Slot(t.Length)), fails), b.needer.block(enablers, own)))
		}
		earlier = append(earlier, condition.Expr)
	}
	return reasons
}

func readsOldest(e *ir.Expr, t *ir.Transfer) (reads bool) {
	e.Walk(func(e *ir.Expr) { reads = reads || e.Op == ir.Load && int(e.Value) != t.Length && t.Has(int(e.Value)) })
	return reads
}

// changersBeside returns the writers of what an action's guard reads outside a buffer.
func (b *builder) changersBeside(a *ir.Action, t *ir.Transfer) bitset.Set {
	writers := b.index.None()
	for _, slot := range b.sys.Access(a).Tests {
		if !t.Has(slot) {
			writers.Unite(b.index.Writers(slot))
		}
	}
	return writers
}

// maxTabled is the width of the widest field whose tests are looked up.
const maxTabled = 10

func (b *builder) reason(holds *ir.Expr, n *need) reason {
	if t, ok := depend.TestOf(holds); ok && b.layout.Fields[t.Slot].Width <= maxTabled {
		return reason{test: newMembership(b.layout.Fields[t.Slot], t.Holds), need: n}
	}
	return reason{holds: portable.NewCondition(holds, b.layout), need: n}
}

func newMembership(f layout.Field, has func(value int32) bool) membership {
	m := membership{f.Word, f.Shift, f.Mask(), bitset.New(1 << f.Width)}
	for code := range uint32(1) << f.Width {
		if value, ok := f.Value(code); ok && has(value) {
			m.codes.Add(code)
		}
	}
	return m
}

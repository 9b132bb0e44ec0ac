package model

// This file runs actions on an unpacked state, and marks in a [Usage] what they read.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// read marks the slots of an expression, and of an array only the element that it picks. Both
// sides of && and || count, since a reader of the condition looks for both.
func (u *Usage) read(values ir.Values, e *ir.Expr) {
	if e == nil {
		return
	}
	u.read(values, e.X)
	switch e.Op {
	case ir.Load:
		u.used[e.Value] = true
	case ir.Elem:
		if index, err := values.Eval(e.X); err == nil {
			u.used[e.Array.Slots[index]] = true
		}
	case ir.Selected:
		if holds(values, e.X) {
			u.read(values, e.Y.X)
		} else {
			u.read(values, e.Y.Y)
		}
	default:
		u.read(values, e.Y)
	}
}

func holds(values ir.Values, condition *ir.Expr) bool {
	holds, _ := unpackedView(values).Holds(condition)
	return holds
}

func (u *Usage) isAt(values ir.Values, move ir.Move) bool {
	return int(values[u.system.Processes[move.Process].Control]) == move.From
}

func (u *Usage) readWaits(values ir.Values) {
	for _, a := range u.system.Actions {
		for _, condition := range a.Guard {
			if slices.ContainsFunc(a.Moves, func(move ir.Move) bool { return move.Process == condition.Site.Process && u.isAt(values, move) }) {
				u.read(values, condition.Expr)
			}
		}
	}
}

func (u *Usage) enabled(values ir.Values, a *ir.Action) bool {
	return !slices.ContainsFunc(a.Moves, func(move ir.Move) bool { return !u.isAt(values, move) }) &&
		a.Urgent == holds(values, u.system.Urgency) &&
		!slices.ContainsFunc(a.Guard, func(condition ir.Located) bool { return !holds(values, condition.Expr) })
}

// take runs those of some actions that are enabled.
func (u *Usage) take(values ir.Values, actions []*ir.Action) {
	u.fuel -= len(actions) / 16
	blocked := true
	for _, fallback := range []bool{false, true} {
		for _, a := range actions {
			if a.Fallback != fallback || fallback && !blocked || !u.enabled(values, a) {
				continue
			}
			for _, condition := range a.Guard {
				u.read(values, condition.Expr)
			}
			if blocked = false; fallback {
				u.readWaits(values)
			}
			u.run(values, a, 0)
		}
	}
}

// run follows a body from a block, along every choice, on a copy of the values.
func (u *Usage) run(values ir.Values, a *ir.Action, block int) {
	if u.fuel -= len(values) / 16; u.fuel < 0 {
		return
	}
	for values = slices.Clone(values); u.fuel >= 0; {
		b := &a.Body[block]
		u.fuel -= 1 + len(b.Stmts)
		for i := range b.Stmts {
			stmt := &b.Stmts[i]
			if u.read(values, stmt.Value.Expr); !stmt.IsAssertion() {
				u.read(values, stmt.Target.X)
			}
			if values.Exec(stmt) != nil {
				return
			}
		}
		switch {
		case b.Kind == ir.If:
			u.read(values, b.Cond.Expr)
			block = b.Succs[ir.FromBool(!holds(values, b.Cond.Expr))]
		case b.Kind == ir.Exit && b.Label&ir.Intermediate != 0:
			u.take(values, u.system.Actions)
			return
		case len(b.Succs) == 0:
			return
		default:
			for _, other := range b.Succs[1:] {
				u.run(values, a, other)
			}
			block = b.Succs[0]
		}
	}
}

package compile

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An interpreter is the oracle for the passes: it runs the IR as its comments define it,
// on unpacked states and with no analysis.
type interpreter struct {
	sys        *ir.System
	edges      []edge
	failed     bool
	overflowed map[int32]bool
	choices    int
	backJumps  int
	selections int
}

// An edge has a label with its flags, and a target whose temporaries are zero.
type edge struct {
	action *ir.Action
	label  uint32
	target []int32
}

// interpret runs either the ordinary actions or the fallbacks.
func interpret(sys *ir.System, s []int32, fallback bool) *interpreter {
	in := &interpreter{sys: sys, overflowed: map[int32]bool{}}
	for _, a := range sys.Actions {
		isElsewhere := func(m ir.Move) bool { return s[sys.Processes[m.Process].Control] != int32(m.From) }
		isFalse := func(e ir.Located) bool { return in.eval(e.Expr, s) == 0 }
		if a.Fallback == fallback && a.Urgent == (in.eval(sys.Urgency, s) == 1) && !slices.ContainsFunc(a.Moves, isElsewhere) && !slices.ContainsFunc(a.Guard, isFalse) {
			in.run(a, 0, s)
		}
	}
	return in
}

func withoutTemporaries(sys *ir.System, s []int32) []int32 {
	s = slices.Clone(s)
	for slot := range s {
		if sys.IsTemporary(slot) {
			s[slot] = 0
		}
	}
	return s
}

func (in *interpreter) run(a *ir.Action, block int, s []int32) {
	b := a.Body[block]
	s = slices.Clone(s)
	if b.Covers != 0 {
		in.overflowed[int32(b.Covers-1)] = true
	}
	for _, stmt := range b.Stmts {
		if value := in.eval(stmt.Value.Expr, s); stmt.IsAssertion() {
			in.failed = in.failed || value == 0
		} else if stmt.Target.Op == ir.Load {
			s[stmt.Target.Value] = value
		} else {
			s[stmt.Target.Array.Slots[in.eval(stmt.Target.X, s)]] = value
		}
	}
	succs := b.Succs
	switch b.Kind {
	case ir.Exit:
		in.edges = append(in.edges, edge{a, b.Label, withoutTemporaries(in.sys, s)})
	case ir.If:
		if succs = succs[:1]; in.eval(b.Cond.Expr, s) == 0 {
			succs = b.Succs[1:]
		}
	}
	if in.failed { // The passes may have dropped what would end a loop after that.
		return
	}
	for i, succ := range succs {
		if in.choices += min(i, 1); succ <= block {
			in.backJumps++
		}
		in.run(a, succ, s)
	}
}

func (in *interpreter) eval(e *ir.Expr, s []int32) int32 {
	switch e.Op {
	case ir.Const:
		return e.Value
	case ir.Load:
		return s[e.Value]
	}
	x := in.eval(e.X, s)
	switch e.Op {
	case ir.Elem:
		return s[e.Array.Slots[x]]
	case ir.Bound:
		if x < 0 || int(x) >= e.Array.Len {
			in.failed = true
			return 0
		}
		return x
	case ir.SignExtend:
		unused := 32 - e.Type().Width()
		return x << unused >> unused
	case ir.Watched:
		in.overflowed[e.Value] = in.overflowed[e.Value] || x < e.Type().Min || x > e.Type().Max
		return x
	case ir.Selected:
		if in.selections++; x != 0 {
			return in.eval(e.Y.X, s)
		}
		return in.eval(e.Y.Y, s)
	case ir.And, ir.Or:
		if (x != 0) == (e.Op == ir.Or) {
			return x
		}
		return in.eval(e.Y, s)
	}
	y := in.eval(e.Y, s)
	if y == 0 && (e.Op == ir.Div || e.Op == ir.Mod) {
		in.failed = true
		return 0
	}
	return ir.Apply(e.Op, x, y) // The tests of package model compare this with an oracle of its own.
}

package ir

import (
	"fmt"
	"strings"
)

// String returns the printed form of s, for tests and for debugging.
func (s *System) String() string {
	var out strings.Builder
	for slot, cell := range s.Cells {
		if cell.Variable.Temporary {
			fmt.Fprintf(&out, "temp %s\n", s.SlotName(slot))
		} else {
			fmt.Fprintf(&out, "slot %s %d..%d = %d\n", s.SlotName(slot), cell.Type.Min, cell.Type.Max, cell.Initial)
		}
	}
	if !s.Urgency.Is(0) {
		fmt.Fprintf(&out, "urgency %s\n", s.Format(s.Urgency))
	}
	for _, a := range s.Actions {
		s.printAction(&out, a)
	}
	return out.String()
}

// SlotName returns the name of a slot's variable, with the index if that is an array.
func (s *System) SlotName(slot int) string {
	v := s.Cells[slot].Variable
	if v.IsArray {
		return fmt.Sprintf("%s[%d]", v.Name, slot-v.Slots[0])
	}
	return v.Name
}

// Heading returns the first line of an action's printed form.
func (s *System) Heading(a *Action) string {
	heading := "action"
	if a.Fallback {
		heading = "fallback " + heading
	}
	if a.Safe {
		heading = "safe " + heading
	}
	if a.Urgent {
		heading = "urgent " + heading
	}
	for _, move := range a.Moves {
		p := s.Processes[move.Process]
		heading += " " + p.Name + "." + p.States[move.From]
	}
	return heading
}

func (s *System) printAction(out *strings.Builder, a *Action) {
	fmt.Fprintln(out, s.Heading(a))
	for _, condition := range a.Guard {
		fmt.Fprintf(out, "\tguard %s\n", s.Format(condition.Expr))
	}
	for i, b := range a.Body {
		if i > 0 {
			fmt.Fprintf(out, "b%d:\n", i)
		}
		if b.Covers != 0 {
			fmt.Fprintf(out, "\tcover watch%d\n", b.Covers-1)
		}
		for _, stmt := range b.Stmts {
			if stmt.IsAssertion() {
				fmt.Fprintf(out, "\tassert %s else %q\n", s.Format(stmt.Value.Expr), stmt.Failure)
			} else {
				fmt.Fprintf(out, "\t%s = %s\n", s.Format(stmt.Target.Expr), s.Format(stmt.Value.Expr))
			}
		}
		fmt.Fprintf(out, "\t%s\n", s.formatTransfer(&b))
	}
}

func (s *System) formatTransfer(b *Block) string {
	switch {
	case b.Kind == Exit && b.Label&Failure != 0:
		return fmt.Sprintf("failure %d", b.Label&^Flags)
	case b.Kind == Exit && b.Label&Intermediate != 0:
		return fmt.Sprintf("intermediate exit %d", b.Label&^Flags)
	case b.Kind == Exit:
		return fmt.Sprintf("exit %d", b.Label)
	case b.Kind == If:
		return fmt.Sprintf("if %s goto b%d else b%d", s.Format(b.Cond.Expr), b.Succs[0], b.Succs[1])
	case len(b.Succs) == 0:
		return "dead end"
	}
	targets := make([]string, len(b.Succs))
	for i, succ := range b.Succs {
		targets[i] = fmt.Sprintf("b%d", succ)
	}
	return "goto " + strings.Join(targets, " or ")
}

var symbols = [...]string{
	Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%", Shl: "<<", Shr: ">>", BitAnd: "&", BitOr: "|", BitXor: "^",
	Eq: "==", Ne: "!=", Lt: "<", Ge: ">=", Gt: ">", Le: "<=", And: "&&", Or: "||",
}

// Format returns the printed form of an expression. An index that may be out of range
// is shown as check(i).
func (s *System) Format(e *Expr) string {
	switch e.Op {
	case Const:
		return fmt.Sprint(e.Value)
	case Load:
		return s.SlotName(int(e.Value))
	case Elem:
		return e.Array.Name + "[" + s.Format(e.X) + "]"
	case Bound:
		if !e.Fails() {
			return s.Format(e.X)
		}
		return "check(" + s.Format(e.X) + ")"
	case SignExtend:
		return fmt.Sprintf("int%d(%s)", e.width, s.Format(e.X))
	case Watched:
		return fmt.Sprintf("watch%d(%s)", e.Value, s.Format(e.X))
	case Selected:
		return "(" + s.Format(e.X) + " ? " + s.Format(e.Y.X) + " : " + s.Format(e.Y.Y) + ")"
	}
	return s.formatOperand(e.X) + " " + symbols[e.Op] + " " + s.formatOperand(e.Y)
}

func (s *System) formatOperand(e *Expr) string {
	if e.Op >= Add || e.Op == Bound && !e.Fails() && e.X.Op >= Add {
		return "(" + s.Format(e) + ")"
	}
	return s.Format(e)
}

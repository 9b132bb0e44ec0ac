package ltl

import "strings"

// A Condition is a part of a formula without temporal operators. Its binary operators
// evaluate Y only if X does not decide them.
// It is plumbing between Lasso's packages; most programs do not need it.
type Condition struct {
	Op   string // one of true, !, &&, ||, -> and <->; empty for a leaf
	X, Y *Condition

	Text   string // of a leaf, as the [Scope] has checked it
	Offset int    // of a leaf, in the text that was parsed
}

// Conditions returns what each of [Formula.Atoms] stands for. Most are leaves, but
// parts that guard one another, as in i < 3 && a[i] == 0, make one atom.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *Formula) Conditions() []*Condition {
	conditions := make([]*Condition, len(f.parts))
	for i, part := range f.parts {
		conditions[i] = part.condition()
	}
	return conditions
}

// Condition returns all of f, or nil if it has a temporal operator.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *Formula) Condition() *Condition { return f.plain.condition() }

var conditionOps = map[operator]string{opTrue: "true", opNot: "!", opAnd: "&&", opOr: "||", opImplies: "->", opEquivalent: "<->"}

func (s *syntax) condition() *Condition {
	switch {
	case s == nil:
		return nil
	case s.op == opAtom:
		return &Condition{Text: join(s.atom), Offset: s.atom[0].offset}
	}
	return &Condition{Op: conditionOps[s.op], X: s.left.condition(), Y: s.right.condition()}
}

// expression returns s, which has no temporal operator, in the syntax of atoms.
func (s *syntax) expression() string {
	var text strings.Builder
	s.writeExpression(&text)
	return text.String()
}

func (s *syntax) writeExpression(text *strings.Builder) {
	operand := func(before string, part *syntax) {
		text.WriteString(before)
		bare := part.op == s.op && (s.op == opAnd || s.op == opOr) || len(part.atom) == 1
		if !bare {
			text.WriteString("(")
			defer text.WriteString(")")
		}
		part.writeExpression(text)
	}
	switch spelling, binary := inExpressions[s.op]; {
	case binary:
		operand(spelling[0], s.left)
		operand(spelling[1], s.right)
	case s.op == opNot:
		operand("!", s.left)
	case s.op == opAtom:
		text.WriteString(join(s.atom))
	default:
		text.WriteString("true")
	}
}

// inExpressions has what goes before each operand of a binary operator.
var inExpressions = map[operator][2]string{opAnd: {"", " && "}, opOr: {"", " || "}, opImplies: {"!", " || "}, opEquivalent: {"!", " == !"}}

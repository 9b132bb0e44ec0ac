package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// junctionOf returns And or Or for an operator that short-circuits, and else 0. An implication
// is an Or of its negated premise.
func junctionOf(operator string) ir.Op {
	switch operator {
	case "&&", "and":
		return ir.And
	case "||", "or", "imply", "->":
		return ir.Or
	}
	return 0
}

// isLogical reports whether e negates or joins conditions.
func isLogical(e *syntax.Expr) bool {
	return e.IsNegation() || e.Kind == syntax.Binary && junctionOf(e.Text) != 0
}

// isCondition reports whether [checker.condition] takes e apart.
func isCondition(e *syntax.Expr) bool {
	return isLogical(e) || e.Kind == syntax.Quantifier && e.Value <= syntax.Forall
}

// truthValue lowers a number that stands as a condition.
func (c *checker) truthValue(s *scope, e *syntax.Expr) *ir.Expr {
	c.warnIfComplemented(e)
	c.warnIfTotalIsCondition(e)
	v := c.scalar(s, e)
	if v.typ.kind == enumKind {
		fail(e.Offset, "%s is no condition; compare it with a value such as `%s`", v.typ.noun(), v.typ.names[0])
	}
	return v.x
}

// condition lowers the truth of e, or its negation. It passes negations down, since
// to negate a finished tree at every level would take quadratic time.
func (c *checker) condition(s *scope, e *syntax.Expr, negated bool) (x *ir.Expr) {
	c.depth++
	if isCondition(e) {
		x = c.connective(s, e, negated)
	} else if sym := c.meaning(s, e); sym != nil {
		use := c.use
		s, e = c.expand(s, e, sym)
		x, c.use = c.condition(s, e, negated), use
	} else if x = c.truthValue(s, e); !negated {
		x = ir.Truth(x)
	} else {
		if x.Op == ir.And || x.Op == ir.Or { // as in !+(a && b)
			c.growBy(e.Offset, x)
		}
		x = ir.Not(x)
	}
	c.depth--
	return x
}

func (c *checker) connective(s *scope, e *syntax.Expr, negated bool) *ir.Expr {
	c.grow(e.Offset, 1)
	switch e.Kind {
	case syntax.Unary:
		return c.condition(s, e.X, !negated)
	case syntax.Quantifier:
		var terms []*ir.Expr
		for inner := range c.domain(s, e.X).scopes(s, e.Text) {
			terms = append(terms, c.condition(inner, e.Y, negated))
		}
		return ir.Join(junction((e.Value == syntax.Forall) != negated), terms)
	}
	c.warnIfImplyChain(e)
	x := c.condition(s, e.X, negated != isImplication(e))
	return ir.Binary(junction((junctionOf(e.Text) == ir.And) != negated), x, c.condition(s, e.Y, negated))
}

func isImplication(e *syntax.Expr) bool { return e.Text == "imply" || e.Text == "->" }

func junction(all bool) ir.Op {
	if all {
		return ir.And
	}
	return ir.Or
}

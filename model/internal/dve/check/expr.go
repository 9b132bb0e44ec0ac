package check

import (
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

var binaryOps = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Mod, "<<": ir.Shl, ">>": ir.Shr,
	"&": ir.BitAnd, "|": ir.BitOr, "^": ir.BitXor,
	"==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, ">=": ir.Ge, ">": ir.Gt, "<=": ir.Le,
}

// connectives has the operators that short-circuit. An implication is an Or of its negated premise.
var connectives = map[string]ir.Op{"&&": ir.And, "and": ir.And, "||": ir.Or, "or": ir.Or, "imply": ir.Or, "->": ir.Or}

// isLogical reports whether e negates or joins conditions.
func isLogical(e *syntax.Expr) bool {
	return e.IsNegation() || e.Kind == syntax.Binary && connectives[e.Text] != 0
}

func (c *checker) expr(s *scope, e *syntax.Expr) *ir.Expr {
	if isLogical(e) || e.Kind == syntax.Quantifier {
		return c.condition(s, e, false)
	}
	c.grow(e.Offset, 1)
	switch e.Kind {
	case syntax.Number:
		return ir.Number(e.Value)
	case syntax.Quoted:
		return c.quotedNumber(e)
	case syntax.Unary:
		c.warnIfStateAndLocal(e.X, false)
		return unary(e.Text, c.expr(s, e.X))
	case syntax.Binary:
		return c.binary(s, e)
	case syntax.Dot:
		return c.dot(s, e)
	}
	return c.read(s, e)
}

// fixed is expr, and reports whether the result is a constant that no index changes.
func (c *checker) fixed(s *scope, e *syntax.Expr) (_ *ir.Expr, isFixed bool) {
	before := c.indexUses
	x := c.expr(s, e)
	return x, x.Op == ir.Const && c.indexUses == before
}

func unary(operator string, x *ir.Expr) *ir.Expr {
	switch operator {
	case "-":
		return ir.Binary(ir.Sub, ir.Number(0), x)
	case "~":
		return ir.Binary(ir.BitXor, x, ir.Number(-1))
	}
	return x
}

// condition lowers the truth of e, or its negation. It passes negations down, since
// to negate a finished tree at every level would take quadratic time.
func (c *checker) condition(s *scope, e *syntax.Expr, negated bool) *ir.Expr {
	if !isLogical(e) && e.Kind != syntax.Quantifier {
		c.warnIfComplemented(e)
		x := c.expr(s, e)
		if !negated {
			return ir.Truth(x)
		}
		if x.Op == ir.And || x.Op == ir.Or { // as in !+(a && b)
			x.Walk(func(*ir.Expr) { c.grow(e.Offset, 1) })
		}
		return ir.Not(x)
	}
	c.grow(e.Offset, 1)
	switch e.Kind {
	case syntax.Unary:
		return c.condition(s, e.X, !negated)
	case syntax.Quantifier:
		first, n := c.span(s, e.X.X, e.X.Y, e.Offset)
		terms := make([]*ir.Expr, n)
		for i := range terms {
			terms[i] = c.condition(s.with(e.Text, first+int32(i)), e.Y, negated)
		}
		return ir.Join(junction((e.Value == 1) != negated), terms)
	}
	c.warnIfImplyChain(e)
	implies := e.Text == "imply" || e.Text == "->"
	x := c.condition(s, e.X, negated != implies)
	return ir.Binary(junction((connectives[e.Text] == ir.And) != negated), x, c.condition(s, e.Y, negated))
}

func junction(all bool) ir.Op {
	if all {
		return ir.And
	}
	return ir.Or
}

func (c *checker) binary(s *scope, e *syntax.Expr) *ir.Expr {
	op := binaryOps[e.Text]
	switch {
	case e.Text == "<->":
		return ir.Binary(ir.Eq, c.condition(s, e.X, false), c.condition(s, e.Y, false))
	case op.IsComparison():
		return c.comparison(s, e, op)
	}
	c.warnIfStateAndLocal(e.X, false)
	c.warnIfStateAndLocal(e.Y, false)
	c.warnIfOperandNegated(e)
	return ir.Binary(op, c.expr(s, e.X), c.expr(s, e.Y))
}

// comparison also reads LTSmin's P == "state" and P.variable < 3.
func (c *checker) comparison(s *scope, e *syntax.Expr, op ir.Op) *ir.Expr {
	x, y := e.X, e.Y
	if c.quotes && x.Kind == syntax.Quoted {
		x, y, op = y, x, op.Mirrored()
	}
	if c.quotes && y.Kind == syntax.Quoted && (op == ir.Eq || op == ir.Ne) && c.namesProcess(s, x, y.Text) {
		in := c.inState(c.processes(s, x), y)
		if op == ir.Ne {
			return ir.Not(in)
		}
		return in
	}
	local := c.localNamedLikeState(x)
	readsLocal := local != nil && local.variable != nil && (c.foreign && isNumeral(y) || y.Kind == syntax.Quoted)
	c.warnIfStateAndLocal(x, readsLocal)
	c.warnIfStateAndLocal(y, false)
	c.warnIfOperandNegated(e)
	if readsLocal {
		x = &syntax.Expr{Kind: syntax.Arrow, Offset: x.Offset, Text: x.Text, X: x.X}
	}
	left, leftFixed := c.fixed(s, x)
	right, rightFixed := c.fixed(s, y)
	if rightFixed {
		c.warnIfTypeDecides(e, left, op, right.Value)
	} else if leftFixed {
		c.warnIfTypeDecides(e, right, op.Mirrored(), left.Value)
	}
	return ir.Binary(op, left, right)
}

// localNamedLikeState returns the scalar x of P, if e is P.x and P has a state x too.
func (c *checker) localNamedLikeState(e *syntax.Expr) *symbol {
	if e.Kind != syntax.Dot || !c.HasLocal(e.X.Unindexed().Text, e.Text) {
		return nil
	}
	t := c.templates[e.X.Unindexed().Text]
	local := t.instances[0].scope.symbols[e.Text]
	if _, isState := t.states[e.Text]; !isState || local.variable != nil && local.variable.IsArray {
		return nil
	}
	return local
}

func isNumeral(e *syntax.Expr) bool {
	if e.Kind == syntax.Unary && e.Text == "-" {
		e = e.X
	}
	return e.Kind == syntax.Quoted || e.Kind == syntax.Number && e.Text != "true" && e.Text != "false"
}

// namesProcess reports whether x, compared with a quoted value, is meant as a process.
func (c *checker) namesProcess(s *scope, x *syntax.Expr, value string) bool {
	if x = x.Unindexed(); x.Kind != syntax.Ident {
		return false
	}
	_, err := strconv.Atoi(value)
	if s.lookup(x.Text) != nil {
		return err != nil && c.templates[x.Text] != nil
	}
	return err != nil || c.templates[x.Text] != nil
}

func (c *checker) quotedNumber(e *syntax.Expr) *ir.Expr {
	if !c.quotes {
		fail(e.Offset, "a model has no quoted text; a control state is tested as `P.state`")
	}
	value, err := strconv.ParseInt(e.Text, 10, 32)
	if err != nil {
		fail(e.Offset, "%s is not a number; only a process can be compared with a quoted name", syntax.Quote(e.Text))
	}
	return ir.Number(int32(value))
}

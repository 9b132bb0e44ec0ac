package check

import (
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/syntax"
)

var binaryOps = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Mod, "<<": ir.Shl, ">>": ir.Shr,
	"&": ir.BitAnd, "|": ir.BitOr, "^": ir.BitXor,
	"==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, ">=": ir.Ge, ">": ir.Gt, "<=": ir.Le,
	"&&": ir.And, "and": ir.And, "||": ir.Or, "or": ir.Or,
}

func (c *checker) expr(s *scope, e *syntax.Expr) *ir.Expr {
	c.grow(e.Offset, 1)
	switch e.Kind {
	case syntax.Number:
		return ir.Number(e.Value)
	case syntax.Quoted:
		return c.quotedNumber(e)
	case syntax.Unary:
		return unary(e.Text, c.expr(s, e.X))
	case syntax.Binary:
		return c.binary(s, e)
	case syntax.Quantifier:
		return c.quantifier(s, e)
	case syntax.Dot:
		return c.dot(s, e)
	}
	return c.read(s, e)
}

func unary(operator string, x *ir.Expr) *ir.Expr {
	switch operator {
	case "+":
		return x
	case "-":
		return ir.Binary(ir.Sub, ir.Number(0), x)
	case "~":
		return ir.Binary(ir.BitXor, x, ir.Number(-1))
	}
	return ir.Not(x)
}

func (c *checker) binary(s *scope, e *syntax.Expr) *ir.Expr {
	if e.Text == "imply" {
		premise := c.expr(s, e.X)
		if e.X.Text == "imply" { // negating a chain again and again is quadratic
			premise.Walk(func(*ir.Expr) { c.grow(e.Offset, 1) })
		}
		return ir.Binary(ir.Or, ir.Not(premise), c.expr(s, e.Y))
	}
	op := binaryOps[e.Text]
	if c.predicate && op.IsComparison() {
		return c.foreignComparison(s, op, e.X, e.Y)
	}
	return ir.Binary(op, c.expr(s, e.X), c.expr(s, e.Y))
}

func (c *checker) quantifier(s *scope, e *syntax.Expr) *ir.Expr {
	first, n := c.span(s, e.X.X, e.X.Y, e.Offset)
	terms := make([]*ir.Expr, n)
	for i := range terms {
		terms[i] = c.expr(s.with(e.Text, first+int32(i)), e.Y)
	}
	if e.Value == 1 {
		return ir.Join(ir.And, terms)
	}
	return ir.Join(ir.Or, terms)
}

// foreignComparison also reads LTSmin's P == "state" and P.variable < 3.
func (c *checker) foreignComparison(s *scope, op ir.Op, x, y *syntax.Expr) *ir.Expr {
	if x.Kind == syntax.Quoted {
		x, y, op = y, x, op.Mirrored()
	}
	if y.Kind == syntax.Quoted && (op == ir.Eq || op == ir.Ne) && c.namesProcess(s, x, y.Text) {
		in := c.inState(c.processes(s, x), y)
		if op == ir.Ne {
			return ir.Not(in)
		}
		return in
	}
	if x.Kind == syntax.Dot && isNumeral(y) {
		// A state may have the same name, but nobody compares a state with a number.
		if local := c.processes(s, x.X).local(x.Text); local != nil && local.variable != nil && !local.variable.IsArray {
			return ir.Binary(op, c.read(s, x), c.expr(s, y))
		}
	}
	return ir.Binary(op, c.expr(s, x), c.expr(s, y))
}

func isNumeral(e *syntax.Expr) bool {
	if e.Kind == syntax.Unary && e.Text == "-" {
		e = e.X
	}
	return e.Kind == syntax.Quoted || e.Kind == syntax.Number && e.Text != "true" && e.Text != "false"
}

// namesProcess reports whether x, compared with a quoted value, is meant as a process.
func (c *checker) namesProcess(s *scope, x *syntax.Expr, value string) bool {
	if x.Kind == syntax.Index {
		x = x.X
	}
	if x.Kind != syntax.Ident {
		return false
	}
	_, err := strconv.Atoi(value)
	if s.lookup(x.Text) != nil {
		return err != nil && c.templates[x.Text] != nil
	}
	return err != nil || c.templates[x.Text] != nil
}

func (c *checker) quotedNumber(e *syntax.Expr) *ir.Expr {
	if !c.predicate {
		fail(e.Offset, "a model has no quoted text; a control state is tested as `P.state`")
	}
	value, err := strconv.ParseInt(e.Text, 10, 32)
	if err != nil {
		fail(e.Offset, "%s is not a number; only a process can be compared with a quoted name", syntax.Quote(e.Text))
	}
	return ir.Number(int32(value))
}

package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

var binaryOps = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Mod, "<<": ir.Shl, ">>": ir.Shr,
	"&": ir.BitAnd, "|": ir.BitOr, "^": ir.BitXor,
	"==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, ">=": ir.Ge, ">": ir.Gt, "<=": ir.Le,
}

// operand lowers an expression of any type.
func (c *checker) operand(s *scope, e *syntax.Expr) (v value) {
	if isCondition(e) {
		return number(c.condition(s, e, false))
	}
	c.depth++
	if sym := c.meaning(s, e); sym != nil {
		use := c.use
		v, c.use = c.operand(c.expand(s, e, sym)), use
	} else {
		v = c.node(s, e)
	}
	c.depth--
	return v
}

func (c *checker) node(s *scope, e *syntax.Expr) value {
	c.grow(e.Offset, 1)
	switch e.Kind {
	case syntax.Number:
		return number(ir.Number(e.Value))
	case syntax.Quoted:
		return c.quoted(e)
	case syntax.Unary:
		c.warnIfStateAndLocal(s, e.X, false)
		return number(unary(e.Text, c.scalar(s, e.X).x))
	case syntax.Binary:
		return number(c.binary(s, e))
	case syntax.Conditional:
		return c.conditional(s, e)
	case syntax.Quantifier:
		return number(c.total(s, e))
	case syntax.Call:
		return number(c.length(s, e))
	case syntax.Index:
		return c.index(s, e)
	case syntax.Dot, syntax.Arrow:
		return c.member(s, e)
	}
	return c.read(c.lookup(s, e))
}

// value lowers a scalar or a record.
func (c *checker) value(s *scope, e *syntax.Expr) value {
	v := c.operand(s, e)
	switch {
	case v.typ.kind != arrayKind:
		return v
	case !v.typ.mayBeBare || !c.inProcess || !v.row.Is(0):
		fail(e.Offset, "%s is an array and needs an index", syntax.Quote(brief(e)))
	}
	c.warnIfBareArray(e, v.typ)
	return c.element(v, ir.Number(0), e.Offset) // as in DiVinE
}

// scalar lowers a number or the value of an enum.
func (c *checker) scalar(s *scope, e *syntax.Expr) value {
	v := c.value(s, e)
	if !v.typ.isScalar() {
		fail(e.Offset, "%s is a whole %s; name one of its fields", syntax.Quote(brief(e)), v.typ.noun())
	}
	return v
}

// fixed is value, and reports whether the result is a constant that no index changes.
func (c *checker) fixed(s *scope, e *syntax.Expr) (_ value, isFixed bool) {
	before := c.indexUses
	v := c.value(s, e)
	return v, v.place == nil && v.x.Op == ir.Const && c.indexUses == before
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

func (c *checker) binary(s *scope, e *syntax.Expr) *ir.Expr {
	op := binaryOps[e.Text]
	switch {
	case e.Text == "<->":
		return ir.Binary(ir.Eq, c.condition(s, e.X, false), c.condition(s, e.Y, false))
	case op.IsComparison():
		return c.comparison(s, e, op)
	}
	c.warnIfStateAndLocal(s, e.X, false)
	c.warnIfStateAndLocal(s, e.Y, false)
	c.warnIfOperandNegated(e)
	x, y := c.scalar(s, e.X), c.scalar(s, e.Y)
	if x.typ.kind == enumKind && y.typ.kind == enumKind && x.typ != y.typ {
		fail(e.Offset, "`%s` cannot mix %s with %s", e.Text, x.typ.noun(), y.typ.noun())
	}
	return ir.Binary(op, x.x, y.x)
}

// conditional lowers X ? Y.X : Y.Y.
func (c *checker) conditional(s *scope, e *syntax.Expr) value {
	condition := c.condition(s, e.X, false)
	var then, otherwise value
	c.branch(condition.Is(0), func() { then = c.value(s, e.Y.X) })
	c.branch(condition.Is(1), func() { otherwise = c.value(s, e.Y.Y) })
	if !then.typ.mixesWith(otherwise.typ) {
		fail(e.Offset, "`?:` cannot mix %s with %s", then.typ.noun(), otherwise.typ.noun())
	}
	c.substitutions++
	return choose(condition, then, otherwise)
}

// total lowers a count or a sum.
func (c *checker) total(s *scope, e *syntax.Expr) *ir.Expr {
	var terms []*ir.Expr
	var constant int32
	for inner := range c.domain(s, e.X).scopes(s, e.Text) {
		var x *ir.Expr
		if e.Value == syntax.Count {
			x = c.condition(inner, e.Y, false)
		} else {
			x = c.scalar(inner, e.Y).x
		}
		if x.Op == ir.Const {
			constant += x.Value
		} else {
			terms = append(terms, x)
		}
	}
	c.substitutions++
	return ir.Binary(ir.Add, sum(terms), ir.Number(constant))
}

// sum adds terms in order, in a balanced tree.
func sum(terms []*ir.Expr) *ir.Expr {
	switch len(terms) {
	case 0:
		return ir.Number(0)
	case 1:
		return terms[0]
	}
	half := (len(terms) + 1) / 2
	return ir.Binary(ir.Add, sum(terms[:half]), sum(terms[half:]))
}

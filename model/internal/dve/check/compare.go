package check

import (
	"slices"
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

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
	local := c.localNamedLikeState(s, x)
	readsLocal := local != nil && local.columns != nil && (c.foreign && isNumeral(y) || y.Kind == syntax.Quoted)
	c.warnIfStateAndLocal(s, x, readsLocal)
	c.warnIfStateAndLocal(s, y, false)
	c.warnIfOperandNegated(e)
	if readsLocal {
		x = &syntax.Expr{Kind: syntax.Arrow, Offset: x.Offset, Text: x.Text, X: x.X}
	}
	before := c.substitutions
	left, leftFixed := c.fixed(s, x)
	right, rightFixed := c.fixed(s, y)
	switch {
	case !left.typ.mixesWith(right.typ):
		fail(e.Offset, "cannot compare %s with %s", left.typ.noun(), right.typ.noun())
	case left.place != nil:
		return c.compareRecords(e, op, left, right)
	case c.substitutions != before:
	case rightFixed:
		c.warnIfTypeDecides(e, left.x, op, right.x.Value)
	case leftFixed:
		c.warnIfTypeDecides(e, right.x, op.Mirrored(), left.x.Value)
	}
	return ir.Binary(op, left.x, right.x)
}

func (c *checker) compareRecords(e *syntax.Expr, op ir.Op, left, right value) *ir.Expr {
	if op != ir.Eq && op != ir.Ne {
		fail(e.Offset, "records have no order; only `==` and `!=` compare them")
	}
	terms := c.parts(left, e.Offset)
	for i, y := range c.parts(right, e.Offset) {
		terms[i] = ir.Binary(op, terms[i], y)
	}
	return ir.Join(junction(op == ir.Eq), terms)
}

// localNamedLikeState returns the scalar x of P, if e is P.x and P has a state x too.
func (c *checker) localNamedLikeState(s *scope, e *syntax.Expr) *symbol {
	if e.Kind != syntax.Dot || !c.HasLocal(e.X.Unindexed().Text, e.Text) || !c.isProcess(s, e) {
		return nil
	}
	t := c.templates[e.X.Unindexed().Text]
	local := t.instances[0].scope.symbols[e.Text]
	if _, isState := t.states[e.Text]; !isState || local.typ == nil || !local.typ.isScalar() {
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
	if sym := s.lookup(x.Text); sym != nil {
		return err != nil && c.templates[x.Text] != nil && (sym.typ == nil || sym.typ.innermost().kind != enumKind)
	}
	return err != nil || c.templates[x.Text] != nil
}

// quoted lowers LTSmin's "3", "true" or "Promise".
func (c *checker) quoted(e *syntax.Expr) value {
	if !c.quotes || e.Offset >= inDef {
		fail(e.Offset, "a model has no quoted text; a control state is tested as `P.state`")
	}
	if sym := c.globals.symbols[e.Text]; sym != nil && sym.columns == nil && sym.typ != nil && sym.typ.kind == enumKind {
		return sym.read()
	}
	if truth := slices.Index(boolType.names, e.Text); truth >= 0 {
		return number(ir.Number(int32(truth)))
	}
	n, err := strconv.ParseInt(e.Text, 10, 32)
	if err != nil {
		fail(e.Offset, "%s is not a number; only a process or an enum can be compared with a quoted name", syntax.Quote(e.Text))
	}
	return number(ir.Number(int32(n)))
}

package program

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A Formula is a formula of linear temporal logic, or a part of one. Each largest part without
// a temporal operator is one atom, so its && and || guard what follows them.
type Formula struct {
	Name string // of a whole formula, if it has one
	Span []token.Token
	Atom *Expr
	Op   string // if it is no atom: as in [syntax.Expr]
	X, Y *Formula
}

// Condition binds an expression that is not in the model's file.
func (p *Program) Condition(e *syntax.Expr) (_ *Expr, _ []textio.Warning, err error) {
	defer Catch(&err)
	c := p.reopen()
	x := c.expr(e)
	return x, c.warnings, nil
}

// Formula binds a formula that is not in the model's file.
func (p *Program) Formula(decl *syntax.LTL) (_ *Formula, _ []textio.Warning, err error) {
	defer Catch(&err)
	c := p.reopen()
	f := c.formula(decl)
	return f, c.warnings, nil
}

func (p *Program) reopen() *checker {
	return &checker{Program: p, scope: p.globals, inClaim: true, finished: true}
}

func (c *checker) formula(decl *syntax.LTL) *Formula {
	defer func(before bool) { c.inClaim = before }(c.inClaim)
	c.inClaim = true
	f := c.part(decl.Formula, c.temporal(decl.Formula))
	if decl.Name != nil {
		f.Name = decl.Name.Text
	}
	return f
}

// temporal returns e as a formula, or nil if it is an atom.
func (c *checker) temporal(e *syntax.Expr) *Formula {
	if e == nil || e.Kind != syntax.Unary && e.Kind != syntax.Binary {
		return nil
	}
	if chains := []string{"->", "U", "W", "V"}; e.X.Kind == syntax.Binary && e.X.Text == e.Text && !e.X.Parenthesised && slices.Contains(chains, e.Text) {
		c.warn(e.Span[0], "chains of operators", "as in Spin, a %s b %[1]s c means (a %[1]s b) %[1]s c: add parentheses", e.Text)
	}
	switch e.Text {
	case "[]", "<>", "X", "U", "W", "V":
		return &Formula{Span: e.Span, Op: e.Text, X: c.part(e.X, c.temporal(e.X)), Y: c.part(e.Y, c.temporal(e.Y))}
	case "!", "&&", "||", "->", "<->":
		if x, y := c.temporal(e.X), c.temporal(e.Y); x != nil || y != nil {
			return &Formula{Span: e.Span, Op: e.Text, X: c.part(e.X, x), Y: c.part(e.Y, y)}
		}
	}
	return nil
}

// part returns what [checker.temporal] made of e, or else e as an atom.
func (c *checker) part(e *syntax.Expr, temporal *Formula) *Formula {
	if e == nil || temporal != nil {
		return temporal
	}
	return &Formula{Span: e.Span, Atom: c.expr(e)}
}

package syntax

import (
	"slices"
	"strconv"
	"strings"
)

func (p *parser) operand() *Expr {
	switch p.next.Type {
	case numberToken:
		return p.number()
	case quotedToken:
		e := p.take(Quoted)
		e.Text = e.Text[1 : len(e.Text)-1]
		return e
	case identToken:
		e := p.take(Ident)
		if p.next.Type == identToken {
			// The index of a template may be named count, as in P[count in 0..3].
			if which := slices.Index(Quantifiers, e.Text); which >= 0 && (which < Count || p.next.Value != "in") {
				return p.quantifier(which)
			}
		}
		return p.suffixes(e)
	}
	p.expected("an expression")
	return &Expr{}
}

func (p *parser) number() *Expr {
	e := p.take(Number)
	digits, base := e.Text, 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	value, err := strconv.ParseInt(digits, base, 32)
	if err != nil {
		p.fail(errorAt(e.Offset, "%s is not a number from 0 to 2147483647", Quote(e.Text)))
	}
	e.Value = int32(value)
	return e
}

// suffixes reads the indexes, arguments, .name and ->name that follow x.
func (p *parser) suffixes(x *Expr) *Expr {
	for p.err == nil {
		switch p.next.Value {
		case "[":
			e := p.take(Index)
			x = p.join(e, x, p.expression())
			p.expect("]")
		case "(":
			e := p.take(Call)
			e.Offset = x.Offset
			x = p.join(e, x, p.arguments())
		case ".":
			p.expect(".")
			x = p.join(p.takeName(Dot), x, nil)
		case "->":
			if name := x.Unindexed(); p.readsLocal != nil && (name.Kind != Ident || !p.readsLocal(name.Text)) {
				return x
			}
			p.expect("->")
			x = p.join(p.takeName(Arrow), x, nil)
		default:
			return x
		}
	}
	return x
}

// arguments reads (Expr (',' Expr)*)? ')'.
func (p *parser) arguments() (rest *Expr) {
	var list []*Expr
	for more := p.next.Value != ")"; more; more = p.accept(",") {
		list = append(list, p.expression())
	}
	p.expectAs(")", "an operator, `,` or `)`")
	for _, x := range slices.Backward(list) {
		rest = p.join(&Expr{Kind: Pair, Offset: x.Offset}, x, rest)
	}
	return rest
}

// quantifier reads Name 'in' Range ':' Expr, after one of [Quantifiers].
func (p *parser) quantifier(which int) *Expr {
	e := p.takeName(Quantifier)
	e.Value = int32(which)
	values := p.inRange(e.Offset)
	p.expect(":")
	return p.join(e, values, p.expression())
}

// inRange reads 'in' (Expr '..' Expr | Name), after a name at an offset.
func (p *parser) inRange(offset int) *Expr {
	p.expect("in")
	e, from := &Expr{Kind: Range, Offset: offset}, p.expression()
	if from.Kind == Ident && p.next.Value != ".." {
		return p.join(e, from, nil)
	}
	p.expect("..")
	return p.join(e, from, p.expression())
}

package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Limits on expressions, which keep every recursion over them shallow.
const (
	MaxNesting = 500   // brackets and prefix operators inside one another
	MaxHeight  = 10000 // operators in a row
)

// A Phrase is a whole expression and the bytes of the source that it spans.
type Phrase struct {
	Root       *Expr
	Start, End int
}

// Parse lets a rule read an expression. That is done by precedence climbing, since a
// struct for each level of precedence would cost a dozen nodes per operand.
func (p *Phrase) Parse(in *lexer.PeekingLexer) error {
	byHand := newParser(in, endOfFile)
	*p = byHand.phrase()
	return byHand.err
}

func (p *parser) phrase() Phrase {
	start := p.next.Pos.Offset
	root := p.expression()
	return Phrase{root, start, p.end}
}

// expression reads operands joined by implications. Those written imply group to the
// left, as in DiVinE, but a chain with an arrow groups to the right, as in a formula.
func (p *parser) expression() *Expr {
	x := p.conditional()
	var chain []*Expr // each operator, with the operand after it as Y
	for p.err == nil && p.atImplication() {
		e := p.take(Binary)
		e.Y, chain = p.conditional(), append(chain, e)
	}
	if !slices.ContainsFunc(chain, func(e *Expr) bool { return e.Text != "imply" }) {
		for _, e := range chain {
			x = p.join(e, x, e.Y)
		}
		return x
	}
	right := chain[len(chain)-1].Y
	for i := len(chain) - 1; i > 0; i-- {
		right = p.join(chain[i], chain[i-1].Y, right)
	}
	return p.join(chain[0], x, right)
}

// conditional reads Expr ('?' Expr ':' Conditional)?.
func (p *parser) conditional() *Expr {
	x := p.binary(1)
	if p.err != nil || p.next.Value != "?" {
		return x
	}
	p.nest("expression")
	e, then := p.take(Conditional), p.expression()
	p.expectAs(":", "an operator or `:`")
	arms := p.join(&Expr{Kind: Pair, Offset: e.Offset}, then, p.conditional())
	p.nesting--
	return p.join(e, x, arms)
}

func (p *parser) atImplication() bool {
	operator := p.next.Value
	return operator == "imply" || p.readsLocal != nil && (operator == "->" || operator == "<->")
}

// precedence returns how tightly a binary operator binds, or 0 for any other token.
func precedence(operator string) int {
	switch operator {
	case "||", "or":
		return 1
	case "&&", "and":
		return 2
	case "|":
		return 3
	case "^":
		return 4
	case "&":
		return 5
	case "==", "!=":
		return 6
	case "<", "<=", ">", ">=":
		return 7
	case "<<", ">>":
		return 8
	case "+", "-":
		return 9
	case "*", "/", "%":
		return 10
	}
	return 0
}

// binary reads operands joined by operators of at least the given precedence.
func (p *parser) binary(minLevel int) *Expr {
	x := p.unary()
	for p.err == nil {
		level := precedence(p.next.Value)
		if level < minLevel {
			break
		}
		e := p.take(Binary)
		x = p.join(e, x, p.binary(level+1))
	}
	return x
}

func (p *parser) unary() *Expr {
	p.nest("expression")
	e := p.prefixed()
	p.nesting--
	return e
}

func (p *parser) prefixed() *Expr {
	if p.err != nil {
		return &Expr{}
	}
	switch p.next.Value {
	case "-", "+", "~", "!", "not":
		e := p.take(Unary)
		return p.join(e, p.unary(), nil)
	case "(":
		p.advance()
		x := p.expression()
		p.expect(")")
		x.Parenthesised = true
		return x
	case "true":
		e := p.take(Number)
		e.Value = 1
		return e
	case "false":
		return p.take(Number)
	}
	return p.operand()
}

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

// take consumes a token and makes a node of it.
func (p *parser) take(kind Kind) *Expr {
	if len(p.nodes) == cap(p.nodes) {
		p.nodes = make([]Expr, 0, min(2*cap(p.nodes)+1, 64))
	}
	p.nodes = append(p.nodes, Expr{Kind: kind, Text: p.next.Value, Offset: p.next.Pos.Offset})
	p.advance()
	return &p.nodes[len(p.nodes)-1]
}

func (p *parser) takeName(kind Kind) *Expr {
	if p.next.Type != identToken {
		p.expected("a name")
		return &Expr{}
	}
	return p.take(kind)
}

// join gives the node e its operands.
func (p *parser) join(e, x, y *Expr) *Expr {
	e.X, e.Y, e.height = x, y, x.height+1
	if y != nil {
		e.height = max(e.height, y.height+1)
	}
	if e.height > MaxHeight {
		p.fail(errorAt(e.Offset, "this expression has more than %d operators in a row", MaxHeight))
	}
	return e
}

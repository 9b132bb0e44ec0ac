package syntax

import (
	"slices"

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

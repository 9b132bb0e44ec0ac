package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A Clause is text that is parsed only when it is needed, so that the trees of
// a large file are never all in memory. Text is empty if the clause is absent.
type Clause struct {
	Offset int
	Text   string
}

// Parse takes the clause's one token.
func (c *Clause) Parse(in *lexer.PeekingLexer) error {
	if in.Peek().Type != clauseToken {
		return participle.NextMatch
	}
	t := in.Next()
	*c = Clause{t.Pos.Offset, t.Value}
	return nil
}

func (c Clause) parser() exprParser {
	return exprParser{in: newScanner(c.Text, c.Offset, false), ending: "`;`"}
}

// Expr reads the clause as a guard.
func (c Clause) Expr() (*Expr, error) {
	p := c.parser()
	return p.whole()
}

// ParseExpr reads text as one expression. Backslashes are ignored.
func ParseExpr(text string) (*Expr, error) {
	p := exprParser{in: newScanner(text, 0, true), ending: "the end of the expression"}
	return p.whole()
}

func (p *exprParser) whole() (*Expr, error) {
	e := p.binary(1)
	return e, p.finish("an operator or " + p.ending)
}

// An Effect is one assignment.
type Effect struct {
	Target Phrase
	Value  *Expr
}

// Effects reads the clause as assignments with commas between them.
func (c Clause) Effects() ([]Effect, error) {
	if c.Text == "" {
		return nil, nil
	}
	p := c.parser()
	var effects []Effect
	for {
		start := p.in.Peek().Pos.Offset
		target := Phrase{Root: p.unary(), Start: start}
		p.expect("=")
		effects = append(effects, Effect{target, p.binary(1)})
		if p.err != nil || p.in.Peek().Value != "," {
			return effects, p.finish("an operator, `,` or `;`")
		}
		p.expect(",")
	}
}

// finish returns the parser's error, which includes input left over.
func (p *exprParser) finish(wanted string) error {
	if t := p.in.Peek(); p.err == nil && !t.EOF() {
		return unexpected(t, wanted, p.ending)
	}
	return p.err
}

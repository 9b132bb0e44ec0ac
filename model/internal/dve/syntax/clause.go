package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/internal/textio"
)

// A Clause is text that is parsed only when it is needed, so that the trees of
// a large file are never all in memory.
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

// A Transition without From leaves the same state as the one before it.
type Transition struct {
	From, To Name // an absent From has the offset of the arrow
	Body     Clause
}

// Transitions is the list after `trans`.
type Transitions struct{ List []Transition }

// Parse reads Name? '->' Name Clause (',' ...)*. Most of a large model is such
// lists, and a grammar rule allocates kilobytes for each transition.
func (ts *Transitions) Parse(in *lexer.PeekingLexer) error {
	p := exprParser{in: in, ending: "the end of the file"}
	for more := true; more; more = p.accept(",") {
		t := Transition{From: Name{Offset: in.Peek().Pos.Offset}}
		if t.From.Parse(in) == nil {
			p.expect("->")
		} else {
			p.expectAs("->", "a name or `->`")
		}
		if p.err == nil && t.To.Parse(in) != nil {
			return unexpected(in.Peek(), "a name", p.ending)
		}
		if p.err == nil && t.Body.Parse(in) != nil {
			return unexpected(in.Peek(), "`{`", p.ending)
		}
		ts.List = append(ts.List, t)
	}
	if p.err == nil && in.Peek().Value != ";" {
		return unexpected(in.Peek(), "`;` or `,`", p.ending)
	}
	return p.err
}

// A Body is what stands between the braces of a transition.
type Body struct {
	Guard   *Phrase
	Sync    *Sync
	Effects []Effect
}

// A Sync sends Items on a channel, or receives into them.
type Sync struct {
	Channel Name
	Index   *Expr
	Sends   bool
	Items   []Phrase
}

// An Effect is one assignment.
type Effect struct {
	Target Phrase
	Value  *Expr
}

// Body reads the clause as the body of a transition:
//
//	'{' ('guard' Expr ';')? ('sync' Sync ';')? ('effect' Effect (',' Effect)* ';')? '}'
func (c Clause) Body() (Body, error) {
	p := exprParser{in: newScanner(c.Text, c.Offset, false), ending: "the end of the file"}
	var body Body
	parts := []string{"guard", "sync", "effect"}
	allowed := parts
	p.expect("{")
	if p.accept("guard") {
		guard := p.phrase()
		body.Guard, allowed = &guard, parts[1:]
		p.expectAs(";", "an operator or `;`")
	}
	if p.accept("sync") {
		body.Sync, allowed = p.sync(), parts[2:]
		p.expect(";")
	}
	if p.accept("effect") {
		body.Effects, allowed = p.effects(), nil
		p.expectAs(";", "an operator, `,` or `;`")
	}
	if p.err != nil || p.accept("}") {
		return body, p.err
	}
	wanted, found := []string{"`}`"}, p.in.Peek()
	for _, word := range allowed {
		wanted = append(wanted, Quote(word))
	}
	err := unexpected(found, alternatives(wanted), p.ending)
	if slices.Contains(parts, found.Value) {
		err.Message += "; the order is guard, sync, effect, each at most once"
	} else if found.Type == identToken {
		err.Message += textio.DidYouMean(found.Value, allowed)
	}
	return body, err
}

// sync reads Name ('[' Expr ']')? ('!' | '?') (Expr | '{' Expr (',' Expr)* '}')?.
func (p *exprParser) sync() *Sync {
	name := p.name(Ident)
	sync := &Sync{Channel: Name{name.Offset, name.Text}}
	if p.accept("[") {
		sync.Index = p.expression()
		p.expect("]")
	}
	if sync.Sends = p.accept("!"); !sync.Sends {
		p.expectAs("?", "`!` or `?`")
	}
	switch {
	case p.accept("{"):
		for more := true; more; more = p.accept(",") {
			sync.Items = append(sync.Items, p.phrase())
		}
		p.expectAs("}", "`,` or `}`")
	case p.in.Peek().Value != ";" && p.in.Peek().Value != "}":
		sync.Items = []Phrase{p.phrase()}
	}
	return sync
}

func (p *exprParser) effects() (effects []Effect) {
	for more := true; more; more = p.accept(",") {
		target := Phrase{Start: p.in.Peek().Pos.Offset}
		target.Root = p.unary()
		p.expect("=")
		effects = append(effects, Effect{target, p.expression()})
	}
	return effects
}
